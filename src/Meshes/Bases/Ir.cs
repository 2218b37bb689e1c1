namespace Gf.Typed;

/// <summary>
/// The intermediate representation: the singular functions of exp(-tau w) / (1 + exp(-beta w)) = sum_l s_l u_l(tau) v_l(w)
/// for |w| up to omegaMax. Both u and v are orthonormal, and u_l(beta) is positive. A spectrum inside the cut-off has
/// G_l = -s_l times its overlap with v_l; for bosons, that of A(w) / tanh(beta w / 2).
/// </summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public sealed class Ir<TStatistic> : Basis<TStatistic>, ISpectralBasis
    where TStatistic : struct, IStatistic
{
    /// <summary>Computes the basis, in some hundredths to tenths of a second.</summary>
    /// <param name="beta">The inverse temperature, positive.</param>
    /// <param name="omegaMax">The cut-off: no spectral weight lies beyond it. beta omegaMax is from 0.001 to 1e8.</param>
    /// <param name="epsilon">Functions with s_l >= epsilon s_0 are kept; from 1e-18 to 0.1.</param>
    public Ir(double beta, double omegaMax, double epsilon = Cutoffs.DefaultEpsilon)
        : this(new SparsePoints(new IrExpansion(Cutoffs.Of(beta, omegaMax), Require.Between(epsilon, 1e-18, 0.1)), beta), omegaMax, epsilon)
    { }

    private Ir(SparsePoints points, double omegaMax, double epsilon)
        : base(points) => (OmegaMax, Epsilon) = (omegaMax, epsilon);

    /// <summary>The cut-off, in units of energy.</summary>
    public double OmegaMax { get; }

    /// <summary>The least s_l / s_0 that is kept.</summary>
    public double Epsilon { get; }

    /// <summary>The s_l, falling. They depend on beta omegaMax alone.</summary>
    public ImmutableArray<double> SingularValues => [.. ((IrExpansion)Functions).Sve.Values.Take(Size)];

    /// <summary>Every v_l at a frequency inside the cut-off.</summary>
    public ImmutableArray<double> V(double omega) =>
        [.. ((IrExpansion)Functions).AtEnergy(Beta * Require.Between(omega, -OmegaMax, OmegaMax)).Select(v => Math.Sqrt(Beta) * v)];

    /// <inheritdoc/>
    public override Ir<TOther> WithStatistic<TOther>() => new(Points, OmegaMax, Epsilon);

    /// <inheritdoc/>
    public override string ToString() => Described($"omegaMax {OmegaMax}, epsilon {Epsilon}");

    internal override Basis<TStatistic> With(SparsePoints points) => new Ir<TStatistic>(points, OmegaMax, Epsilon);

    private protected override bool HasFunctionsOf(Basis<TStatistic> other) =>
        other is Ir<TStatistic> ir && (OmegaMax, Epsilon) == (ir.OmegaMax, ir.Epsilon);
}
