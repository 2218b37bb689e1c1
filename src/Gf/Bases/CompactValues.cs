namespace Gf.Typed;

/// <summary>
/// A compact function on any times or Matsubara frequencies. From coefficients this is exact. From sparse values it throws an
/// <see cref="ArgumentException"/> that gives the residual if they miss their basis by more than 1e-6 and its accuracy.
/// </summary>
public static class CompactValues
{
    extension<TStatistic>(IGf<ICompactMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>G(i w_n) for any integer n.</summary>
        public Matrix AtIndex(int n) =>
            new(Expanded.Trusted(g).AtFrequencies([2.0 * n + Basis<TStatistic>.Parity]).Scaled(g.Mesh.Beta).Data, g.Rows, g.Columns);

        /// <summary>The density matrix -G(beta-). Its trace is the particle number.</summary>
        public Matrix Density() => -g.AtTime(g.Mesh.Beta);

        /// <summary>The values on any times or frequencies of the same beta, dense or sparse.</summary>
        /// <param name="mesh">The points.</param>
        /// <param name="tolerance">The relative residual to accept in sparse values.</param>
        public Gf<TMesh> On<TMesh>(TMesh mesh, double? tolerance = null)
            where TMesh : IImaginaryMesh<TStatistic>, IAxis
        {
            Agreement.OfTemperatures(g.Mesh, mesh);
            return g.With(mesh, Expanded.Trusted(g, tolerance).On(mesh));
        }

        /// <summary>Whether the basis holds the function: the error that its last coefficients suggest, relative to the function.</summary>
        /// <param name="tolerance">By default the accuracy of the basis.</param>
        public Check CheckCutoff(double? tolerance = null) =>
            Check.Worst(
                "cut-off",
                tolerance,
                [(Expanded.Of(g).Truncation, g.Mesh.Basis.Functions.Accuracy, $"relative truncation error in {g.Mesh.Basis}")]
            );
    }

    extension<TStatistic>(IGf<Basis<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The function on a full Matsubara mesh.</summary>
        /// <param name="count">The number of non-negative frequencies; by default that of <c>Mesh.DenseFrequencies</c>.</param>
        public Gf<Matsubara<TStatistic>> ToMatsubara(int? count = null) =>
            g.On(new Matsubara<TStatistic>(g.Mesh.Beta, count ?? g.Mesh.DenseFrequencies.Count));

        /// <summary>The function on a uniform mesh from 0 to beta.</summary>
        /// <param name="count">The number of times; by default six for each default frequency.</param>
        public Gf<ImaginaryTime<TStatistic>> ToImaginaryTime(int? count = null) =>
            g.On(new ImaginaryTime<TStatistic>(g.Mesh.Beta, count ?? FourierTransform.Oversampling * g.Mesh.DenseFrequencies.Count + 1));
    }

    extension<TStatistic>(Gf<SparseMatsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The function at the times of the same basis.</summary>
        /// <param name="tolerance">The relative residual to accept; infinity accepts any.</param>
        public Gf<SparseTime<TStatistic>> ToImaginaryTime(double? tolerance = null) => g.On(g.Mesh.Basis.Times, tolerance);

        /// <summary>The constant whose removal leaves the least coefficients, each measured by its typical size.</summary>
        internal Matrix FittedConstant()
        {
            Expansion functions = g.Mesh.Basis.Functions;
            Sampler sampler = g.Mesh.Basis.Points.InFrequency(Basis<TStatistic>.Parity);
            Complex[] ones = [.. Enumerable.Repeat(Complex.One, g.Mesh.Size)],
                weights = sampler.Functional([
                    .. sampler
                        .Coefficients(new(ones, ones.Length, 1))
                        .Data.Select((c, l) => l < functions.Degree - 2 ? 0 : c / Math.Pow(functions.Typical(l), 2)),
                ]);
            return new Matrix(((IGf)g).Table.CombineRows(weights), g.Rows, g.Columns) / Vectors.Dot<Complex>(weights, ones);
        }
    }

    extension<TStatistic>(Gf<SparseTime<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The function at the frequencies of the same basis.</summary>
        /// <param name="tolerance">The relative residual to accept; infinity accepts any.</param>
        public Gf<SparseMatsubara<TStatistic>> ToMatsubara(double? tolerance = null) => g.On(g.Mesh.Basis.Frequencies, tolerance);

        /// <summary>G(-tau), which is -G(beta - tau) for fermions and G(beta - tau) for bosons. Orbitals are not transposed.</summary>
        public Gf<SparseTime<TStatistic>> Reversed() =>
            g.With(g.Mesh, Expanded.Of(g).AtTimes([.. g.Mesh.Fractions.Select(t => -t)]).Scaled(TStatistic.Sign));
    }
}
