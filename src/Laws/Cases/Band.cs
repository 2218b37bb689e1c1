namespace Gf.Typed.Laws;

/// <summary>The input of a model lattice: one band of unknown shape.</summary>
/// <param name="HalfBandwidth">Its half width D, positive.</param>
/// <param name="Centre">The energy that it is shifted by.</param>
public sealed record Band(double HalfBandwidth, double Centre = 0) : ICase<Band>
{
    /// <inheritdoc/>
    public int Orbitals => 1;

    /// <summary>A lattice that is not bipartite can have its whole width on one side.</summary>
    public double Reach => 2 * HalfBandwidth + Math.Abs(Centre);

    /// <inheritdoc/>
    public Band InBasis(Matrix u) => this;

    /// <inheritdoc/>
    public Band Shifted(double energy) => this with { Centre = Centre + energy };

    /// <inheritdoc/>
    public Band Scaled(double factor) => new(factor * HalfBandwidth, factor * Centre);

    /// <summary>The half width, and the centre if there is one.</summary>
    public override string ToString() =>
        Invariant($"half bandwidth {HalfBandwidth:G6}") + (Centre == 0 ? "" : Invariant($" around {Centre:G6}"));
}
