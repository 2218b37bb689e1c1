namespace Gf.Typed;

/// <summary>
/// A time as tau / beta in the first half of the interval, and as (tau - beta) / beta in the second, where -0 is the end.
/// A basis varies on the scale 1 / cutoff at both ends, and tau / beta itself would lose that many digits at the second.
/// </summary>
internal static class Fraction
{
    public static double Of(double tau, double beta) => tau <= beta / 2 ? Math.Abs(tau / beta) : -((beta - tau) / beta);

    public static double Time(double fraction, double beta) => double.IsNegative(fraction) ? beta + beta * fraction : beta * fraction;

    /// <summary>Times of the first half with their mirror images, all rising; the middle appears once.</summary>
    public static double[] Mirrored(IEnumerable<double> firstHalf)
    {
        double[] half = [.. firstHalf.Order()];
        return [.. half, .. half.Where(t => t < 0.5).Select(t => -t).Reverse()];
    }
}
