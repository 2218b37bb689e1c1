namespace Gf.Typed;

/// <summary>Chebyshev coefficients: G(tau) = sum_l T_l(2 tau / beta - 1) G_l.</summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public sealed class Chebyshev<TStatistic> : Basis<TStatistic>
    where TStatistic : struct, IStatistic
{
    /// <summary>Creates the basis.</summary>
    /// <param name="beta">The inverse temperature, positive.</param>
    /// <param name="count">The number of coefficients, from 1 to 4096. Ten digits need about 5 sqrt(beta omegaMax) + 8.</param>
    public Chebyshev(double beta, int count)
        : base(new(new ChebyshevExpansion(count), Require.Positive(beta))) { }

    private Chebyshev(SparsePoints points)
        : base(points) { }

    /// <inheritdoc/>
    public override Chebyshev<TOther> WithStatistic<TOther>() => new(Points);

    /// <inheritdoc/>
    public override string ToString() => Described($"count {Size}");

    internal override Basis<TStatistic> With(SparsePoints points) => new Chebyshev<TStatistic>(points);
}
