using System.Text.Json.Nodes;

namespace Gf.Typed.Tests;

/// <summary>Other programs' tables on the command line.</summary>
public sealed class TableTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("boson_re_im_error.dat", "64 bosonic Matsubara frequencies at beta 10")]
    [InlineData("boson_no_zero.dat", "the zero frequency is absent")]
    [InlineData("im_only_sigma.dat --self-energy", "w,im,err; the real part is taken as zero")]
    [InlineData("im_only_header.dat", "w,im,err")]
    [InlineData("re_error_im_error.dat", "w,re,err,im,err")]
    [InlineData("numpy_complex.dat", "w,skip,re,im")]
    [InlineData("tau_over_beta.dat", "at beta 20")]
    [InlineData("slice_numbers.dat --beta 10", "slice,re")]
    [InlineData("legendre.dat --axis legendre --beta 4", "Legendre coefficients at beta 4")]
    [InlineData("tau_two_orbitals.dat", "the blocks are 0, 1")]
    [InlineData("gnuplot_blocks.dat", "the blocks are 0, 1")]
    [InlineData("thinned_frequencies.dat --self-energy", "thinned")]
    [InlineData("g.dat.gz", "w,re,im")]
    [InlineData("g.npy", "w,re,im")]
    [Trait("Speed", "Slow")]
    public void EveryTableIsContinuedAndSaysHowItWasRead(string arguments, string readAs)
    {
        string[] words = arguments.Split(' ');
        JsonNode result = Call.Gft(["continue", Table(words[0]), .. words[1..], "--points", "101", "--json"]).Json;
        Assert.Contains(readAs, (string)result["readAs"]!, StringComparison.Ordinal);
        Assert.All(result["spectra"]!.AsArray(), spectrum => Assert.True((bool)spectrum!["causal"]!));
    }

    [Fact]
    public void TheFlagsReachTheReaderAndTheirFileIsNeverReplaced()
    {
        string errors = folder.With("errors.dat", string.Concat(Enumerable.Repeat("1e-3\n", 201)));
        string[] flags = ["--columns", "tau,skip,re", "--negate", "--errors", errors];
        Call info = Call.Gft(["info", Table("tau_two_orbitals.dat"), .. flags]);
        Assert.Matches(@"\nRead as 201 .* tau,skip,re;.* errors\.dat; the values are negated\.\s*$", info.Output);
        Call.Gft(["convert", Table("tau_two_orbitals.dat"), errors, .. flags]).IsRefused("is an input");
        Call.Gft(["continue", Table("tau_two_orbitals.dat"), .. flags]).IsRefused("sign", "Read as 201");
        Call.Gft("info", Table("g.npy"), "--columns", "w,real,im").IsRefused("'real'", "flavour");
    }

    [Fact]
    public void AThinnedTableIsCheckedAndFilled()
    {
        Assert.True((bool)Call.Gft("check", Table("thinned_frequencies.dat"), "--json").Json["passed"]!);
        Assert.Equal(1, Call.Gft("check", Table("thinned_frequencies.dat"), "--weight", "2").Status);
        JsonNode filled = Call.Gft("convert", Table("thinned_frequencies.dat"), folder["g.h5"], "--to", "matsubara", "--json").Json;
        Assert.Equal(2001, (int)filled["functions"]![0]!["mesh"]![0]!["size"]!);
    }

    [Fact]
    public void ALatticeTakesOneOfTwoDensitiesOfStatesOnlyIfToldWhich()
    {
        Call.Gft("lattice", Table("two_spins.dos")).IsRefused("0 (up), 1 (down)", "--block");

        // The first is a semicircle of half width 1, whose G(i) is i (1 - sqrt 2) times 2.
        JsonNode up = Call.Gft("lattice", Table("two_spins.dos"), "--block", "up", "--at=0,1", "--json").Json;
        Near.Equal(new(0, 2 * (1 - Math.Sqrt(2))), up["gf"]![0].Pair(), 1e-3);
        Assert.Contains("the block up is used", (string)up["readAs"]!, StringComparison.Ordinal);
    }

    private static string Table(string name) => Places.Data($"faults/tables/{name}");
}
