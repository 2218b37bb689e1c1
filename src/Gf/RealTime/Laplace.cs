namespace Gf.Typed;

/// <summary>
/// G(z) = integral from 0 of dt exp(izt) G(t) for a retarded function, whose value at t = 0 is the limit from above. Negative
/// times are not used. Below the real axis the result is the advanced function G(z*)^H.
/// </summary>
public static class Laplace
{
    /// <summary>More oscillations than this are rarely in the data, and the cost grows as the square of their number.</summary>
    private const int UsualOrder = 200;

    extension(Gf<RealTime> g)
    {
        /// <summary>The function on any frequencies.</summary>
        /// <param name="mesh">The frequencies.</param>
        /// <param name="eta">On the real axis, the distance from it.</param>
        /// <param name="rule">The rule.</param>
        /// <param name="order">For the rules that continue the signal, the most poles; by default what the times allow, up to 200.</param>
        public Gf<TMesh> ToFrequency<TMesh>(TMesh mesh, double eta = 0, LaplaceRule rule = LaplaceRule.Linear, int? order = null)
            where TMesh : IFrequencyMesh => new(mesh, g.Rows, g.Columns, Transform(g, mesh.Shifted(0, eta), rule, order));

        /// <summary>The function at any complex frequencies.</summary>
        /// <param name="points">The frequencies.</param>
        /// <param name="rule">The rule.</param>
        /// <param name="order">For the rules that continue the signal, the most poles.</param>
        public ImmutableArray<Matrix> AtFrequencies(
            IEnumerable<Complex> points,
            LaplaceRule rule = LaplaceRule.Linear,
            int? order = null
        ) =>
            [
                .. Transform(g, [.. points.Select(z => Require.Finite(z))], rule, order)
                    .Chunk(g.Area)
                    .Select(value => new Matrix(value, g.Rows, g.Columns)),
            ];

        /// <summary>The function on more times, each element continued by a linear prediction that does not grow.</summary>
        /// <param name="steps">The number of times to add.</param>
        /// <param name="order">The number of oscillations; by default a third of the times from 0 on, up to 200.</param>
        public Gf<RealTime> Predicted(int steps, int? order = null)
        {
            int size = g.Mesh.Size + Require.Between(steps, 0, 1 << 28),
                first = Enumerable.Range(0, g.Mesh.Size).Count(i => g.Mesh[i] < -Step(g.Mesh) / 2);
            Complex[] values = [.. g.Data, .. new Complex[steps * g.Area]];
            for (int element = 0; element < g.Area; element++)
            {
                Complex[] x = Signal(g, element, first);
                LinearPrediction recurrence = LinearPrediction.Covariance(x, order ?? Math.Clamp(x.Length / 3, 1, UsualOrder)).Stable();
                foreach ((int n, Complex value) in recurrence.Predict(x, steps).Index())
                    values[(g.Mesh.Size + n) * g.Area + element] = value;
            }
            return new(new(g.Mesh.Min, g.Mesh.Max + steps * Step(g.Mesh), size), g.Rows, g.Columns, values);
        }
    }

    private static double Step(RealTime mesh) => (mesh.Max - mesh.Min) / (mesh.Size - 1);

    private static Complex[] Signal(Gf<RealTime> g, int element, int first) =>
        [.. Enumerable.Range(first, g.Mesh.Size - first).Select(n => g.Data[n * g.Area + element])];

    private static Complex[] Transform(Gf<RealTime> g, Complex[] points, LaplaceRule rule, int? order)
    {
        double step = Step(g.Mesh);
        int origin = (int)Math.Round(-g.Mesh.Min / step);
        if (origin < 0 || origin > g.Mesh.Size - 2 || Math.Abs(g.Mesh[origin]) > 1e-6 * step)
            throw new ArgumentException($"The transform starts at t = 0, which must be a point of {g.Mesh} and not its last.");
        if (points.Any(z => z.Imaginary < 0))
            g.SquareSize("A frequency below the real axis");

        Complex[] phases = [.. points.Select(z => step * new Complex(-Math.Abs(z.Imaginary), z.Real))],
            values = new Complex[points.Length * g.Area];
        for (int element = 0; element < g.Area; element++)
        {
            Complex[] sums = TimeSums.Of(
                Signal(g, element, origin),
                phases,
                rule,
                order is { } given ? Require.Between(given, 1, int.MaxValue, nameof(order)) : UsualOrder
            );
            int mirror = element % g.Columns * g.Rows + element / g.Columns;
            for (int i = 0; i < points.Length; i++)
            {
                if (points[i].Imaginary < 0)
                    values[i * g.Area + mirror] = step * Complex.Conjugate(sums[i]);
                else
                    values[i * g.Area + element] = step * sums[i];
            }
        }
        return values;
    }
}
