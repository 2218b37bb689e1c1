namespace Gf.Typed.Tests;

/// <summary>Assertions that a difference is within an absolute tolerance, which print it when it is not.</summary>
internal static class Near
{
    public static void Zero(double deviation, double tolerance) => Assert.InRange(Math.Abs(deviation), 0, tolerance);

    public static void Equal(Complex expected, Complex actual, double tolerance) =>
        Assert.True((expected - actual).Magnitude <= tolerance, $"Expected {expected} within {tolerance}, found {actual}.");

    public static void Equal(Matrix expected, Matrix actual, double tolerance) => Zero((expected - actual).MaxNorm(), tolerance);

    public static void Equal<TMesh>(Gf<TMesh> expected, Gf<TMesh> actual, double tolerance)
        where TMesh : IMesh => Zero((expected - actual).MaxNorm(), tolerance);
}
