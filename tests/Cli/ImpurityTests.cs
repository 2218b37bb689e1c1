using System.Text.Json.Nodes;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

public sealed class ImpurityTests : IDisposable
{
    private const string Complex2 = """
        beta = 5
        mu = 1.6
        U = 1.6
        J = 0.2
        [h]
        up = [[-0.1, [0.1, -0.25]], [[0.1, 0.25], 0.15]]
        down = [[-0.1, [0.1, 0.25]], [[0.1, -0.25], 0.15]]
        [bath]
        energies = [-0.2, 0.3]
        couplings.up = [[0.6, [0, 0.15]], [[0.1, 0.1], 0.5]]
        couplings.down = [[0.6, [0, -0.15]], [[0.1, -0.1], 0.5]]
        """;

    private static readonly string Example = Places.Repository("examples/data/anderson.toml");

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void BothSolversMeetTheReference()
    {
        JsonNode expected = ReferenceCase.Named("impurity.json", "two-orbital-complex")["expected"]!,
            exact = Run(Complex2, "--solver", "exact", "--json", "--points", "10").Json,
            sampled = Run(Complex2, "--cycles", "1e4", "--json", "--points", "10").Json;
        Complex[] Errors(JsonNode result) =>
            [
                .. result["gIwError"]!
                    ["up"]
                    .Each(m => m.Each(Call.Numbers))
                    .SelectMany(m => m)
                    .SelectMany(row => row)
                    .Select(x => (Complex)x),
            ];
        Complex[] green = [.. expected["g_iw"]!["up"].AllPairs()];
        Impurities.Within(green, [.. exact["gIw"]!["up"].AllPairs()], Errors(exact), 0);
        Impurities.Within(green, [.. sampled["gIw"]!["up"].AllPairs()], Errors(sampled), 0.02);
        Near.Zero(exact["occupations"]!["down"]![1].Real() - expected["occupations"]!["down"]![1].Real(), 1e-10);
        Near.Zero(sampled["order"].Real() - exact["order"].Real(), 5 * sampled["orderError"].Real());
        Assert.InRange(sampled["sign"].Real(), 0.8, 0.95);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void ARunIsSavedResumedAndMerged()
    {
        string[] common = ["impurity", Example, "--json", "--cycles"];
        JsonNode first = Call.Gft([.. common, "2000", "-o", folder["a.h5"], "--plot", folder["a.svg"]]).Json;
        Assert.Equal(first["gIw"]!.ToJsonString(), Call.Gft([.. common, "2000", "--threads", "1"]).Json["gIw"]!.ToJsonString());
        Assert.Equal(
            first["gIw"]!["up"]![0]![0]![0].Pair(),
            GfFile.Read<Matsubara<Fermion>>(folder["a.h5"], "/G_iw", "up").ThrowIfFail().AtIndex(0).Scalar
        );
        Assert.Contains("<svg", File.ReadAllText(folder["a.svg"]), StringComparison.Ordinal);
        Call.Gft([.. common, "1e12", "-o", folder["a.h5"]]).IsRefused("already holds", "--force");

        Assert.Equal(0, Call.Gft([.. common, "3000", "--seed", "1", "-o", folder["b.h5"]]).Status);
        Assert.Equal(5000, (int)Call.Gft([.. common, "0", "--resume", folder["a.h5"], "--resume", folder["b.h5"]]).Json["cycles"]!);
        Assert.Equal(4000, (int)Call.Gft([.. common, "2000", "--resume", folder["a.h5"]]).Json["cycles"]!);
        Call.Gft([.. common, "0", "--resume", folder["a.h5"], "--resume", folder["a.h5"]]).IsRefused("seed");
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void TheBathMayBeALatticeOrAFile()
    {
        var mesh = new Matsubara<Fermion>(10, 1025);
        Gf<Matsubara<Fermion>> delta = mesh.Sample(ModelLattice.Bethe(2).Hybridization);
        GfFile.Write(folder["delta.dat"], delta).ThrowIfFail();
        GfFile
            .Write(
                folder["all.h5"],
                [new(delta.ToImaginaryTime(), "/Delta_tau"), new((mesh.Sample(z => z + 0.5) - delta).Inverse(), "/G0_iw")]
            )
            .ThrowIfFail();
        foreach (
            string bath in (string[])
                [
                    "mu = 0.5\nbath = { lattice = 'bethe', half_bandwidth = 2 }",
                    "mu = 0.5\nbath.delta = 'delta.dat'",
                    "mu = 0.5\nbath = { delta = 'all.h5', path = '/Delta_tau' }",
                    "bath = { g0 = 'all.h5', path = '/G0_iw' }",
                ]
        )
            Near.Equal(
                1 / (mesh.Z(1025) + 0.5 - delta.AtIndex(0).Scalar),
                Run($"beta = 10\nU = 0\n{bath}", "--cycles", "2000", "--json").Json["gIw"]!["down"]![0]![0]![0].Pair(),
                1e-7
            );

        GfFile.Write(folder["acausal.dat"], -delta).ThrowIfFail();
        Run("U = 1\nbath.delta = 'acausal.dat'").IsRefused("causality");
        Run("U = 1\nbeta = 20\nbath.delta = 'delta.dat'").IsRefused("beta is 20", "has 10");
        Run("U = 1\nbath.g0 = 'all.h5'").IsRefused("bath.path", "/G0_iw");
        Run("U = 1\nbath.delta = 'delta.dat'", "--solver", "exact").IsRefused("discrete");
        Run("U = 1\nbath.delta = 'delta.dat'", "-o", folder["delta.dat"]).IsRefused("input");
    }

    [Theory]
    [InlineData("beta = 5", "", "beta is missing")]
    [InlineData("beta = 5", "beta = -5", "beta must be a positive number, not -5")]
    [InlineData("beta = 5", "beta = ", "line 1")]
    [InlineData("U = 1.6", "u = 1.6", "spelt U, not u")]
    [InlineData("U = 1.6", "U = nan", "U must be a number")]
    [InlineData("J = 0.2", "J_hund = 0.2", "J_hund has no meaning here")]
    [InlineData("J = 0.2", "interaction = 'slater'", "1, 3, 5 or 7 orbitals")]
    [InlineData("J = 0.2", "version = 2", "newer release")]
    [InlineData("up = [[-0.1, [0.1, -0.25]]", "up = [[-0.1, [0.1, 0.25]]", "h.up is not Hermitian")]
    [InlineData("up = [[-0.1, [0.1, -0.25]]", "up = [[-0.1]", "h.up must be a matrix")]
    [InlineData("[-0.2, 0.3]", "[-0.2]", "bath.couplings.up is 2x2, and must be 2x1")]
    [InlineData("couplings.down", "couplings.dn", "bath.couplings.down is missing")]
    [InlineData("[bath]", "[bath]\nlattice = 'bethe'", "bath.lattice does not go with bath.energies")]
    public void AWrongModelIsRefusedWithItsPlace(string right, string wrong, string words) =>
        Run(Complex2.Replace(right, wrong, StringComparison.Ordinal)).IsRefused("model.toml", words);

    [Fact]
    public void NumbersThatCannotBeTrustedAreNotACleanResult()
    {
        Call call = Run(Complex2 + "\n[solver]\ncycle_length = 1", "--cycles", "200", "--json");
        Assert.Equal((1, false), (call.Status, (bool)JsonNode.Parse(call.Output)!["passed"]!));
        Assert.Contains("'mixing' fails", call.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheTwoParticleFunctionIsSavedAsBlockPairs()
    {
        Assert.Equal(
            0,
            Run(
                File.ReadAllText(Example) + "two_particle = ['ph']\nbosonic = 2\nfermionic = 3\n[tail_fit]",
                "--cycles",
                "3000",
                "-o",
                folder["g2.h5"]
            ).Status
        );
        var g2 = Archive
            .Read<Blocks<Blocks<TwoParticle<Product<Matsubara<Boson>, Product<Matsubara<Fermion>, Matsubara<Fermion>>>>>>>(
                folder["g2.h5"],
                "/G2_iw_ph"
            )
            .ThrowIfFail();
        Near.Equal(new(-67.5, 32.1), g2["up"]["down"][(1 * 6 + 3) * 6 + 3, 0, 0, 0, 0], 20);
    }

    private Call Run(string model, params string[] flags) => Call.Gft(["impurity", folder.With("model.toml", model), .. flags]);
}
