using System.Runtime.CompilerServices;
using Extended = Gf.Typed.Numerics.ComplexDoubleDouble;

namespace Gf.Typed.Continuation;

/// <summary>
/// Schur's algorithm for S = (G + is)(G - is)^-1, which is a contraction above the real axis exactly if G is causal. A condition is a row
/// [u, v] with u S(z) = v, one for each point and orbital. Meeting one leaves a problem of the same kind for the others, and |u|^2 - |v|^2 is then the
/// next pivot of Pick's matrix.
/// </summary>
internal static class SchurSteps
{
    /// <summary>In units of its noise: the least pivot that counts, and how far below zero the noise of the earlier conditions can push one.</summary>
    private const double Significance = 2,
        Leeway = 100;

    /// <summary>
    /// Takes the condition whose pivot stands out most from its noise, as long as one does. Each step cancels digits; but it cancels those of the data
    /// alike, and stops when they are used up. So twice their precision leaves the steps exact to rounding.
    /// </summary>
    /// <param name="data">The data.</param>
    /// <param name="scale">The s in S.</param>
    /// <param name="most">The most conditions.</param>
    [MethodImpl(Simd.Hot)]
    public static List<SchurStep> Of(FrequencyData data, double scale, int most)
    {
        int n = data.Size;
        List<(int Point, Extended[] U, Extended[] V)> rows = [];
        for (int i = 0; i < data.Z.Length; i++)
        {
            for (int a = 0; a < n; a++)
            {
                Extended[] Shifted(double sign) => [.. Enumerable.Range(0, n).Select(b => (Extended)(data.Values[i, a * n + b] / scale) + new Complex(0, a == b ? sign : 0))];
                rows.Add((i, Shifted(-1), Shifted(1)));
            }
        }

        List<SchurStep> steps = [];
        while (steps.Count < most && rows.Count > 0)
        {
            // A pivot within its noise of zero, in a row that is not, means that the data are on the edge of the causal cone, as those of a
            // discrete spectrum are. That condition is met after moving it inside by its noise.
            double NoiseOf(int row) => 4 * data.Errors[rows[row].Point] / scale;
            double[] pivots = [.. rows.Select((row, r) => (Norm(row.U) - Norm(row.V)).High / NoiseOf(r))],
                sizes = pivots.Max() > Significance ? pivots : [.. rows.Select((row, r) => pivots[r] > -Leeway ? Norm(row.U).High / NoiseOf(r) : 0)];
            int best = Array.IndexOf(sizes, sizes.Max());
            if (!(sizes[best] > Significance))
                break;
            (int point, Extended[] u, Extended[] v) = rows[best];
            DoubleDouble pivot = pivots[best] > 1 ? Norm(u) - Norm(v) : NoiseOf(best) ;
            rows.RemoveAt(best);

            (DoubleDouble lengthU, DoubleDouble lengthV) = (DoubleDouble.Sqrt(Norm(u)), DoubleDouble.Sqrt(Norm(v)));
            (Extended[] p, Extended[] q) = (Unit(u, lengthU), Unit(v, lengthV));
            DoubleDouble stretch = (lengthU + lengthV) / DoubleDouble.Sqrt(pivot);
            steps.Add(new(data.Z[point], [.. p.Select(x => x.Rounded)], [.. q.Select(x => x.Rounded)], stretch.High));
            foreach ((int other, Extended[] otherU, Extended[] otherV) in rows)
            {
                DoubleDouble y = data.Z[other].Imaginary,
                    node = data.Z[point].Imaginary;
                Reduce(otherU, otherV, p, q, stretch, (y - node) / (y + node));
            }
        }
        return steps;
    }

    /// <summary>The hyperbolic rotation along p and q that leaves only the u of the chosen row, and then its Blaschke factor.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Reduce(Extended[] u, Extended[] v, Extended[] p, Extended[] q, DoubleDouble stretch, DoubleDouble blaschke)
    {
        Extended a = default,
            b = default;
        for (int k = 0; k < u.Length; k++)
            (a, b) = (a + u[k] * new Extended(p[k].Re, -p[k].Im), b + v[k] * new Extended(q[k].Re, -q[k].Im));
        Extended sum = Times(a + b, 0.5 / stretch),
            difference = Times(a - b, 0.5 * stretch);
        (a, b) = (Times(sum + difference, blaschke) - a, sum - difference - b);
        for (int k = 0; k < u.Length; k++)
            (u[k], v[k]) = (u[k] + a * p[k], v[k] + b * q[k]);
    }

    [MethodImpl(Simd.Inline)]
    private static Extended Times(Extended x, DoubleDouble factor) => new(x.Re * factor, x.Im * factor);

    [MethodImpl(Simd.Hot)]
    private static DoubleDouble Norm(Extended[] row)
    {
        DoubleDouble sum = 0;
        foreach (Extended x in row)
            sum += x.Re * x.Re + x.Im * x.Im;
        return sum;
    }

    private static Extended[] Unit(Extended[] row, DoubleDouble length) =>
        [.. row.Select((x, k) => length.High > 0 ? Times(x, 1 / length) : new Complex(k == 0 ? 1 : 0, 0))];
}
