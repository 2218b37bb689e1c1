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
        Assert.All(
            [-0.55, 0.55],
            w =>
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
    public void ExactBlocksGoToPadeOnTheRequestedWindow()
    {
        var mesh = new Matsubara<Fermion>(20, 100);
        var blocks = Blocks.Of(("up", Matrix.Of([-1, 0.2], [0.2, 1])), ("down", Matrix.Diagonal(0.5)));
        GfFile.Write(folder["g.h5"], blocks.Map(h => mesh.Resolvent(h))).ThrowIfFail();
        Call call = Call.Gft("continue", folder["g.h5"], "--window=-8,8", "--points", "801", "--eta", "0.05", "--json");
        Assert.Equal("pade", (string)call.Json["method"]!);
        Assert.Contains("only the diagonal", call.Error, StringComparison.Ordinal);
        foreach ((int index, (string block, int row)) in new[] { ("up", 0), ("up", 1), ("down", 0) }.Index())
        {
            JsonNode entry = call.Json["spectra"]![index]!;
            Assert.Equal((block, row, row), ((string)entry["block"]!, (int)entry["row"]!, (int)entry["column"]!));
            Near.Equal(
                new RealFrequency(-8, 8, 801).Resolvent(blocks[block], eta: 0.05).Element(row, row).ToSpectrum().Values,
                Checked(call.Json, index).Values,
                1e-8
            );
        }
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
