namespace Gf.Typed;

/// <summary>A Matsubara function at any index or frequency, and on other Matsubara meshes of its temperature.</summary>
public static class MatsubaraValues
{
    private const int InterpolationPoints = 16;

    extension<TStatistic>(Gf<Matsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>G(i w_n) for any integer n. Beyond the mesh it is the fitted tail.</summary>
        public Matrix AtIndex(int n) => Lookup(g, n, () => g.FitTail());

        /// <summary>
        /// G(i w) for any real w: between the frequencies by rational interpolation of the nearest ones of the same
        /// sign, beyond them by the fitted tail. It passes through the data, and so does not average noise.
        /// </summary>
        public Matrix At(double frequency)
        {
            Matsubara<TStatistic> mesh = g.Mesh;
            double size = Math.Abs(Require.Finite(frequency));
            if (size > mesh.Frequency(mesh.Count - 1))
                return g.FitTail().At(new(0, frequency));

            // The bosonic point at zero may hold the weight of a pole at zero, which is no part of the analytic function.
            int lowest = mesh.Frequency(0) == 0 && size > 0 ? 1 : 0;
            int[] nearest =
            [
                .. Enumerable
                    .Range(lowest, mesh.Count - lowest)
                    .OrderBy(n => Math.Abs(mesh.Frequency(n) - size))
                    .Take(InterpolationPoints)
                    .Select(n => frequency < 0 ? mesh.Mirror(n) : n),
            ];
            Complex[] points = [.. nearest.Select(n => new Complex(0, mesh.Frequency(n)))];
            Matrix[] values = [.. nearest.Select(n => g.AtIndex(n))];
            return Matrix.Create(
                g.Rows,
                g.Columns,
                (row, column) =>
                {
                    Span<Complex> value = [0];
                    new ThieleFraction(points, [.. values.Select(m => m[row, column])]).Evaluate(
                        [new(0, frequency)],
                        [points.Length],
                        value
                    );
                    return value[0];
                }
            );
        }

        /// <summary>The function with both signs of the frequency stored.</summary>
        public Gf<Matsubara<TStatistic>> Unfolded() => g.Mesh.PositiveOnly ? g.On(new Matsubara<TStatistic>(g.Mesh.Beta, g.Mesh.Count)) : g;

        /// <summary>The function on another mesh of the same beta: cut, folded, unfolded, or extended by its fitted tail.</summary>
        public Gf<Matsubara<TStatistic>> On(Matsubara<TStatistic> mesh)
        {
            Agreement.OfMeshes(new Matsubara<TStatistic>(g.Mesh.Beta, mesh.Count, mesh.PositiveOnly), mesh);
            Tail? tail = null;
            return mesh.Tabulate(position => Lookup(g, mesh.FirstIndex + position, () => tail ??= g.FitTail()));
        }
    }

    private static Matrix Lookup<TStatistic>(Gf<Matsubara<TStatistic>> g, int n, Func<Tail> tail)
        where TStatistic : struct, IStatistic
    {
        Matsubara<TStatistic> mesh = g.Mesh;
        if (n >= mesh.Count || n < mesh.Mirror(mesh.Count - 1))
            return tail().At(new(0, mesh.Frequency(n)));
        if (n >= mesh.FirstIndex)
            return g[n - mesh.FirstIndex];
        g.SquareSize("A negative frequency of a positive-only mesh");
        return g[mesh.Mirror(n)].Adjoint();
    }
}
