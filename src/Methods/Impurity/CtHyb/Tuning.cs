using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>What a chain learns while it warms up, and then keeps fixed.</summary>
/// <param name="CycleLength">The moves between two measurements.</param>
/// <param name="Reach">Twice the typical distance of the two ends of a new line, as a part of beta.</param>
/// <param name="OneWorm">eta_1.</param>
/// <param name="TwoWorms">eta_2.</param>
internal readonly record struct Tuning(int CycleLength, double Reach, double OneWorm, double TwoWorms)
{
    /// <summary>The odds of diagrams with some number of worms against those with none.</summary>
    public const double WormOdds = 1;

    /// <summary>The part of all distances that is drawn evenly from the whole of beta.</summary>
    private const double Far = 0.25;

    public static Tuning First(Diagrams diagrams)
    {
        double eta = 4 * WormOdds / (diagrams.Flavours * Math.Pow(diagrams.Problem.Beta, 2));
        return new(20 * diagrams.Flavours, 0.1, eta, 2 * eta * eta / WormOdds);
    }

    /// <summary>A distance in ticks, from a number that is uniform in (0, 1). Its density falls as 1 / (distance + reach)^2.</summary>
    [MethodImpl(Simd.Inline)]
    public long Distance(double uniform)
    {
        double near = (uniform - Far) * (1 / (1 - Far));
        return Math.Clamp(
            (long)((uniform < Far ? uniform * (1 / Far) : Reach * near / (1 + Reach - near)) * Vertex.Period),
            1,
            Vertex.Period - 1
        );
    }

    /// <summary>In units of 1 / beta.</summary>
    [MethodImpl(Simd.Inline)]
    public double Density(long distance)
    {
        double x = distance * (1.0 / Vertex.Period) + Reach;
        return Far + (1 - Far) * Reach * (1 + Reach) / (x * x);
    }
}
