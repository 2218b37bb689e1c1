namespace Gf.Typed;

/// <summary>The check of a tolerance, for which infinity means that anything goes.</summary>
internal static class Tolerances
{
    public static double? Given(double? tolerance) =>
        tolerance is null or double.PositiveInfinity ? tolerance : Require.NonNegative(tolerance.Value, nameof(tolerance));
}
