namespace Gf.Typed.Laws;

/// <summary>Poles on dense meshes that resolve them, of any size beyond that: the input of a transform.</summary>
/// <param name="Poles">The function.</param>
/// <param name="Extra">The number of points beyond the default meshes of the poles.</param>
/// <param name="PositiveOnly">Whether negative frequencies are left out.</param>
public sealed record Sampled(PoleSum Poles, int Extra = 0, bool PositiveOnly = false) : ICase<Sampled>
{
    /// <inheritdoc/>
    public int Orbitals => Poles.Orbitals;

    /// <inheritdoc/>
    public double Reach => Poles.Reach;

    /// <summary>The values on the frequency mesh.</summary>
    public Gf<Matsubara<TStatistic>> OnFrequencies<TStatistic>()
        where TStatistic : struct, IStatistic => Poles.OnFrequencies<TStatistic>(Poles.EnoughFrequencies + Extra, PositiveOnly);

    /// <summary>The values on the time mesh.</summary>
    public Gf<ImaginaryTime<TStatistic>> OnTimes<TStatistic>()
        where TStatistic : struct, IStatistic => Poles.OnTimes<TStatistic>(4 * Poles.EnoughFrequencies + 1 + Extra);

    /// <inheritdoc/>
    public Sampled InBasis(Matrix u) => this with { Poles = Poles.InBasis(u) };

    /// <inheritdoc/>
    public Sampled Shifted(double energy) => this with { Poles = Poles.Shifted(energy) };

    /// <inheritdoc/>
    public Sampled Scaled(double factor) => this with { Poles = Poles.Scaled(factor) };

    /// <summary>The poles, and how the meshes differ from their defaults.</summary>
    public override string ToString() =>
        Poles + (Extra == 0 ? "" : $", {Extra} more than the default points") + (PositiveOnly ? ", positive frequencies only" : "");
}
