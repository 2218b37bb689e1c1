namespace Gf.Typed.Numerics;

/// <summary>Gauss' mean M(a, b), and with it the complete elliptic integral K(k) = pi / (2 M(1, sqrt(1 - k^2))).</summary>
internal static class ArithmeticGeometricMean
{
    /// <summary>Numbers 300 decades apart need 11.</summary>
    private const int MostSteps = 16;

    /// <summary>
    /// 1 / M(a, b), with each geometric mean taken on the side of the arithmetic one. That is analytic unless a / b is
    /// negative, and well conditioned while the angle between the two is not close to that.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static ComplexLanes<TLanes> Reciprocal<TLanes>(ComplexLanes<TLanes> a, ComplexLanes<TLanes> b)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        ComplexLanes<TLanes> mean = 0.5 * (a + b);
        for (int step = 0; step < MostSteps; step++)
        {
            if (!TLanes.GreaterThan((a - mean).NormSquared(), TLanes.All(4e-4) * mean.NormSquared()).AnySet())
                break;
            ComplexLanes<TLanes> root = (a * b).EitherRoot();
            (a, b) = (mean, ComplexLanes<TLanes>.Select(TLanes.GreaterThan(default, root.Dot(mean)), -root, root));
            mean = 0.5 * (a + b);
        }

        // The series of 1 / M(1 + x, 1 - x) is exact to rounding for |x| < 0.02, and saves three square roots.
        ComplexLanes<TLanes> inverse = mean.Reciprocal(),
            x = (a - mean) * inverse,
            s = x * x;
        return inverse * (s * (s * (s * (1225.0 / 16384 * s + 25.0 / 256) + 9.0 / 64) + 0.25) + 1);
    }
}
