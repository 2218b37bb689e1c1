using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Gf.Typed.Continuation;
using Gf.Typed.Numerics;
using Gf.Typed.Tests;

namespace Gf.Typed.Benchmarks;

/// <summary>Stochastic optimisation: whole cases, single updates, and the kernel of an update beside a scalar one.</summary>
internal static class SomWorkloads
{
    private const int Intervals = 20_000;

    public static JsonObject Run()
    {
        (double Seconds, double Distance)[] cases =
        [
            .. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "spectra"), "*_noise_1e-3.txt").Select(Case),
        ];

        // The limit is 1.5 times the geometric mean distance of ana_cont's MaxEnt.
        JsonObject report = Measurement.Report(
            cases.Average(one => one.Seconds),
            ("distance", Math.Exp(cases.Average(one => Math.Log(one.Distance))), 1.5 * 0.275)
        );
        report["slowestSeconds"] = cases.Max(one => one.Seconds);
        foreach (int points in (int[])[200, 20_000])
            report[$"{points} frequencies"] = Updates(points);
        return report;
    }

    private static (double Seconds, double Distance) Case(string file)
    {
        double[][] rows = ContinuationWorkloads.Rows(file),
            truth = ContinuationWorkloads.Rows(file.Replace("noise_1e-3", "truth", StringComparison.Ordinal));
        var g = new Matsubara<Fermion>(Math.PI / rows[0][0], rows.Length, positiveOnly: true).Tabulate(n => new Complex(
            rows[n][1],
            rows[n][2]
        ));
        var (seconds, spectrum) = Measurement.Best(
            () => g.Continue(new Som(), rows[0][3]).ThrowIfFail().SpectrumOn(DrawnSpectrum.Window, DrawnSpectrum.Eta),
            0
        );
        return (seconds, DrawnSpectrum.Score(spectrum, [.. truth.Select(row => row[1])]).Distance);
    }

    private static JsonObject Updates(int points)
    {
        const int GlobalUpdates = 1000;
        var random = new Random(1);
        var g = new Matsubara<Fermion>(40, points, positiveOnly: true).Sample(z =>
            Lattices.ModelLattice.Bethe(2).Green(z)
            + 1e-4 * Math.Sqrt(12) * new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)
        );
        var search = new SomSearch { ConsistentEvery = null, GlobalUpdates = GlobalUpdates };
        Problem problem = Problem.Of(Continuation.Measurement.Source(g.Mesh, 1e-4, selfEnergy: false)(g, 1e-4)).ThrowIfFail();
        Objective objective = Objective.Of(problem, SomKernel.Fermionic, search).ThrowIfFail();
        double chain = Measurement.Best(() => new Chain(objective, search, 0, 0).Run()).Seconds;

        double[] edges = [.. Enumerable.Range(0, Intervals).SelectMany(_ => new[] { random.NextDouble(), random.NextDouble() }.Order())];
        double Each(Func<double, double, double> add)
        {
            double sum = 0;
            for (int i = 0; i < edges.Length; i += 2)
                sum += add(4 * edges[i] - 2, 4 * edges[i + 1] - 2);
            return sum;
        }
        (IntervalMeans means, double[] column, double[] residual) = (objective.Means, [.. objective.Target], [.. objective.Target]);
        var (simd, fast) = Measurement.Best(() => Each((from, to) => means.Add(from, to, -1, objective.Target, column, residual)));
        var (scalar, slow) = Measurement.Best(() => Each((from, to) => ScalarAdd(means, from, to, -1, objective.Target, column, residual)));

        JsonObject report = Measurement.Report(chain, ("differenceOfKernels", Math.Abs(fast / slow - 1), 1e-9));
        report["directions"] = means.Width;
        report["updatesPerSecond"] = GlobalUpdates * search.ElementaryUpdates / chain;
        report["simdNanoseconds"] = 1e9 * simd / Intervals;
        report["scalarNanoseconds"] = 1e9 * scalar / Intervals;
        report["simdGain"] = scalar / simd;
        return report;
    }

    /// <summary><see cref="IntervalMeans.Add"/> a number at a time: the same table, as unrolled and fused, and without bounds checks.</summary>
    [MethodImpl(Simd.Hot)]
    private static double ScalarAdd(
        IntervalMeans means,
        double from,
        double to,
        double weight,
        double[] start,
        double[] column,
        double[] sum
    )
    {
        ((int low, double s), (int high, double t)) = (means.Panels.Locate(from), means.Panels.Locate(to));
        ref double below = ref means.Coefficients(low)[0, 0];
        ref double above = ref means.Coefficients(high)[0, 0];
        (double squares, double scale, int width) = (0, 1 / (to - from), means.Width);
        for (int j = 0; j < width; j++)
        {
            double mean =
                    column[j] = scale * (Horner(ref Unsafe.Add(ref above, j), width, t) - Horner(ref Unsafe.Add(ref below, j), width, s)),
                value = sum[j] = Math.FusedMultiplyAdd(weight, mean, start[j]);
            squares = Math.FusedMultiplyAdd(value, value, squares);
        }
        return squares;
    }

    [MethodImpl(Simd.Inline)]
    private static double Horner(ref double c, nint stride, double x)
    {
        double sum = Math.FusedMultiplyAdd(Unsafe.Add(ref c, 8 * stride), x, Unsafe.Add(ref c, 7 * stride));
        sum = Math.FusedMultiplyAdd(sum, x, Unsafe.Add(ref c, 6 * stride));
        sum = Math.FusedMultiplyAdd(sum, x, Unsafe.Add(ref c, 5 * stride));
        sum = Math.FusedMultiplyAdd(sum, x, Unsafe.Add(ref c, 4 * stride));
        sum = Math.FusedMultiplyAdd(sum, x, Unsafe.Add(ref c, 3 * stride));
        sum = Math.FusedMultiplyAdd(sum, x, Unsafe.Add(ref c, 2 * stride));
        sum = Math.FusedMultiplyAdd(sum, x, Unsafe.Add(ref c, stride));
        return Math.FusedMultiplyAdd(sum, x, c);
    }
}
