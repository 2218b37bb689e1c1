namespace Gf.Typed.Numerics;

/// <summary>The values and the Fourier integrals of P_0, P_1, ... on [-1, 1].</summary>
internal static class LegendrePolynomials
{
    /// <summary>P_l(1 - distance), by a recurrence of differences that keeps its digits next to the end.</summary>
    [MethodImpl(Simd.Hot)]
    public static void FromEnd(double distance, Span<double> values)
    {
        double value = 1,
            difference = 0;
        for (int l = 0; l < values.Length; l++)
        {
            values[l] = value;
            difference = (l * difference - (2 * l + 1) * distance * value) * (1.0 / (l + 1));
            value += difference;
        }
    }

    /// <summary>P_l(2t - 1) for t in [0, 1].</summary>
    public static void OnUnitInterval(double t, Span<double> values)
    {
        FromEnd(2 * Math.Min(t, 1 - t), values);
        for (int l = 1; t < 0.5 && l < values.Length; l += 2)
            values[l] = -values[l];
    }

    /// <summary>The integrals of exp(i pi k t) P_l over [start, start + width], where P_l is stretched to that interval.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Fourier(double k, double start, double width, Span<Complex> integrals)
    {
        Span<double> bessel = integrals.Length <= 128 ? stackalloc double[integrals.Length] : new double[integrals.Length];
        SphericalBessel(Math.Abs(k) * width / 2, bessel);
        (double sine, double cosine) = double.SinCosPi(k * (start + width / 2));
        (double re, double im, int sign) = (width * cosine, width * sine, k < 0 ? -1 : 1);
        for (int l = 0; l < integrals.Length; l++, (re, im) = (-sign * im, sign * re))
            integrals[l] = new(re * bessel[l], im * bessel[l]);
    }

    /// <summary>
    /// j_l(pi y) for y >= 0. Up to l = pi y the recurrence is stable upwards; above, the ratios of neighbours follow from
    /// a continued fraction.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static void SphericalBessel(double y, Span<double> j)
    {
        double x = Math.PI * y,
            reciprocal = 1 / x;
        int turn = (int)Math.Min(x, j.Length - 1);
        (double sine, double cosine) = double.SinCosPi(y);
        j[0] = x == 0 ? 1 : sine * reciprocal;
        for (int l = 1; l <= turn; l++)
            j[l] = (2 * l - 1) * reciprocal * j[l - 1] - (l == 1 ? cosine * reciprocal : j[l - 2]);
        if (turn == j.Length - 1)
            return;

        double ratio = 0;
        for (int l = j.Length + 6 + (int)(8 * Math.Cbrt(x)); l > turn; l--)
        {
            ratio = x / (2 * l + 1 - x * ratio);
            if (l < j.Length)
                j[l] = ratio;
        }
        for (int l = turn + 1; l < j.Length; l++)
            j[l] = Math.Abs(j[l - 1]) < 1e-100 ? 0 : j[l] * j[l - 1];
    }
}
