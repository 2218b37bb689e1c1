using Gf.Typed.Embedding;
using Gf.Typed.IO;
using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.Tests;

/// <summary>Each function is x + 1 / (w + 2i), so that its constant x tells where it has been put.</summary>
public sealed class TextSelfEnergyTests : IDisposable
{
    private static readonly RealFrequency Mesh = new(-2, 2, 21);

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Plain columns: the frequency, and both parts of each function.</summary>
    internal static void WriteTable(string file, params Gf<RealFrequency>[] functions)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        string Row(double w, int i) =>
            string.Concat(functions.Select(g => Invariant($" {g[i].Scalar.Real} {g[i].Scalar.Imaginary}")).Prepend(Invariant($"{w}")));
        File.WriteAllLines(file, functions[0].Mesh.Points().Select(Row));
    }

    [Theory]
    [InlineData("s{0}_{1}/{2}_{3}.dat", "s1_up s1_down/ s0_down s0_up")]
    [InlineData("s{0}_{1}/{2}_{3}.dat", ".")]
    [InlineData("imp{0}/s_{1}/{2}_{3}.dat", "imp1 imp0")]
    [InlineData("s_{0}_{1}/{2}_{3}.dat", "s")]
    [InlineData("s_{0}_{1}_0_{2}_{3}.dat", "s")]
    [InlineData("s{0}_{1}/{2}_{3}.dat", "s0_up/{i}_{j}.dat s0_down/{i}_{j}.dat s1_up/{i}_{j}.dat s1_down/{i}_{j}.dat")]
    [InlineData("s{0}_{1}_{2}_{3}.txt", "s0_up_{i}_{j}.txt s0_down_{i}_{j}.txt s1_up_{i}_{j}.txt s1_down_{i}_{j}.txt")]
    public void TheElementsOfSeveralImpuritiesFindTheirPlaces(string layout, string names)
    {
        string[] spins = ["up", "down"];
        foreach (int code in Enumerable.Range(0, 16))
            Write(string.Format(null, layout, code / 8, spins[code / 4 % 2], code / 2 % 2, code % 2), code);
        StoredSelfEnergy stored = Read(names).ThrowIfFail();
        Assert.Equal(16, stored.Files.Length);
        Assert.Equal(Enumerable.Range(0, 16), Constants(stored, Bands(2, 2)));
        Assert.Empty(stored.Warnings);
    }

    [Theory]
    [InlineData("s_up_0.dat s_up_1.dat", "s_up_{i}.dat")]
    [InlineData("s_up_1.dat s_up_2.dat", "s_up_{i}.dat")]
    [InlineData("s_0_up.dat s_1_up.dat", "s_{i}_up.dat")]
    [InlineData("s0.dat s1.dat", "s{i}.dat")]
    public void ALonePatternCountsTheOrbitalsOrTheImpurities(string files, string pattern)
    {
        foreach ((int i, string file) in files.Split(' ').Index())
            Write(file, i + 1);
        StoredSelfEnergy stored = Read(pattern).ThrowIfFail();
        Assert.Equal([1, 0, 0, 2, 1, 0, 0, 2], Constants(stored, Bands(2)));
        Assert.Equal([1, 1, 2, 2], Constants(stored, Bands(1, 1)));
        Assert.Contains("{i} counts the impurities", stored.AssumptionsOn(Bands(1, 1)).ThrowIfFail());
        Assert.True(stored.On<RealFrequency>(Bands(3)).IsFail);
    }

    [Fact]
    public void ImpuritiesWithoutNumbersGoInTheOrderGivenWithAWarning()
    {
        Write("V_up.dat", 1);
        Write("Ti_up.dat", 2);
        StoredSelfEnergy stored = Read("V_up.dat Ti_up.dat").ThrowIfFail();
        Assert.Equal([1, 1, 2, 2], Constants(stored, Bands(1, 1)));
        Assert.Contains("do not number", Assert.Single(stored.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("s_up/0_0.dat s_up/1_1.dat s_up/0_1.dat", "s_up", "1_0 is missing")]
    [InlineData("s_up/0_0.dat s_up/1_0.dat s_up/0_1.dat", "s_up", "no element of up")]
    [InlineData("s_up/0_0.dat s_up/0_0.txt", "s_up", "the same element")]
    [InlineData("s_up/notes.txt", "s_up", "no file of an element")]
    [InlineData("other/a.dat", "other", "nothing named as a block")]
    [InlineData("a.dat s_up.dat", "a.dat s_up.dat", "must end in the block")]
    [InlineData("s_dn.dat s_down.dat", "s", "given twice")]
    [InlineData("s_DW.dat s_do.dat", "s", "down is given twice")]
    [InlineData("a.dat", "b.dat", "no such file")]
    public void AnIncompleteSetIsRefused(string files, string names, string words)
    {
        foreach (string file in files.Split(' '))
            Write(file, 1);
        Read(names).Fails(Cause.Unreadable, words);
    }

    [Theory]
    [InlineData("t.dat", new[] { 1, 2 }, 1, null, new[] { 1, 2 })]
    [InlineData("t_up_down.dat", new[] { 1, 2 }, 1, null, new[] { 1, 2 })]
    [InlineData("t.dat", new[] { 1, 2 }, 3, null, new[] { 1, 1, 1, 2, 2, 2 })]
    [InlineData("t.dat", new[] { 1, 2, 3 }, 3, null, new[] { 1, 2, 3, 1, 2, 3 })]
    [InlineData("t.dat", new[] { 1, 1 }, 2, null, new[] { 1, 1, 1, 1 })]
    [InlineData("t_up.dat", new[] { 1, 2 }, 2, null, new[] { 1, 2, 1, 2 })]
    [InlineData("t.dat", new[] { 1, 2 }, 2, "dn,up", new[] { 2, 2, 1, 1 })]
    [InlineData("t.dat", new[] { 1, 2, 3, 4 }, 2, "up_0,down_0,up_1,down_1", new[] { 1, 3, 2, 4 })]
    public void TheBlocksOfATableAreSpinsOrOrbitals(string file, int[] columns, int orbitals, string? blocks, int[] diagonals)
    {
        Write(file, columns);
        int[] found = Constants(Read(file, blocks).ThrowIfFail(), Bands(orbitals));
        Assert.Equal(diagonals, found.Where(x => x != 0));
    }

    [Theory]
    [InlineData("ReSigma_dn ImSigma_dn ReSigma_up ImSigma_up", new[] { 2, 2, 1, 1 })]
    [InlineData("Re_xy_up Im_xy_up Re_xy_dn Im_xy_dn Re_yz_up Im_yz_up Re_yz_dn Im_yz_dn", new[] { 1, 3, 2, 4 })]
    [InlineData("Re_up_2 Im_up_2 Re_up_1 Im_up_1", new[] { 2, 1, 2, 1 })]
    public void AHeaderNamesTheBlocks(string header, int[] diagonals)
    {
        Write("t.dat", [.. Enumerable.Range(1, header.Split(' ').Length / 2)]);
        folder.With("t.dat", $"# omega {header}\n{File.ReadAllText(folder["t.dat"])}");
        Assert.Equal(diagonals, Constants(Read("t.dat").ThrowIfFail(), Bands(2)).Where(x => x != 0));
    }

    [Fact]
    public void TwoNamedOrbitalsOfThreeAreNotTheSpins()
    {
        Write("t.dat", 1, 2);
        folder.With("t.dat", $"# omega Re_xy Im_xy Re_yz Im_yz\n{File.ReadAllText(folder["t.dat"])}");
        Read("t.dat").ThrowIfFail().On<RealFrequency>(Bands(3)).Fails(Cause.UnsuitableData, "--blocks");
    }

    [Fact]
    public void TheErrorBarsOfElementsAreKept()
    {
        var mesh = new Matsubara<Fermion>(10, 200, positiveOnly: true);
        Directory.CreateDirectory(folder["s_up"]);
        foreach (int a in new[] { 0, 1 })
            File.WriteAllLines(
                folder[$"s_up/{a}_{a}.dat"],
                mesh.Points().Select(w => Invariant($"{w} 0.5 {-w / (w * w + 1)} {0.001 * (a + 1)}")).Prepend("# omega_n Re Im error")
            );
        Assert.Equal(0.002, Read("s_up").ThrowIfFail().Errors(Bands(2))![0]["down"][3][1, 1].Real);
    }

    [Fact]
    public void BlocksThatCanBeSpinsOrOrbitalsAreRefusedWithTheReadings()
    {
        Write("two.dat", 1, 2);
        Write("four.dat", 1, 2, 3, 4);
        Fin<CorrelatedBands<RealFrequency>> On(string file, params int[] shells) =>
            Read(file).ThrowIfFail().On<RealFrequency>(Bands(shells));
        On("two.dat", 2).Fails(Cause.UnsuitableData, "the spins (--blocks up,down)", "the orbitals (--blocks up_0,up_1)");
        On("four.dat", 2).Fails(Cause.UnsuitableData, "--blocks up_0,up_1,down_0,down_1", "--blocks up_0,down_0,up_1,down_1");
        On("four.dat", 1, 1).Fails(Cause.UnsuitableData, "4 blocks without the names", "--blocks");
        Assert.Equal([1, 2, 3, 4], Constants(Read("four.dat", "up,down,up,down").ThrowIfFail(), Bands(1, 1)));
        Read("four.dat", "up,down").Fails(Cause.Unreadable, "2 names", "4 blocks");
    }

    private static ProjectedBands Bands(params int[] sizes)
    {
        TightBinding model = TightBinding.FromBonds(BravaisLattice.Chain, (1, Matrix.Identity(sizes.Sum())));
        return ProjectedBands
            .Of(model, new(model.Lattice, 2), 1, [.. sizes.Select((size, s) => new LocalShell(s, s, 0, size))])
            .ThrowIfFail();
    }

    /// <summary>By impurity, spin, row and column. At w = 0 the real part of a function is its constant.</summary>
    private static int[] Constants(StoredSelfEnergy stored, ProjectedBands bands) =>
        [
            .. from impurity in stored.On<RealFrequency>(bands).ThrowIfFail().SelfEnergies
            from spin in bands.Spins
            from element in impurity[spin].Total()[Mesh.Size / 2].Elements.ToArray()
            select (int)Math.Round(element.Real),
        ];

    private void Write(string file, params int[] constants) =>
        WriteTable(folder[file], [.. constants.Select(x => Mesh.Sample(w => x + 1 / (w + new Complex(0, 2))))]);

    private Fin<StoredSelfEnergy> Read(string names, string? blocks = null) =>
        StoredSelfEnergy.ReadWith([.. names.Split(' ').Select(name => folder[name])], new() { BlockNames = blocks?.Split(',') });
}
