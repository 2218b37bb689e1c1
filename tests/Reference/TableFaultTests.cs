using Gf.Typed.Continuation;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>The tables of Data/faults/tables, each in a layout that a real program writes.</summary>
public sealed class TableFaultTests
{
    /// <summary>The exact tables hold these two levels, and their second function the same 0.3 lower.</summary>
    private static PoleSum TwoLevels(int block) => PoleSum.Scalar(10, (-1.2 - 0.3 * block, 0.5), (0.7 - 0.3 * block, 0.5));

    [Theory]
    [InlineData("numpy_complex.dat", null, 200, 1)]
    [InlineData("g.dat.gz", null, 200, 1)]
    [InlineData("g.npy", null, 200, 1)]
    [InlineData("gnuplot_blocks.dat", null, 200, 2)]
    [InlineData("thinned_frequencies.dat", null, 70, 1)]
    [InlineData("slice_numbers.dat", 10.0, 201, 1)]
    [InlineData("tau_two_orbitals.dat", null, 201, 2)]
    public void AnExactTableGivesItsLevelsBack(string name, double? beta, int points, int blocks)
    {
        ImmutableArray<StoredFunction> read = Read(name, new() { Beta = beta });
        Assert.Equal(blocks, read.Length);
        foreach ((int block, StoredFunction stored) in read.Index())
        {
            var g = (IGf<IImaginaryMesh<Fermion>>)stored.Function;
            Assert.Equal((10, points, null), (g.Mesh.Beta, g.Mesh.Size, stored.Errors));
            Complex z = new(0.2, 0.1);
            Near.Equal(TwoLevels(block).At(z), g.Continue().ThrowIfFail().At(z), 1e-6);
            Near.Equal(TwoLevels(block).OnTimes<Fermion>(11), g.To(new ImaginaryTime<Fermion>(10, 11)).ThrowIfFail(), 1e-8);
        }
    }

    [Theory]
    [InlineData("im_only_header.dat", null, 8, "w,im,err", 1)]
    [InlineData("im_only_sigma.dat", null, 8, "w,im,err", 0.25)]
    [InlineData("re_error_im_error.dat", null, 8, "w,re,err,im,err", 1)]
    [InlineData("tau_over_beta.dat", null, 20, "x,re", 1)]
    [InlineData("legendre.dat", 4.0, 4, "l,re,err", 1)]
    public void ANoisyFermionHasItsWeight(string name, double? given, double beta, string columns, double weight)
    {
        StoredFunction stored = Read(name, new() { Beta = given }).Single();
        var g = (IGf<IImaginaryMesh<Fermion>>)stored.Function;
        Assert.Equal(beta, g.Mesh.Beta);
        Assert.Contains($"columns {columns}", stored.ReadAs, StringComparison.Ordinal);
        Spectrum spectrum = g.Continue(new MaxEnt(), stored.Errors is null ? null : Noise.ErrorBars(stored.Errors))
            .ThrowIfFail()
            .SpectrumOn();
        Near.Equal(weight, spectrum.Weight().Scalar, 0.01 * weight);
        if (name == "re_error_im_error.dat")
            Near.Equal(0.086, spectrum.Values.At(0).Scalar, 0.02);
    }

    [Theory]
    [InlineData("boson_re_im_error.dat", false, 0, 64)]
    [InlineData("boson_no_zero.dat", true, 1, 79)]
    public void ABosonIsNoFunctionOfTime(string name, bool negate, int firstIndex, int points)
    {
        var g = (IGf<IImaginaryMesh<Boson>>)Read(name, new() { Negate = negate }).Single().Function;
        var frequencies = (IFrequencyMesh)g.Mesh;
        Assert.Equal((10, points), (g.Mesh.Beta, g.Mesh.Size));
        Near.Equal(2 * Math.PI * firstIndex / 10, frequencies[0], 1e-15);

        // Both are scaled to 1 at the zero frequency, which the second has to get from its spectrum.
        Continued continued = g.Continue().ThrowIfFail();
        Near.Equal(-1, continued.At(new(0, 1e-6)).Scalar, 0.01);
        Near.Equal(g.Values[3], continued.At(frequencies.Z(3)).Scalar, 1e-4);
    }

    [Fact]
    public void WithoutItsZeroFrequencyABosonIsNeitherInterpolatedNorConverted()
    {
        var g = GfFile.Read<ThinnedMatsubara<Boson>>(File("boson_no_zero.dat"), hints: new() { Negate = true }).ThrowIfFail();
        g.Continue(new Pade()).Fails(Cause.UnsuitableData, "zero frequency");
        g.To(new ImaginaryTime<Boson>(10, 11)).Fails(Cause.UnsuitableData, "zero frequency");
    }

    [Theory]
    [InlineData("slice_numbers.dat", "imaginary times at beta 200", "--columns slice,re --beta")]
    [InlineData("legendre.dat", "Legendre", "--beta")]
    public void ATableThatCannotTellBetaAsksForIt(string name, params string[] words) =>
        GfFile.List(File(name)).Fails(Cause.Unreadable, words);

    [Fact]
    public void BothSpinsOfADensityOfStatesAreKept()
    {
        Assert.Equal(["0", "1"], Read("two_spins.dos", new()).Select(stored => stored.Block));
        var down = GfFile.Read<RealFrequency>(File("two_spins.dos"), block: "down").ThrowIfFail();
        Assert.Equal(4.483087104584755345e-01, down[0, 0, 0]);
    }

    private static string File(string name) => Places.Data($"faults/tables/{name}");

    private static ImmutableArray<StoredFunction> Read(string name, AxisHints hints) =>
        GfFile.ReadStored(File(name), hints: hints).ThrowIfFail();
}
