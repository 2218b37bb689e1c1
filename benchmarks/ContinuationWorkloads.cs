using System.Text.Json.Nodes;
using Gf.Typed.Continuation;
using Gf.Typed.Numerics;

namespace Gf.Typed.Benchmarks;

/// <summary>The continuations of peers/time_gftool.py and peers/time_ana_cont.py.</summary>
internal static class ContinuationWorkloads
{
    /// <summary>Coefficients, orders 22 to 98, mean and variance at 2001 points, without a filter.</summary>
    public static JsonObject PadeAverage(int scale)
    {
        static Complex Bethe(Complex z) => 2 / (z * (1 + Complex.Sqrt(1 - 1 / (z * z))));

        // Rounded once, like the peer's, which it computes in extended precision: the errors below are amplified rounding.
        static Complex OnAxis(Complex z) =>
            new(0, -2 * (DoubleDouble.Sqrt((DoubleDouble)z.Imaginary * z.Imaginary + 1) - z.Imaginary).High);
        Complex[] points = [.. Enumerable.Range(0, 100).Select(new Matsubara<Fermion>(100, 100, positiveOnly: true).Z)],
            values = [.. points.Select(OnAxis)];
        Complex[] window = [.. new RealFrequency(-2, 2, 2000 * scale + 1).Points().Select(w => new Complex(w, 0.01))];

        var (seconds, average) = Measurement.Best(() =>
            PadeApproximants.Through(points, values, minOrder: 21, maxOrder: 99).Average(window)
        );
        double[] errors = [.. window.Zip(average.Mean, (z, mean) => (mean - Bethe(z)).Magnitude).Order()];
        return Measurement.Report(seconds, ("worstError", errors[^1], 0.2), ("medianError", errors[errors.Length / 2], 1e-3));
    }

    /// <summary>The sum over the cases that the peer finishes, each from the data to the result with all options at their defaults; for auto, to the spectrum with its band.</summary>
    public static JsonObject Cases(ContinuationMethod method)
    {
        var cases = new JsonObject();
        List<(double Seconds, double Distance)> results = [];
        foreach (string file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "spectra"), "*_noise_*.txt").Order())
        {
            string name = Path.GetFileNameWithoutExtension(file);
            if (name is "case01_molecule_noise_0" or "case01_molecule_noise_1e-6")
                continue;
            double[][] rows = Rows(file),
                truth = Rows(file[..file.LastIndexOf("_noise_", StringComparison.Ordinal)] + "_truth.txt");
            var g = new Matsubara<Fermion>(Math.PI / rows[0][0], rows.Length, positiveOnly: true).Tabulate(n => new Complex(
                rows[n][1],
                rows[n][2]
            ));

            var window = new RealFrequency(-8, 8, truth.Length);
            Noise noise =
                rows[0].Length > 3 ? Noise.Uniform(rows[0][3])
                : method is Auto ? Noise.Estimated
                : Noise.Uniform(1e-6);
            var (seconds, continued) = Measurement.Best(() => g.Continue(method, noise).ThrowIfFail(), results.Count == 0 ? 2 : 0.2);
            if (method is Auto)
                seconds = Measurement.Best(() => g.Continue(method, noise).ThrowIfFail().SpectrumOn(window, eta: 0.05), 0.2).Seconds;
            var a = continued.On(window, eta: 0.05).ToSpectrum().Diagonal();
            results.Add((seconds, new Spectrum(window.Tabulate(i => (Complex)Math.Abs(a[i] - truth[i][1]))).Weight().Scalar.Real));
            cases[name] = seconds;
        }

        // The limit is the peer's own geometric mean distance from the truth on these cases.
        JsonObject report = Measurement.Report(
            results.Sum(r => r.Seconds),
            ("distance", Math.Exp(results.Average(r => Math.Log(r.Distance))), 0.047)
        );
        report["cases"] = cases;
        return report;
    }

    public static double[][] Rows(string file) =>
        [.. File.ReadLines(file).Where(line => !line.StartsWith('#')).Select(line => Array.ConvertAll(line.Split(' '), double.Parse))];
}
