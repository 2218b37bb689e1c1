namespace Gf.Typed.Numerics;

/// <summary>Elementary functions that keep their digits where the framework's do not.</summary>
internal static class Elementary
{
    /// <summary>ln(1 + x). The quotient undoes the rounding of 1 + x.</summary>
    public static double LogOnePlus(double x) => 1 + x is var sum && sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));

    /// <summary>exp(z) - 1.</summary>
    public static Complex ExpMinusOne(Complex z) =>
        Math.Abs(z.Real) < 1 ? 2 * Complex.Exp(z / 2) * HyperbolicSine(z / 2) : Complex.Exp(z) - 1;

    /// <summary>exp(i pi x).</summary>
    public static Complex Turn(double x)
    {
        (double sine, double cosine) = double.SinCosPi(x);
        return new(cosine, sine);
    }

    private static Complex HyperbolicSine(Complex z) =>
        new(Math.Sinh(z.Real) * Math.Cos(z.Imaginary), Math.Cosh(z.Real) * Math.Sin(z.Imaginary));
}
