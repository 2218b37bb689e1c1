using System.Runtime.CompilerServices;
using Extended = Gf.Typed.Numerics.ComplexDoubleDouble;

namespace Gf.Typed.Continuation;

/// <summary>
/// Schur's algorithm for S = (G + is)(G - is)^-1, which is a contraction above the real axis exactly if G is causal. A condition is a row
/// [u, v] with u S(z) = v, one for each point and orbital. Meeting one leaves a problem of the same kind for the others, and |u|^2 - |v|^2 is then the
/// next pivot of Pick's matrix.
/// </summary>
internal sealed class SchurSteps
{
    /// <summary>In units of its noise: the least pivot that counts, and how far below zero the noise of the earlier conditions can push one.</summary>
    private const double Significance = 2,
        Leeway = 100;

    private readonly List<(double Node, Extended[] P, Extended[] Q, DoubleDouble Stretch, bool Far)> taken = [];
    private readonly double scale;

    /// <summary>
    /// Takes the condition whose pivot stands out most from its noise, as long as one does. Each step cancels digits; but it cancels those of the data
    /// alike, and stops when they are used up. So twice their precision leaves the steps exact to rounding.
    /// </summary>
    /// <param name="data">The data.</param>
    /// <param name="scale">The s in S.</param>
    /// <param name="most">The most conditions.</param>
    [MethodImpl(Simd.Hot)]
    public SchurSteps(FrequencyData data, double scale, int most)
    {
        this.scale = scale;
        List<Row> rows =
        [
            .. data.Z.SelectMany((z, i) => Rows(z.Imaginary, new([.. data.Values.Row(i)], data.Size, data.Size), data.Errors[i])),
        ];
        while (taken.Count < most && rows.Count > 0)
        {
            // A pivot within its noise of zero, in a row that is not, means that the data are on the edge of the causal cone, as those of a
            // discrete spectrum are. That condition is met after moving it inside by its noise.
            double[] pivots = [.. rows.Select(row => row.Pivot.High / row.Noise)],
                sizes = pivots.Max() > Significance
                    ? pivots
                    : [.. rows.Select((row, r) => pivots[r] > -Leeway ? Norm(row.U).High / row.Noise : 0)];
            int best = Array.IndexOf(sizes, sizes.Max());
            if (!(sizes[best] > Significance))
                break;
            Take(rows, best);
        }
        Conditions = taken.Count;
    }

    /// <summary>The number of conditions that came from the data.</summary>
    public int Conditions { get; }

    public IEnumerable<SchurStep> Steps =>
        taken.Select(step => new SchurStep(
            new Complex(0, step.Node),
            [.. step.P.Select(x => x.Rounded)],
            [.. step.Q.Select(x => x.Rounded)],
            step.Stretch.High
        )
        {
            IsFar = step.Far,
        });

    /// <summary>
    /// Adds G(iy) = W / iy at a point so far away that it stands for infinity, where G would otherwise tend to an imaginary constant. With W = 0, Pick's
    /// matrix there is negative by the least weight that the conditions allow; W is that, and some more.
    /// </summary>
    public void Decay(int n, double y, double spare)
    {
        List<Row> Far(Matrix weight)
        {
            List<Row> rows = [.. Rows(y, weight / new Complex(0, y), 1e-3 * spare / y)];
            for (int k = 0; k < taken.Count; k++)
                Apply(k, rows);
            return rows;
        }
        List<Row> empty = Far(Matrix.Zero(n, n));
        Matrix least = Matrix.Create(
            n,
            n,
            (a, b) => (Overlap(empty[a].V, empty[b].V) - Overlap(empty[a].U, empty[b].U)).Rounded * (y * scale / 4)
        );
        for (List<Row> rows = Far(least.HermitianPart() + spare); rows.Count > 0;)
            Take(rows, 0, far: true);
    }

    private IEnumerable<Row> Rows(double y, Matrix g, double error)
    {
        Extended[] Shifted(int a, double sign) =>
            [.. Enumerable.Range(0, g.Rows).Select(b => (Extended)(g[a, b] / scale) + new Complex(0, a == b ? sign : 0))];
        return Enumerable.Range(0, g.Rows).Select(a => new Row(y, 4 * error / scale, Shifted(a, -1), Shifted(a, 1)));
    }

    private void Take(List<Row> rows, int index, bool far = false)
    {
        Row row = rows[index];
        rows.RemoveAt(index);
        (DoubleDouble u, DoubleDouble v) = (DoubleDouble.Sqrt(Norm(row.U)), DoubleDouble.Sqrt(Norm(row.V)));
        taken.Add(
            (row.Y, Unit(row.U, u), Unit(row.V, v), (u + v) / DoubleDouble.Sqrt(row.Pivot.High > row.Noise ? row.Pivot : row.Noise), far)
        );
        Apply(taken.Count - 1, rows);
    }

    private void Apply(int step, List<Row> rows)
    {
        (DoubleDouble node, Extended[] p, Extended[] q, DoubleDouble stretch, bool far) = taken[step];
        foreach (Row row in rows)
        {
            Reduce(row.U, row.V, p, q, stretch, (row.Y - node) / (row.Y + node));
            if (far)
                Reduce(row.U, row.V, p, q, stretch, 1);
        }
    }

    [MethodImpl(Simd.Hot)]
    private static Extended Overlap(Extended[] x, Extended[] y)
    {
        Extended sum = default;
        for (int k = 0; k < x.Length; k++)
            sum += x[k] * new Extended(y[k].Re, -y[k].Im);
        return sum;
    }

    /// <summary>The hyperbolic rotation along p and q that leaves only the u of the chosen row, and then its Blaschke factor.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Reduce(Extended[] u, Extended[] v, Extended[] p, Extended[] q, DoubleDouble stretch, DoubleDouble blaschke)
    {
        (Extended a, Extended b) = (Overlap(u, p), Overlap(v, q));
        Extended sum = Times(a + b, 0.5 / stretch),
            difference = Times(a - b, 0.5 * stretch);
        (a, b) = (Times(sum + difference, blaschke) - a, sum - difference - b);
        for (int k = 0; k < u.Length; k++)
            (u[k], v[k]) = (u[k] + a * p[k], v[k] + b * q[k]);
    }

    [MethodImpl(Simd.Inline)]
    private static Extended Times(Extended x, DoubleDouble factor) => new(x.Re * factor, x.Im * factor);

    private static DoubleDouble Norm(Extended[] row) => Overlap(row, row).Re;

    private static Extended[] Unit(Extended[] row, DoubleDouble length) =>
        [.. row.Select((x, k) => length.High > 0 ? Times(x, 1 / length) : new Complex(k == 0 ? 1 : 0, 0))];

    /// <summary>A condition at the point iy, with the noise of its pivot.</summary>
    private sealed record Row(double Y, double Noise, Extended[] U, Extended[] V)
    {
        public DoubleDouble Pivot => Norm(U) - Norm(V);
    }
}
