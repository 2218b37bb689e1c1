using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>gft lattice and gft cpa, with the alloys whose values were computed in high precision.</summary>
public sealed class ModelTests : IDisposable
{
    private static readonly string[] Binary = ["cpa", "--lattice", "bethe", "--energies=-0.3,0.3", "--concentrations=0.3,0.7"];

    private readonly TemporaryFolder folder = new();

    public static TheoryData<string> Alloys => ReferenceCase.Names("disorder.json", "");

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Alloys))]
    [Trait("Speed", "Slow")]
    public void AlloysAgreeWithHighPrecision(string name)
    {
        JsonNode test = ReferenceCase.Named("disorder.json", name),
            input = test["input"]!,
            axis = input["matsubara"] ?? input;
        string[] frequencies =
            input["window"] is { } w ? [$"--window={w["min"]},{w["max"]}", $"--points={w["points"]}", $"--eta={w["eta"]}"]
            : input["z"] is { } z ? z.Each(point => Flag("at", point))
            : [$"--beta={axis["beta"]}"];
        JsonNode found = Call.Gft([
            "cpa",
            "--json",
            .. Flags(input, ("lattice", "lattice"), ("half-bandwidth", "half_bandwidth"), ("occupation", "occupation")),
            .. Flags(input, ("energies", "e_onsite"), ("concentrations", "concentration"), ("hopping", "hopping")),
            .. frequencies,
        ]).Json;

        Assert.InRange(found["residual"].Real(), 0, 1e-14);
        if (test["expected"]!["mu"] is { } mu)
            Near.Equal(mu.Real(), found["mu"].Real(), 1e-12);
        foreach (
            (string theirs, string ours) in new[]
            {
                ("self_energy", "selfEnergy"),
                ("gf", "gf"),
                ("gf_components", "components"),
                ("gf_local", "weightedComponents"),
            }
        )
            if (test["expected"]![theirs] is { } expected)
                test.Expects(
                    expected.AllPairs(),
                    (axis["n"]?.Each(n => found[ours]![(int)n]) ?? [found[ours]]).SelectMany(ReferenceCase.AllPairs)
                );
    }

    [Theory]
    [InlineData("bethez-3")]
    [InlineData("rectangular-2")]
    [InlineData("onedim")]
    [InlineData("kagome")]
    [InlineData("sc")]
    public void LatticesGoByTheirUsualNames(string prefix)
    {
        JsonNode test = ReferenceCase.Named("lattices.json", $"{prefix}/gf/lower"),
            input = test["input"]!;
        string[] flags = Flags(
            input,
            ("half-bandwidth", "half_bandwidth"),
            ("coordination", "coordination"),
            ("scale", "scale"),
            ("at", "z")
        );
        test.Expects(Call.Gft(["lattice", (string)input["lattice"]!, "--json", .. flags]).Json["gf"]![0].Pair());
    }

    [Fact]
    public void ATableServesAsALattice()
    {
        File.WriteAllText(folder["dos.dat"], "# e rho\r\n-1 3\r\n0 3\r\n1 3\r\n");
        Call table = Call.Gft("lattice", folder["dos.dat"], "--at=0.3,0.1", "--json");
        Near.Equal(Complex.Log(new Complex(1.3, 0.1) / new Complex(-0.7, 0.1)) / 2, table.Json["gf"]![0].Pair(), 1e-14);
        Assert.Contains("weight 6", table.Error, StringComparison.Ordinal);
        Call.Gft("lattice", folder["dos.dat"], "-o", folder["dos.dat"]).IsRefused("is an input");
        File.WriteAllText(folder["dos.dat"], "-1 3\n0 -3\n1 3\n");
        Call.Gft("lattice", folder["dos.dat"]).IsRefused("dos.dat", "negative");
    }

    [Theory]
    [InlineData("alloy.h5", "/G", null)]
    [InlineData("alloy.dat", null, "G")]
    public void ResultsAreSavedAndDrawn(string file, string? path, string? block)
    {
        JsonNode found = Call.Gft([
            .. Binary,
            "--beta=20",
            "--occupation=0.4",
            "--window=-2,2",
            "--json",
            "-o",
            folder[file],
            "--plot",
            folder["a.svg"],
        ]).Json;
        Gf<RealFrequency> g = GfFile.Read<RealFrequency>(folder[file], path, block).ThrowIfFail();
        Assert.Equal(found["gf"].AllPairs(), g.Values.ToArray());
        Near.Equal(0.4, found["occupation"].Real(), 1e-13);
        Near.Equal(0.4, g.ToSpectrum().Density(20).Scalar, 1e-3);
        Assert.Contains("70 % at 0.3", File.ReadAllText(folder["a.svg"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("cpa --lattice sc --energies=0,1 --concentrations=-0.2,1.2", "concentrations", "negative")]
    [InlineData("cpa --lattice sc --energies=0,1 --concentrations=0.5,0.6", "concentrations", "1.1")]
    [InlineData("cpa --lattice sc --energies=0,1,2 --concentrations=0.5,0.5", "3 energies", "2 concentrations")]
    [InlineData("cpa --lattice sc --energies=0,1 --concentrations=0.5,0.5 --beta 9 --occupation 1.2", "occupation", "1.2")]
    [InlineData("cpa --lattice sc --energies=0,1 --concentrations=0.5,0.5 --beta 9 --occupation=-1", "occupation", "-1")]
    [InlineData("cpa --lattice sc --energies=0,1 --concentrations=0.5,0.5 --occupation 0.5", "--occupation", "--beta")]
    [InlineData("cpa --lattice sc --energies=0,1 --concentrations=0.5,0.5 --hopping=1,2,3,4", "hopping", "symmetric")]
    [InlineData("cpa --lattice sc --energies=0,1 --concentrations=0.5,0.5 --hopping=1,2,3", "--hopping", "4 numbers")]
    [InlineData("lattice hexagon", "hexagon", "honeycomb")]
    [InlineData("lattice square --coordination 4", "--coordination", "square")]
    [InlineData("lattice bethez", "--coordination", "neighbours")]
    [InlineData("lattice bethe --scale 2", "--scale", "bethe")]
    [InlineData("lattice rectangular", "--scale", "ratio")]
    [InlineData("lattice square --half-bandwidth 0", "--half-bandwidth", "positive")]
    [InlineData("lattice square --at=0,0", "diverges at 0", "eta")]
    [InlineData("lattice square --at=1", "--at", "imaginary")]
    public void WrongInputIsRefusedByName(string line, string first, string second) => Call.Gft(line.Split(' ')).IsRefused(first, second);

    private static string Flag(string name, JsonNode value) => $"--{name}={value.ToJsonString().Trim('"')}";

    private static string[] Flags(JsonNode input, params (string Flag, string Key)[] names) =>
        [.. names.Where(name => input[name.Key] is not null).Select(name => Flag(name.Flag, input[name.Key]!))];
}
