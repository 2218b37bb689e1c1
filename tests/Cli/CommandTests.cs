using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

public sealed class CommandTests : IDisposable
{
    private static readonly PoleSum Poles = PoleSum.Scalar(10, (-1, 0.25), (0.5, 0.75));

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void InfoAndConvertDescribeTheFunctionAndTheRoundTripHolds()
    {
        var g = Poles.OnFrequencies<Fermion>(200);
        JsonNode listed = Call.Gft("info", Saved("g.h5", g), "--json").Json["functions"]![0]!;
        Near.Equal(Math.Sqrt(g.Values.ToArray().Sum(v => v.Magnitude * v.Magnitude)), (double)listed["norm"]!, 1e-13);
        listed.AsObject().Remove("norm");
        Assert.Equal(
            """{"path":"/G","block":null,"mesh":[{"kind":"matsubara","size":400,"beta":10,"statistic":"fermion","positive_only":false}],"target":[1,1]}""",
            listed.ToJsonString()
        );

        Call converted = Call.Gft(
            "convert",
            folder["g.h5"],
            folder["t.dat"],
            "--to",
            "imaginary-time",
            "--points",
            "801",
            "--json",
            "--plot",
            folder["t.svg"]
        );
        JsonNode described = Call.Gft("info", folder["t.dat"], "--json").Json;
        Assert.Equal(described["functions"]!.ToJsonString(), converted.Json["functions"]!.ToJsonString());
        Assert.Contains("G(τ)", File.ReadAllText(folder["t.svg"]), StringComparison.Ordinal);
        Near.Equal(Poles.OnTimes<Fermion>(801), GfFile.Read<ImaginaryTime<Fermion>>(folder["t.dat"]).ThrowIfFail(), 1e-12);
        Assert.Equal(0, Call.Gft("convert", folder["t.dat"], folder["w.csv"], "--to", "matsubara", "--points", "200").Status);
        Near.Equal(g, GfFile.Read<Matsubara<Fermion>>(folder["w.csv"]).ThrowIfFail(), 1e-12);
    }

    [Fact]
    public void CheckExitsWithOneAndNamesTheBrokenLaw()
    {
        var g = Poles.OnFrequencies<Fermion>(200);
        string Failed(IGf function, params string[] flags)
        {
            Call call = Call.Gft(["check", Saved("g.dat", function), "--json", .. flags]);
            JsonNode report = JsonNode.Parse(call.Output)!;
            Assert.Equal((bool)report["passed"]! ? 0 : 1, call.Status);
            return string.Join(
                ' ',
                report["checks"]!.AsArray().Where(check => !(bool)check!["passed"]!).Select(check => (string)check!["name"]!)
            );
        }
        Assert.Equal("", Failed(g));
        Assert.Equal("sum-rule", Failed(2 * g));
        Assert.Equal("", Failed(2 * g, "--weight", "2"));
        Assert.Equal("sum-rule", Failed(g + 1));
        Assert.Equal("", Failed(3 * g + 1, "--self-energy"));
        Assert.Equal("causality sum-rule", Failed(1 - g, "--self-energy"));
        Assert.Equal("hermiticity", Failed(g + g.Mesh.Sample(z => new Complex(0, 1e-4) / (z * z))));
    }

    [Theory]
    [InlineData("g.dat", null, "no such file")]
    [InlineData("g.dat", "", "empty")]
    [InlineData("g.h5", "", "empty")]
    [InlineData("g.h5", "1 2 3\n", "no HDF5")]
    [InlineData("g.dat", "hello\nworld\n", "line 1: 'hello' is not a number")]
    [InlineData("g.dat", "1 0 -1\n3 0 -0.3\n5 0", "line 3", "truncated")]
    [InlineData("g.dat", "1 0 -1\n3 NaN -0.3\n5 0 -0.2\n", "line 2, column 2", "NaN")]
    [Trait("Speed", "Slow")]
    public void EveryCommandRefusesABadFileAndKeepsOldOutput(string name, string? content, params string[] words)
    {
        string file = content is null ? folder[name] : folder.With(name, content),
            old = folder.With("old.dat", "kept");
        Assert.All<string[]>(
            [
                ["info", file],
                ["check", file],
                ["convert", file, old],
                ["continue", file, "-o", old, "--json"],
            ],
            call => Call.Gft(call).IsRefused([name, .. words])
        );
        Assert.Equal("kept", File.ReadAllText(old));
    }

    [Theory]
    [InlineData("--window=8,-8", "--window")]
    [InlineData("--points=1", "--points")]
    [InlineData("--eta=-1", "--eta")]
    [InlineData("--noise=nan", "--noise")]
    [InlineData("--threads=0", "--threads")]
    [InlineData("--method=magic", "auto, pade, pole-pade")]
    [InlineData("--plot=a.png", ".svg")]
    [InlineData("--output=nowhere/a.dat", "does not exist")]
    [InlineData("--block=up", "no block")]
    [InlineData("--beta=3", "contradicts")]
    [InlineData("--frobnicate", "--frobnicate")]
    public void AWrongFlagIsRefused(string flag, string word) => Call.Gft("continue", Call.Sample, flag).IsRefused(word);

    [Fact]
    public void UnsuitableFunctionsAreRefused()
    {
        Call.Gft("convert", Saved("s.dat", Poles.OnFrequencies<Fermion>(100) + 2), folder["t.dat"], "--to", "imaginary-time")
            .IsRefused("s.dat", "constant");
        Call.Gft("continue", Saved("b.dat", new RealFrequency(-1, 1, 9).Sample(Poles.At, eta: 0.1))).IsRefused("b.dat", "imaginary axis");
        Call.Gft("continue", Saved("p.dat", -Poles.OnTimes<Fermion>(100))).IsRefused("p.dat", "sign");
    }

    [Fact]
    public void AnInputOrAForeignArchiveIsNeverReplaced()
    {
        string input = Saved("g.dat", Poles.OnFrequencies<Fermion>(50)),
            before = File.ReadAllText(input);
        Call.Gft("continue", input, "-o", Path.Combine(folder.Root, ".", "g.dat")).IsRefused("input");
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(folder["link"], folder.Root);
            Call.Gft("convert", input, folder["link/g.dat"]).IsRefused("input");
        }
        Assert.Equal(before, File.ReadAllText(input));

        GfFile.Write(folder["run.h5"], Poles.OnTimes<Fermion>(5), "/results").ThrowIfFail();
        Archive.Write(folder["run.h5"], "/G", "a note").ThrowIfFail();
        Call.Gft("convert", input, folder["run.h5"]).IsRefused("/G", "--force");
        Assert.Equal(0, Call.Gft("convert", input, folder["run.h5"], "--force").Status);
        Assert.Equal(["/G", "/results"], GfFile.List(folder["run.h5"]).ThrowIfFail().Select(function => function.Path));
    }

    private string Saved(string name, IGf function) => GfFile.Write(folder[name], function).Map(_ => folder[name]).ThrowIfFail();
}
