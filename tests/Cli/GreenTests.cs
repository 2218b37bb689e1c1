using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

public sealed class GreenTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly BathCrystal crystal = new(new Random(1));
    private readonly (string Simulation, string Input, string Grid) files;

    public GreenTests() => files = crystal.Save(folder);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheThreeFilesGiveBandsAndASpectrumOnAPath()
    {
        JsonNode json = Green(
            "--k-path",
            "G A=1/2,0,0",
            "--k-points",
            "3",
            "--spectrum",
            "--window=-2,2",
            "--points",
            "41",
            "--eta",
            "0.1",
            "--plot",
            folder["a.svg"],
            "-o",
            folder["a.h5"],
            "--json"
        ).Json;
        Assert.Equal(BathCrystal.Mu, (double)json["mu"]!);
        Near.Equal((double)json["electrons"]!, json["naturalOccupations"]![0]!.AsArray().Sum(k => Call.Numbers(k).Sum()) / 2, 1e-12);
        Near.Equal(
            (crystal.Overlap(0.25).Inverse() * crystal.Fock(0.25)).Trace(),
            Call.Numbers(json["path"]!["bands"]![0]![1]).Sum(),
            1e-12
        );
        double[] a = Call.Numbers(json["spectrum"]!["a"]![0]![1]);
        Assert.All(
            a,
            (value, i) =>
                Near.Equal(
                    -(crystal.Green(0.25).At(new(0.1 * i - 2, 0.1)) * crystal.Overlap(0.25)).Trace().Imaginary / Math.PI,
                    value,
                    1e-3
                )
        );
        Assert.Equal(a[7], GfFile.Read<Product<KPath, RealFrequency>>(folder["a.h5"]).ThrowIfFail().AtFirst(1)[7, 0, 0].Real);
        Assert.All(
            ["<image", ">Γ<", "A(k, ω)"],
            part => Assert.Contains(part, File.ReadAllText(folder["a.svg"]), StringComparison.Ordinal)
        );
    }

    [Fact]
    public void WithoutAPathItSavesTheDensityOfStatesOrTheFunctions()
    {
        Assert.Equal(0, Green("--spectrum", "--window=-6,6", "-o", folder["dos.dat"], "--plot", folder["dos.svg"]).Status);
        Near.Equal(2, new Spectrum(GfFile.Read<RealFrequency>(folder["dos.dat"]).ThrowIfFail()).Weight().Scalar, 0.02);
        Assert.Equal(0, Green("-o", folder["all.h5"]).Status);
        Assert.Equal(["/Fock", "/G", "/S", "/Sigma"], GfFile.List(folder["all.h5"]).ThrowIfFail().Select(function => function.Path));
    }

    [Fact]
    public void AWrongCallIsRefused()
    {
        Green("--k-path", "G,Q").IsRefused("no point named Q");
        Green("--k-path", "0,0 0.5,0").IsRefused("--k-path");
        Green("--eta", "0.1").IsRefused("--spectrum");
        Green("--spectrum", "--orbitals=1,2").IsRefused("from 0 to 1");
        Green("-o", files.Input).IsRefused("input");
        Green("-o", folder["g.dat"]).IsRefused(".h5");
        Call.Gft("green", files.Simulation, "--input", files.Input).IsRefused("--grid");
    }

    [Fact]
    public void BrowseShowsValuesBesideFunctions()
    {
        JsonArray entries = Call.Gft("browse", files.Simulation, "--json").Json["entries"]!.AsArray();
        JsonNode At(string path) => entries.Single(entry => (string)entry!["path"]! == path)!;
        Assert.Equal((BathCrystal.Mu, "function"), ((double)At("/iter3/mu")["value"]!, (string)At("/iter3/G_tau")["kind"]!));
        Call.Gft("browse", files.Simulation, "--path", "iter4").IsRefused("iter3");
        Call.Gft("browse", Call.Sample).IsRefused("no HDF5");
    }

    private Call Green(params string[] flags) =>
        Call.Gft(["green", files.Simulation, "--input", files.Input, "--grid", files.Grid, .. flags]);
}
