namespace Gf.Typed;

/// <summary>
/// Whether a function has a Hermitian spectrum. Without a given tolerance the checks allow six times the local noise
/// of the data.
/// </summary>
public static class Hermiticity
{
    extension<TStatistic>(Gf<Matsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>G(-iw) = G(iw)^H. A positive-only mesh assumes this, and can fail only at the bosonic w = 0.</summary>
        public Check CheckHermiticity(double? tolerance = null) =>
            Compare(g, Scatter.Of(g), i => g.AtIndex(g.Mesh.Mirror(g.Mesh.FirstIndex + i)), "G(-iw) - G(iw)^H", tolerance);
    }

    extension<TStatistic>(Gf<ImaginaryTime<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>G(tau) = G(tau)^H.</summary>
        public Check CheckHermiticity(double? tolerance = null) => Compare(g, Scatter.Of(g), i => g[i], "G(tau) - G(tau)^H", tolerance);
    }

    private static Check Compare<TMesh>(Gf<TMesh> g, double[] scatter, Func<int, Matrix> partner, string what, double? tolerance)
        where TMesh : IAxis
    {
        g.SquareSize("Hermiticity");
        double rounding = Causality.Rounding * g.MaxNorm();
        return Check.Worst(
            "hermiticity",
            tolerance,
            Enumerable
                .Range(0, g.Mesh.Size)
                .Select<int, (double, double, FormattableString)>(i =>
                    (
                        (partner(i) - g[i].Adjoint()).MaxNorm(),
                        Math.Sqrt(2) * Causality.Sigmas * scatter[i] + rounding,
                        $"{what} at {g.Mesh[i]:G6}"
                    )
                )
        );
    }
}
