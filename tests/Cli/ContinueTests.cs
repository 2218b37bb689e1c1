using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>The main job. The printed spectrum is transformed back here, by the trapezoid rule, and compared with the input.</summary>
public sealed class ContinueTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheSampleGivesThreePeaksAPlotAndFilesThatReadBack()
    {
        JsonNode result = Call.Gft("continue", Call.Sample, "--json", "--plot", folder["a.svg"], "-o", folder["a.csv"]).Json;
        Spectrum spectrum = Checked(result, 0);
        Assert.Equal("maxent", (string)result["method"]!);
        Assert.InRange(Misfit(GfFile.Read<Matsubara<Fermion>>(Call.Sample).ThrowIfFail(), spectrum, 0) / 1e-4, 0.8, 1.1);
        Assert.All([-0.55, 0.55], w =>
            Assert.True(
                spectrum.Values.At(w).Scalar.Real
                    < 0.6 * Math.Min(spectrum.Values.At(0).Scalar.Real, spectrum.Values.At(2.3 * w).Scalar.Real)
            )
        );
        Assert.Contains("A(ω)", File.ReadAllText(folder["a.svg"]), StringComparison.Ordinal);
        Assert.Equal(spectrum.Values, GfFile.Read<RealFrequency>(folder["a.csv"]).ThrowIfFail());

        Assert.Equal(0, Call.Gft("continue", Call.Sample, "-o", folder["a.h5"], "--threads", "1", "--seed", "4").Status);
        Assert.Equal(spectrum.Values, GfFile.Read<RealFrequency>(folder["a.h5"], "G_w").ThrowIfFail().ToSpectrum().Values);
        Assert.All(["a.csv", "a.h5"], name => Assert.True((bool)Call.Gft("check", folder[name], "--json").Json["passed"]!));
    }

    [Fact]
    public void MatricesComeWholeWithTheirDiagonalsFirst()
    {
        var mesh = new Matsubara<Fermion>(20, 100);
        var window = new RealFrequency(-8, 8, 801);
        var blocks = Blocks.Of(("up", Matrix.Of([-1, new(0.2, 0.3)], [new(0.2, -0.3), 1])), ("down", Matrix.Diagonal(0.5)));
        GfFile.Write(folder["g.h5"], blocks.Map(h => mesh.Resolvent(h))).ThrowIfFail();
        JsonNode result = Call.Gft(
            "continue",
            folder["g.h5"],
            "--window=-8,8",
            "--points",
            "801",
            "--eta",
            "0.05",
            "--json",
            "-o",
            folder["a.dat"]
        ).Json;
        Assert.Equal("pes", (string)result["method"]!);
        Assert.Equal(
            [("up", 0, 0), ("up", 1, 1), ("down", 0, 0), ("up", 0, 1), ("up", 1, 0)],
            result["spectra"].Each(entry => ((string)entry["block"]!, (int)entry["row"]!, (int)entry["column"]!))
        );
        foreach (JsonNode entry in result["spectra"].Each(entry => entry))
        {
            Gf<RealFrequency> exact = window.Resolvent(blocks[(string)entry["block"]!], mu: 0, eta: 0.05).ToSpectrum().Values;
            Near.Equal(
                exact.Element((int)entry["row"]!, (int)entry["column"]!),
                window.WithValues(entry["a"].Each(ReferenceCase.Number)),
                1e-9
            );
        }
        Near.Equal(0.5, result["spectra"]![2]!["poles"]![0]!["position"].Pair(), 1e-12);
        Assert.Equal(
            result["spectra"]![3]!["a"].AllPairs(),
            GfFile.Read<RealFrequency>(folder["a.dat"], block: "up.0.1").ThrowIfFail().Values.ToArray()
        );
        Assert.Equal(3, Call.Gft("continue", folder["g.h5"], "--elements", "diagonal", "--json").Json["spectra"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("pade", 0.01)]
    [InlineData("pole-pade --poles 11", 0.01)]
    [InlineData("aaa", 0.01)]
    [InlineData("minimal-pole", 0.03)]
    [InlineData("nevanlinna --hardy-terms 20", 0.05)]
    [InlineData("caratheodory", 0.05)]
    [InlineData("maxent --preblur 0.01", 0.03)]
    [Trait("Speed", "Slow")]
    public void EveryMethodGoesByItsName(string flags, double tolerance)
    {
        string[] call =
        [
            "continue",
            Places.Data("spectra/case05_semicircle_noise_0.txt"),
            "--window=-8,8",
            "--points=801",
            "--eta=0.05",
            "--json",
        ];
        JsonNode result = Call.Gft([.. call, "--method", .. flags.Split(' ')]).Json;
        var truth = GfFile.Read<RealFrequency>(Places.Data("spectra/case05_semicircle_truth.txt")).ThrowIfFail();
        Assert.Equal(flags.Split(' ')[0], (string)result["method"]!);
        Near.Equal(truth, Checked(result, 0).Values, tolerance);
    }

    [Fact]
    public void ASusceptibilityOnAKMeshIsContinuedAtEveryK()
    {
        var zone = new BrillouinZone(BravaisLattice.Chain, 3);
        var mesh = new Matsubara<Boson>(10, 60);
        GfFile.Write(folder["chi.h5"], zone.Stack(k => mesh.Sample(z => 1 / (z + 1 + k) - 1 / (z - 1 - k))).Swapped()).ThrowIfFail();
        Call call = Call.Gft(
            "continue",
            folder["chi.h5"],
            "--eta=0.1",
            "--window=-4,4",
            "--json",
            "-o",
            folder["w.h5"],
            "--plot",
            folder["w.svg"]
        );
        Assert.Contains("susceptibility", call.Error, StringComparison.Ordinal);
        Assert.Equal([0, 1, 2], call.Json["spectra"].Each(entry => (int)entry["k"]!));
        Assert.All(call.Json["spectra"].Each(entry => (bool)entry["causal"]!), Assert.True);
        var window = new RealFrequency(-4, 4, 2001);
        Near.Equal(
            zone.Stack(k => window.Sample(z => 1 / (z + 1 + k) - 1 / (z - 1 - k), 0.1)),
            GfFile.Read<Product<BrillouinZone, RealFrequency>>(folder["w.h5"]).ThrowIfFail(),
            1e-8
        );
    }

    [Fact]
    public void ACovarianceIsReadFromText()
    {
        string Rows(int count) =>
            string.Join(
                "\r\n",
                Enumerable.Range(0, count).Select(i => string.Join(',', Enumerable.Range(0, count).Select(j => i == j ? "4e-8" : "0")))
            );
        Near.Equal(
            2e-4,
            Call.Gft("continue", Call.Sample, "--covariance", folder.With("c.csv", Rows(200)), "--json").Json["spectra"]![0]!
                ["noise"]
                .Real(),
            1e-12
        );
        Call.Gft("continue", Call.Sample, "--covariance", folder.With("c.csv", Rows(7))).IsRefused("7x7", "200");
        Call.Gft("continue", Call.Sample, "--covariance", folder.With("c.csv", "1 0\n0\n")).IsRefused("c.csv", "line 2");
        Call.Gft("continue", Call.Sample, "--method", "pes", "--preblur", "0.1").IsRefused("--preblur", "pes");
    }

    [Fact]
    public void AutoStaysCausalOnTheRealAxisItself()
    {
        JsonNode result = Call.Gft("continue", Places.Data("spectra/case05_semicircle_noise_0.txt"), "--eta", "0", "--json").Json;
        Near.Equal(1, Checked(result, 0).Weight().Scalar, 1e-3);
    }

    [Fact]
    public void MaxEntTakesItsFlags()
    {
        string model = folder.With("model.dat", "-5 1\n0 1\n5 1\n");
        JsonNode result = Call.Gft(
            "continue",
            Call.Sample,
            "--alpha",
            "bryan",
            "--default-model",
            model,
            "--noise",
            "2e-4",
            "--window",
            "-6,6",
            "--json"
        ).Json;
        Assert.Equal(0, Checked(result, 0).Values.At(5.5).Scalar);
        Near.Equal(2e-4, (double)result["spectra"]![0]!["noise"]!, 1e-12);
        Assert.Contains("% of the weight", Call.Gft("continue", Call.Sample, "--window=-1,1").Error, StringComparison.Ordinal);
    }

    [CorpusFact]
    public void SrVO3HasItsWeightAndFilling()
    {
        string file = Places.Corpus("maxent/srvo3_g_tau.dat");
        Spectrum spectrum = Checked(Call.Gft("continue", file, "--json").Json, 0);
        Near.Equal(1, spectrum.Weight().Scalar, 0.02);
        Near.Equal(0.181, spectrum.Density(37.5).Scalar, 0.02);
        var g = GfFile.Read<ImaginaryTime<Fermion>>(file).ThrowIfFail();
        var back = g.Mesh.Sample(tau => spectrum.Integral(w => -1 / (Math.Exp(tau * w) + Math.Exp((tau - 37.5) * w))));
        Assert.InRange(Math.Sqrt((g - back).Values.ToArray().Average(r => r.Real * r.Real)), 0, 1e-3);
    }

    [CorpusFact]
    public void TheAcflowFunctionIsReproducedWithinItsErrorBars()
    {
        string file = Places.Corpus("acflow/g_iw_beta5.dat");
        Assert.InRange(
            Misfit(GfFile.Read<Matsubara<Fermion>>(file).ThrowIfFail(), Checked(Call.Gft("continue", file, "--json").Json, 0), 0),
            0,
            1e-4
        );
    }

    /// <summary>The file has no error bars. Where its fitted tail joins the data it jumps by 5e-3, and its stored tail has the first moments.</summary>
    [CorpusFact]
    public void TheSr2RuO4SelfEnergyIsReproducedWithinItsNoise()
    {
        string file = Places.Corpus("maxent/sr2ruo4_sigma_iw.h5");
        JsonNode result = Call.Gft("continue", file, "--self-energy", "--json").Json;
        foreach ((int index, (string name, var sigma)) in GfFile.ReadBlocks<Matsubara<Fermion>>(file).ThrowIfFail().Index())
        {
            JsonNode entry = result["spectra"]![index]!;
            Assert.Equal(name, (string)entry["block"]!);
            Assert.InRange(Misfit(sigma, Checked(result, index), (double)entry["constant"]!), 0, Math.Min(1e-3, (double)entry["noise"]!));
            Near.Equal(sigma.FitTail().Moment(1).Scalar, (double)entry["norm"]!, 0.02);
        }
        Call.Gft("continue", file).IsRefused("self-energy");
    }

    private static Spectrum Checked(JsonNode result, int index)
    {
        JsonNode entry = result["spectra"]![index]!;
        double[] a = Call.Numbers(entry["a"]);
        var spectrum = new Spectrum(RealFrequency.Of(Call.Numbers(result["omega"])).Tabulate(i => (Complex)a[i]));
        Assert.True((bool)entry["causal"]! && a.Min() >= 0 && Call.Numbers(entry["error"]).Min() >= 0);
        Assert.InRange((double)entry["misfit"]!, 0, 1.1);
        Near.Equal(spectrum.Weight().Scalar, (double)entry["norm"]!, 1e-12);
        return spectrum;
    }

    private static double Misfit(Gf<Matsubara<Fermion>> input, Spectrum spectrum, double constant)
    {
        var back = input.Mesh.Sample(z =>
            spectrum.Integral(w => (1 / (z - w)).Real) + Complex.ImaginaryOne * spectrum.Integral(w => (1 / (z - w)).Imaginary)
        );
        return Math.Sqrt((input - back - constant).Values.ToArray().Average(r => r.Magnitude * r.Magnitude) / 2);
    }
}
