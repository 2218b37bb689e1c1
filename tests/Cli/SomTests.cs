using System.Text.Json.Nodes;
using Gf.Typed.Continuation;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

public sealed class SomTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void ARunThatGoesOnFromItsPoolHasTheBitsOfAWholeOne()
    {
        string[] common = ["continue", Call.Sample, "--method", "som", "--noise", "1e-3", "--json", "--seed", "5"];
        JsonNode whole = Call.Gft([.. common, "--solutions", "24", "--threads", "1"]).Json,
            spectrum = whole["spectra"]![0]!;
        Assert.Equal(("som", true, 24), ((string)whole["method"]!, (bool)spectrum["causal"]!, (int)spectrum["pools"]![0]!["solutions"]!));
        Assert.Equal(24, Call.Numbers(spectrum["pools"]![0]!["chiSquared"]!["counts"]).Sum());
        Near.Equal(1, (double)spectrum["norm"]!, 0.01);

        Archive.Write(folder["p.h5"], "note", "kept").ThrowIfFail();
        Assert.Equal(0, Call.Gft([.. common, "--solutions", "9", "--pool", folder["p.h5"]]).Status);
        Assert.Equal(0, Call.Gft([.. common, "--solutions", "2", "--pool", folder["p.h5"], "--symmetric"]).Status);
        Assert.Equal(
            whole.ToJsonString(),
            Call.Gft([.. common, "--solutions", "24", "--pool", folder["p.h5"], "--threads", "2"]).Json.ToJsonString()
        );
        Assert.Equal(
            [24, 2],
            Archive.Read<SolutionPool[]>(folder["p.h5"], "som_pools").ThrowIfFail().Select(pool => pool.Solutions.Length)
        );
        Assert.Equal("kept", Archive.Read<string>(folder["p.h5"], "note").ThrowIfFail());
    }

    [Fact]
    public void ABudgetEndsARunThatWouldTakeHoursAndServesEveryOrbital()
    {
        var g = GfFile.Read<Matsubara<Fermion>>(Call.Sample).ThrowIfFail();
        GfFile.Write(folder["g.h5"], g.Mesh.Tabulate(i => Matrix.Diagonal(g[i, 0, 0], 0.99 * g[i, 0, 0], 1.01 * g[i, 0, 0]))).ThrowIfFail();
        JsonArray spectra = Call.Gft("continue", folder["g.h5"], "--seconds", "2", "--solutions", "1000000", "--json").Json[
            "spectra"
        ]!.AsArray();
        Assert.Equal(3, spectra.Count);
        Assert.All(spectra, one => Assert.InRange((int)one!["pools"]![0]!["solutions"]!, 1, 999_999));
    }

    [Fact]
    public void TheFlagsReachTheSearch()
    {
        var mesh = new ImaginaryTime<Fermion>(20, 101);
        GfFile
            .Write(folder["g.h5"], mesh.Sample(tau => -Math.Exp(-tau) / Math.Pow(1 + 0.2 * tau, 3)).WithNoise(1e-4, real: true))
            .ThrowIfFail();
        string model = folder.With("model.dat", "0 0\n1 0\n1.4 1\n3 0\n");
        JsonNode spectrum = Call.Gft(
            "continue",
            folder["g.h5"],
            "--zero-temperature",
            "--norm",
            "1",
            "--support=0,5",
            "--global-updates",
            "150",
            "--solutions",
            "20",
            "--good-relative",
            "1.5",
            "--default-model",
            model,
            "--json"
        ).Json["spectra"]![0]!;
        Near.Equal(1, (double)spectrum["weight"]!, 1e-12);
        Assert.Equal(150, (double)spectrum["pools"]![0]!["globalUpdates"]!);
        Assert.InRange((double)spectrum["misfit"]!, 0.7, 1.3);
        Assert.Null(spectrum["filling"]);
    }

    [Fact]
    public void WrongCallsAreRefused()
    {
        Call With(params string[] flags) => Call.Gft(["continue", Call.Sample, .. flags]);
        With("--method", "maxent", "--seconds", "1").IsRefused("--seconds", "maxent");
        With("--method", "som", "--preblur", "1").IsRefused("--preblur", "som");
        With("--symmetric", "--zero-temperature").IsRefused("not both");
        With("--filtering-level", "1").IsRefused("--covariance");
        With("--pool", folder["p.dat"]).IsRefused("p.dat", ".h5");
        With("--pool", folder.With("text.h5", "1 2 3")).IsRefused("text.h5", "no HDF5");
        Assert.Equal("1 2 3", File.ReadAllText(folder["text.h5"]));
        Call strict = With("--solutions", "2", "--good-absolute", "0.1");
        Assert.Equal(1, strict.Status);
        Assert.Contains("none of the 2 solutions", strict.Error, StringComparison.Ordinal);
    }
}
