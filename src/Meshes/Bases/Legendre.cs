namespace Gf.Typed;

/// <summary>Legendre coefficients as in TRIQS: G(tau) = sum_l sqrt(2l + 1) P_l(2 tau / beta - 1) G_l / beta.</summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public sealed class Legendre<TStatistic> : Basis<TStatistic>
    where TStatistic : struct, IStatistic
{
    /// <summary>Creates the basis.</summary>
    /// <param name="beta">The inverse temperature, positive.</param>
    /// <param name="count">The number of coefficients, from 1 to 4096. Ten digits need about 5 sqrt(beta omegaMax) + 8.</param>
    public Legendre(double beta, int count)
        : base(new(new LegendreExpansion(count), Require.Positive(beta))) { }

    private Legendre(SparsePoints points)
        : base(points) { }

    /// <inheritdoc/>
    public override Legendre<TOther> WithStatistic<TOther>() => new(Points);

    /// <inheritdoc/>
    public override string ToString() => Described($"count {Size}");

    internal override Basis<TStatistic> With(SparsePoints points) => new Legendre<TStatistic>(points);
}
