using Gf.Typed.IO;

namespace Gf.Typed.Tests.Files;

/// <summary>What headers and hints say about a table, and how they rank.</summary>
public sealed class TableHintTests : IDisposable
{
    private static readonly PoleSum Poles = PoleSum.Scalar(10, (-0.7, 0.3), (0.2, 0.3), (1.5, 0.4));
    private static readonly Gf<Matsubara<Fermion>> G = Poles.OnFrequencies<Fermion>(60, positiveOnly: true);
    private static readonly Gf<ImaginaryTime<Fermion>> InTime = Poles.OnTimes<Fermion>(101);

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>In a row, {0} is the frequency, {1} the real part, {2} the imaginary part, and {3} the index.</summary>
    [Theory]
    [InlineData("# omega Im G Re G", "{0} {2} {1}")]
    [InlineData("# w_n, Im[G(0,0)], Re[G(0,0)]", "{0}, {2}, {1}")]
    [InlineData("# 1:iw 2:g_imag 3:g_real\n# -----", "{0} {2} {1}")]
    [InlineData("# [1] Frequency (eV)\n# [2] Im(Sigma_{up, 0})\n# [3] Re(Sigma_{up, 0})", "{0} {2} {1}")]
    [InlineData("# n omega_n ReG ImG", "{3} {0} {1} {2}")]
    [InlineData("# U = 2, beta = 10, mu = 1\n# n ReG ImG", "{3} {1} {2}")]
    [InlineData(",omega,ImG,ReG", "{3},{0},{2},{1}")]
    [InlineData("# wn ReG ImG |G|", "{0} {1} {2} 1")]
    [InlineData("", "{0} {1} +- 0.001 {2} +- 0.001")]
    [InlineData("# real frequency data", "{0} {1} {2}")]
    [InlineData("", "{0} {2} {1}")]
    [InlineData("", "{0} ({1},{2})")]
    [InlineData("# w G", "{0} {1}{2}j")]
    [InlineData("", "{0}j {1}+{2}j")]
    [InlineData("", "{0},{1}{2}i")]
    public void NamesOrThePhysicsPutTheColumnsInOrder(string header, string row) =>
        Assert.Equal(G, Read(OnFrequencies(header, row)).Single().Function);

    [Theory]
    [InlineData("w,im,err,re,err,skip", "{0} {2} 0.002 {1} 0.001 7")]
    [InlineData("w,re,im,err,err", "{0} {1} {2} 0.001 0.002")]
    [InlineData("w,re,im,err", "({0}+0j) ({1}{2}j) (0.001+0.002j)")]
    [InlineData("skip,w,re,err,im,err", "done {0} {1} 0.001 {2} 0.002")]
    [InlineData("err,w,re,im", null)]
    [InlineData("w,re,im,re", null)]
    [InlineData("w,n,re,im", null)]
    [InlineData("w,re,imag", null)]
    public void AnErrorBarBelongsToTheValueBeforeIt(string columns, string? row)
    {
        if (row is null)
        {
            ColumnRoles.Parse(columns).Fails(Cause.UnsuitableData);
            return;
        }
        StoredFunction stored = Read(OnFrequencies("# omega_n wrong names here", row), Columns(columns)).Single();
        Assert.Equal((G, new Complex(0.001, 0.002)), (stored.Function, stored.Errors!.Values[7]));
    }

    [Fact]
    public void AFlagBeatsTheHeaderAndTheHeaderBeatsTheValues()
    {
        string swapped = OnFrequencies("# omega_n ImG ReG", "{0} {1} {2}");
        Assert.Equal(new(G[0, 0, 0].Imaginary, G[0, 0, 0].Real), Read(swapped).Single().Function.Values[0]);
        Assert.Equal(G, Read(swapped, Columns("w,re,im")).Single().Function);

        string stale = OnFrequencies("# beta = 20", "{0} {1} {2}");
        GfFile.List(stale).Fails(Cause.Unreadable, "beta 20", "--beta");
        Assert.Equal(G, Read(stale, new() { Beta = 10 }).Single().Function);
    }

    [Theory]
    [InlineData("# omega_n ReG", "{0} {1}", "w,re", "three columns")]
    [InlineData("# omega_n ReG ImG ReF", "{0} {1} {2} 1", null, "do not pair up")]
    [InlineData("", "{0} {1} {2}", "w,re", "names 2 columns")]
    [InlineData("", "{0} {1} {2}", "l,re,im", "should be 0")]
    [InlineData("", "{0} {1} 1e-5", null, "--columns")]
    [InlineData("", "{3} {1} {2}", null, "--beta")]
    public void NoColumnIsDroppedOrMadeUp(string header, string row, string? columns, string word) =>
        GfFile.List(OnFrequencies(header, row), columns is null ? null : Columns(columns)).Fails(Cause.Unreadable, word);

    [Theory]
    [InlineData("0.001", 0.001, 0.001)]
    [InlineData("{0} 0.001", 0.001, 0.001)]
    [InlineData("0.001 0.002", 0.001, 0.002)]
    [InlineData("{0} 0.001 0.002", 0.001, 0.002)]
    public void ErrorBarsComeFromASecondFile(string row, double ofReal, double ofImaginary)
    {
        var hints = new AxisHints { ErrorsFile = OnFrequencies("", row, "errors.dat"), Negate = true };
        StoredFunction stored = Read(OnFrequencies("", "{0} {1} {2}"), hints).Single();
        Assert.Equal((-G, new Complex(ofReal, ofImaginary)), (stored.Function, stored.Errors!.Values[^1]));
        Assert.Contains("errors.dat; the values are negated", stored.ReadAs, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{3} 0.001", "where the axis of the data has")]
    [InlineData("{0} -0.001", "negative")]
    [InlineData("{0} 1 2 3", "3 columns")]
    [InlineData("1\n1", "120 rows")]
    public void ErrorBarsOfOtherDataAreRefused(string row, string word) =>
        GfFile
            .List(OnFrequencies("", "{0} {1} {2}"), new() { ErrorsFile = OnFrequencies("", row, "errors.dat") })
            .Fails(Cause.Unreadable, "errors.dat", word);

    [Fact]
    public void ErrorBarsFollowRowsThatFall()
    {
        string file = OnFrequencies("", "{0} {1} {2}");
        File.WriteAllLines(file, File.ReadLines(file).Reverse().ToArray());
        string errors = folder.With("errors.dat", string.Concat(Enumerable.Range(1, 60).Select(row => Invariant($"{row * row}e-6\n"))));
        Assert.Equal(3600e-6, Read(file, new() { ErrorsFile = errors }).Single().Errors!.Values[0].Real);
    }

    [Fact]
    public void TimesThatStopOneStepBeforeBetaAreSeenByTheirJump()
    {
        var expected = ImaginaryTime<Fermion>.Of(10, InTime.Mesh.Points()[..^1]);
        Assert.Equal(expected, Read(OnTimes(i => InTime.Mesh[i], 100)).Single().Function.Mesh);
        Assert.Equal(expected, Read(OnTimes(i => i, 100), new() { Beta = 10 }).Single().Function.Mesh);
    }

    [Fact]
    public void TimesThatEndAtOneCouldBeDividedByBeta()
    {
        string file = OnTimes(i => i / 100.0);
        GfFile.List(file).Fails(Cause.Unreadable, "--columns tau,re", "--columns x,re --beta");
        Assert.Equal(InTime, Read(file, new() { Beta = 10 }).Single().Function);
        Assert.Equal(new ImaginaryTime<Fermion>(1, 101), Read(file, new() { Beta = 1 }).Single().Function.Mesh);
    }

    [Fact]
    public void APositiveFunctionOfTimeIsAFermionOnlyByItsJump()
    {
        StoredFunction flipped = Read(OnTimes(i => InTime.Mesh[i], factor: -1)).Single();
        Assert.Equal(-InTime, flipped.Function);
        Assert.Contains("--negate", flipped.ReadAs, StringComparison.Ordinal);
        GfFile.List(OnTimes(i => InTime.Mesh[i], factor: -3)).Fails(Cause.Unreadable, "--statistic boson", "--negate");
    }

    [Theory]
    [InlineData("0.5 (0.25)\n1.5 (0.2)\n", "spreadsheet")]
    [InlineData("# tau G\n-1 -0.5\n0 -0.4\n1 -0.3\n2 -0.3\n3 -0.4\n4 -0.5\n5 -0.6\n", "negative")]
    [InlineData("# w ReG other other\n-1 1 -1 -1\n0 1 -1 -1\n1 1 -1 -1\n", "--columns")]
    [InlineData("# w ImG other ImG ImG\n-1 1 1 1 1\n0 2 2 2 2\n1 1 1 1 1\n", "--columns")]
    [InlineData("-1.5 2 0\n-0.5 2 0\n0.5 2 0\n1.5 2 0\n", "--axis real-frequency")]
    public void OddTablesAreRefusedByName(string text, string word) =>
        GfFile.List(folder.With("odd.dat", text)).Fails(Cause.Unreadable, word);

    [Fact]
    public void AnElementOffTheDiagonalIsNotTakenForARealAxis()
    {
        var element = new Matsubara<Fermion>(10, 50).Sample(z => new Complex(0.3, -0.4) * (1 / (z - 1) - 1 / (z + 0.5)));
        IEnumerable<string> rows = element
            .Mesh.Points()
            .Select((w, i) => Invariant($"{w} {element[i, 0, 0].Real} {element[i, 0, 0].Imaginary}"));
        File.WriteAllLines(folder["g.dat"], rows);
        GfFile.List(folder["g.dat"]).Fails(Cause.Unreadable, "--axis matsubara");
        Assert.Equal(element, GfFile.Read<Matsubara<Fermion>>(folder["g.dat"]).ThrowIfFail());
    }

    [Fact]
    public void AFlavourMayBeAWord()
    {
        string file = OnFrequencies("spin,w,Re,Im", "up,{0},{1},{2}\ndn,{0},0,{2}");
        ImmutableArray<StoredFunction> spins = Read(file, Columns("flavour,w,re,im"));
        Assert.Equal(["up", "dn"], spins.Select(spin => spin.Block));
        Assert.Equal(G, spins[0].Function);
    }

    [Fact]
    public void CountedRowsThatMirrorEachOtherHaveBothSigns()
    {
        Gf<Matsubara<Fermion>> whole = G.Unfolded();
        File.WriteAllLines(folder["g.dat"], whole.Values.ToArray().Select(z => Invariant($"{z.Real} {z.Imaginary}")));
        Assert.Equal(whole, Read(folder["g.dat"], Columns("re,im") with { Axis = Axis.Matsubara, Beta = 10 }).Single().Function);
        GfFile.List(folder["g.dat"], new() { Axis = Axis.Matsubara, Beta = 10 }).Fails(Cause.Unreadable, "--columns");
    }

    [Fact]
    public void ABosonUpToHalfOfBetaIsMirrored()
    {
        Gf<ImaginaryTime<Boson>> chi = PoleSum.Scalar(10, (1, -1), (-1, 1)).OnTimes<Boson>(41);
        File.WriteAllLines(
            folder["t.dat"],
            Enumerable.Range(0, 21).Select(i => Invariant($"{chi.Mesh[i]} {chi[i, 0, 0].Real}")).Prepend("tau chi")
        );
        Near.Equal(chi, (Gf<ImaginaryTime<Boson>>)Read(folder["t.dat"], new() { Beta = 10 }).Single().Function, 1e-14);
        Assert.Contains("beta is taken as the last time", Read(folder["t.dat"]).Single().ReadAs, StringComparison.Ordinal);
    }

    [Fact]
    public void AFineMeshOfTimesReadsThoughEachValueIsMostlyNoise()
    {
        Gf<ImaginaryTime<Fermion>> g = PoleSum.Scalar(100, (-2, 0.5), (2, 0.5)).OnTimes<Fermion>(10001);
        var random = new Random(Seed.OfRun);
        double Noisy(double value) => value + 0.15 * Math.Sqrt(1e-4 - value) * random.Gaussian().Real;
        File.WriteAllLines(folder["t.dat"], g.Mesh.Points().Select((tau, i) => Invariant($"{tau} {Noisy(g[i, 0, 0].Real)} 0")));
        Assert.Equal(g.Mesh, Read(folder["t.dat"]).Single().Function.Mesh);
    }

    [Theory]
    [InlineData("energy t2g eg", 2)]
    [InlineData("w A dA", 1)]
    [InlineData("", 1)]
    public void ASmallColumnBesideASpectrumIsItsErrorBarUnlessItHasAnotherName(string header, int functions)
    {
        IEnumerable<string> rows = Enumerable.Range(-20, 41).Select(i => Invariant($"{i / 10.0} {400 - i * i} {i + 20}"));
        File.WriteAllLines(folder["a.dat"], rows.Prepend(header));
        Assert.Equal(functions, Read(folder["a.dat"]).Length);
    }

    [Fact]
    public void ThinnedFrequenciesKeepTheirMeshThroughOurText()
    {
        var mesh = new ThinnedMatsubara<Fermion>(10, [-31, -8, -3, -2, -1, 0, 1, 2, 7, 30]);
        GfFile.Write(folder["thin.dat"], Poles.On(mesh)).ThrowIfFail();
        Assert.Equal(Poles.On(mesh), GfFile.Read<ThinnedMatsubara<Fermion>>(folder["thin.dat"]).ThrowIfFail());
        GfFile.Write(folder["thin.h5"], Poles.On(mesh)).Fails(Cause.Unwritable, "thinned");
        Assert.Throws<ArgumentException>(() => new ThinnedMatsubara<Fermion>(10, [-1, 0, 1]));
    }

    [Law(10)]
    public void AThinnedFunctionConvertsLikeTheWholeOne(PoleSum poles)
    {
        int[] indices = [.. Enumerable.Range(0, 90).Select(n => n < 20 ? n : (int)(20 * Math.Pow(1.12, n - 20)))];
        Gf<ThinnedMatsubara<Fermion>> g = poles.On(new ThinnedMatsubara<Fermion>(poles.Beta, indices));
        Gf<ImaginaryTime<Fermion>> exact = poles.OnTimes<Fermion>(21);
        Near.Equal(exact, g.To(exact.Mesh).ThrowIfFail(), 1e-8);
        Near.Equal(g, poles.OnFrequencies<Fermion>().To(g.Mesh).ThrowIfFail(), 1e-8);
        Near.Equal(2 * Matrix.Identity(g.Rows), (g + 2).AsSelfEnergy().Static, 1e-8);
        Assert.Equal((true, false), (g.CheckCausality().Passed, (-g).CheckCausality().Passed));
    }

    private static AxisHints Columns(string list) => new() { Columns = ColumnRoles.Parse(list).ThrowIfFail() };

    private static ImmutableArray<StoredFunction> Read(string file, AxisHints? hints = null) =>
        GfFile.ReadStored(file, hints: hints).ThrowIfFail();

    private string OnFrequencies(string header, string row, string name = "g.dat")
    {
        IEnumerable<string> rows = G
            .Mesh.Points()
            .Select(
                (w, n) => string.Format(System.Globalization.CultureInfo.InvariantCulture, row, w, G[n, 0, 0].Real, G[n, 0, 0].Imaginary, n)
            );
        File.WriteAllLines(folder[name], rows.Prepend(header));
        return folder[name];
    }

    private string OnTimes(Func<int, double> first, int count = 101, double factor = 1)
    {
        File.WriteAllLines(
            folder["t.dat"],
            Enumerable.Range(0, count).Select(i => Invariant($"{first(i)} {factor * InTime[i, 0, 0].Real}"))
        );
        return folder["t.dat"];
    }
}
