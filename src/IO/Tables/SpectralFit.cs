using Gf.Typed.Numerics;

namespace Gf.Typed.IO;

/// <summary>
/// Whether columns can be a function of the imaginary axis: a few dozen rows are fitted with poles whose weights all have one sign. That
/// tests the sign, the decay, the convexity and the relation of the real to the imaginary part at once, and needs no beta.
/// </summary>
internal static class SpectralFit
{
    /// <summary>The ratio of neighbouring poles, which holds a pole between them to about 1e-3.</summary>
    private const double PoleRatio = 1.08;

    /// <summary>The poles span at most this ratio of energies.</summary>
    private const double WidestRange = 1e9;

    /// <summary>The misfit that is allowed: so many times the noise, a share of the value, and a share of the largest value.</summary>
    private static readonly (Fit Fit, double Noise, double OfValue, double OfLargest)[] Tolerances =
    [
        (Fit.Exact, 4, 3e-3, 1e-4),
        (Fit.Rough, 6, 3e-2, 2e-3),
    ];

    /// <summary>The sign of a function on frequencies: -1 for that of a Green's function.</summary>
    public static int SignOnFrequencies(bool bosonic, ColumnShape? real, ColumnShape? imaginary) =>
        (bosonic ? real!.Values[0] - real.Values[^1] : imaginary!.Values.Take(8).Sum()) > 0 ? 1 : -1;

    /// <summary>
    /// Fits c + sum_j a_j (x_j + iw) / (w^2 + x_j^2), for bosons with a factor x_j in each term. A part that is null is not fitted, and
    /// does not depend on the sign of x.
    /// </summary>
    public static Fit OnFrequencies(double[] frequencies, bool bosonic, ColumnShape? real, ColumnShape? imaginary)
    {
        double lowest = frequencies[0] > 0 ? frequencies[0] : frequencies[1];
        double[] w = Array.ConvertAll(frequencies, frequency => frequency / lowest);
        double[] positive = Geometric(0.05, 8 * w[^1]),
            poles = real is null || imaginary is null ? positive : [.. positive, .. positive.Select(x => -x)];

        int sign = SignOnFrequencies(bosonic, real, imaginary);
        double constant = real?.Values[^1] ?? 0;
        List<Row> rows = [];
        foreach (int i in FromTheStart(w.Length))
        {
            double size = double.Hypot((real?.Values[i] ?? 0) - constant, imaginary?.Values[i] ?? 0);
            double Term(double x) => (bosonic ? x : 1) / (w[i] * w[i] + x * x);
            if (real is not null)
                rows.Add(new(sign * (real.Values[i] - constant), real.Noise(i), size, [1, -1, .. poles.Select(x => x * Term(x))]));
            if (imaginary is not null)
                rows.Add(new(sign * imaginary.Values[i], imaginary.Noise(i), size, [0, 0, .. poles.Select(x => w[i] * Term(x))]));
        }
        return Of(rows);
    }

    /// <summary>Fits sum_j a_j exp(-x_j tau) with rates x_j of both signs.</summary>
    public static Fit InTime(double[] times, double[] values, Func<int, double> noise)
    {
        double length = times[^1] - times[0],
            shortest = Math.Min(times[1] - times[0], times[^1] - times[^2]) / length;
        double[] rates = [0, .. Geometric(0.1, 10 / shortest)];
        int sign = values.Sum() > 0 ? 1 : -1,
            last = times.Length - 1;
        int[] early = FromTheStart(last / 2 + 1);
        Row At(int i)
        {
            double t = (times[i] - times[0]) / length;
            double[] terms = [.. rates.Select(x => Math.Exp(-x * t)), .. rates.Select(x => Math.Exp(-x * (1 - t)))];
            return new(sign * values[i], noise(i), Math.Abs(values[i]), terms);
        }
        return Of([.. early.Union(early.Select(i => last - i)).Select(At)]);
    }

    /// <summary>Sums Legendre coefficients at some times, and fits those. The last coefficients stand for the noise of each.</summary>
    public static (Fit Fit, int Sign) OfLegendre(double[] coefficients)
    {
        const int Times = 33;
        double noise = coefficients.TakeLast(Math.Max(2, coefficients.Length / 8)).Max(Math.Abs);
        int sign = coefficients[0] > 0 ? 1 : -1;
        if (!(noise < 0.05 * Math.Abs(coefficients[0])))
            return (Fit.Contradicts, sign);
        double[] times = [.. Enumerable.Range(0, Times).Select(i => (1 - Math.Cos(Math.PI * i / (Times - 1))) / 2)];
        double[][] functions = Array.ConvertAll(times, t =>
        {
            double[] p = new double[coefficients.Length];
            LegendrePolynomials.OnUnitInterval(t, p);
            return p.Select((value, l) => Math.Sqrt(2 * l + 1) * value).ToArray();
        });
        double[] values = Array.ConvertAll(functions, u => Vectors.Dot<double>(u, coefficients));
        return (InTime(times, values, i => noise / 2 * Vectors.Norm<double>(functions[i])), sign);
    }

    private static Fit Of(List<Row> rows)
    {
        double largest = rows.Max(row => row.Size);
        if (!double.IsNormal(largest))
            return Fit.Contradicts;
        foreach ((Fit fit, double ofNoise, double ofValue, double ofLargest) in Tolerances)
        {
            double[] weights = [.. rows.Select(row => 1 / ((ofNoise * row.Noise + ofValue * row.Size) / largest + ofLargest))];
            double[] terms = [.. rows.SelectMany((row, i) => row.Terms.Select(term => weights[i] * term))],
                target = [.. rows.Select((row, i) => weights[i] * (row.Value / largest))];

            // Half the tolerance in the root mean square leaves room for one or two rows that reach it.
            double allowed = rows.Count / 4.0;
            if (
                terms.Concat(target).All(double.IsFinite)
                && NonNegativeLeastSquares.Solve(new(terms, rows.Count, rows[0].Terms.Length), target, allowed).ResidualSquared <= allowed
            )
                return fit;
        }
        return Fit.Contradicts;
    }

    /// <summary>The first rows, and then ever fewer up to the last.</summary>
    private static int[] FromTheStart(int count)
    {
        const int Consecutive = 8,
            Further = 16;
        IEnumerable<int> further = Enumerable
            .Range(1, count > Consecutive ? Further : 0)
            .Select(k => (int)Math.Round(Consecutive * Math.Pow((double)count / Consecutive, (double)k / Further)) - 1);
        return [.. Enumerable.Range(0, Math.Min(Consecutive, count)).Union(further)];
    }

    private static double[] Geometric(double first, double last)
    {
        int count = (int)Math.Ceiling(Math.Log(double.MinNumber(last / first, WidestRange)) / Math.Log(PoleRatio));
        return [.. Enumerable.Range(0, Math.Max(1, count + 1)).Select(k => first * Math.Pow(PoleRatio, k))];
    }

    /// <summary>One real number to fit, the size of the function there, and what each pole adds to it.</summary>
    private sealed record Row(double Value, double Noise, double Size, double[] Terms);
}
