namespace Gf.Typed;

/// <summary>
/// The discrete Lehmann representation, with the coefficients of TRIQS: G(iw) = sum_l G_l / (iw - w_l) with fixed poles w_l,
/// and for bosons a factor tanh(beta w_l / 2). The poles are nearly dependent, so only the function is well determined,
/// not each coefficient.
/// </summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public sealed class Dlr<TStatistic> : Basis<TStatistic>, ISpectralBasis
    where TStatistic : struct, IStatistic
{
    /// <summary>Chooses the poles, in pairs of both signs.</summary>
    /// <param name="beta">The inverse temperature, positive.</param>
    /// <param name="omegaMax">The cut-off: no spectral weight lies beyond it. beta omegaMax is from 0.001 to 1e8.</param>
    /// <param name="epsilon">The error with which any pole inside the cut-off is spanned; from 1e-15 to 0.1.</param>
    public Dlr(double beta, double omegaMax, double epsilon = Cutoffs.DefaultEpsilon)
        : this(new SparsePoints(PoleExpansion.Lehmann(Cutoffs.Of(beta, omegaMax), Require.Between(epsilon, 1e-15, 0.1)), beta), omegaMax)
    { }

    internal Dlr(SparsePoints points, double omegaMax)
        : base(points) => OmegaMax = omegaMax;

    /// <summary>The cut-off, in units of energy.</summary>
    public double OmegaMax { get; }

    /// <summary>The accuracy that the poles were chosen for.</summary>
    public double Epsilon => Lehmann.Epsilon;

    /// <summary>The energies w_l.</summary>
    public ImmutableArray<double> Poles => [.. Lehmann.Poles.Select(x => x / Beta)];

    private PoleExpansion Lehmann => (PoleExpansion)Functions;

    /// <inheritdoc/>
    public override Dlr<TOther> WithStatistic<TOther>() => new(Points, OmegaMax);

    /// <inheritdoc/>
    public override string ToString() => Described($"omegaMax {OmegaMax}, epsilon {Epsilon}");

    internal override Basis<TStatistic> With(SparsePoints points) => new Dlr<TStatistic>(points, OmegaMax);

    private protected override bool HasFunctionsOf(Basis<TStatistic> other) =>
        other is Dlr<TStatistic> dlr
        && (OmegaMax, Epsilon) == (dlr.OmegaMax, dlr.Epsilon)
        && Lehmann.Poles.SequenceEqual(dlr.Lehmann.Poles);
}
