namespace Gf.Typed.Numerics;

/// <summary>A real number of about 32 digits: the unevaluated sum of two doubles, with |Low| at most half an ulp of High.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly record struct DoubleDouble(double High, double Low)
{
    [MethodImpl(Simd.Inline)]
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    [MethodImpl(Simd.Inline)]
    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    [MethodImpl(Simd.Inline)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble high = ExactSum(a.High, b.High),
            low = ExactSum(a.Low, b.Low);
        DoubleDouble partial = Normalised(high.High, high.Low + low.High);
        return Normalised(partial.High, partial.Low + low.Low);
    }

    [MethodImpl(Simd.Inline)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    [MethodImpl(Simd.Inline)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        return Normalised(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + (a.High * b.Low + a.Low * b.High));
    }

    [MethodImpl(Simd.Inline)]
    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        double remainder = Math.FusedMultiplyAdd(-quotient, b.High, a.High) + Math.FusedMultiplyAdd(-quotient, b.Low, a.Low);
        return Normalised(quotient, remainder / b.High);
    }

    /// <summary>One Newton step from the double root.</summary>
    public static DoubleDouble Sqrt(DoubleDouble a)
    {
        double root = Math.Sqrt(a.High);
        return root == 0 ? default : Normalised(root, (Math.FusedMultiplyAdd(-root, root, a.High) + a.Low) / (2 * root));
    }

    /// <summary>Knuth's sum without rounding error.</summary>
    [MethodImpl(Simd.Inline)]
    private static DoubleDouble ExactSum(double a, double b)
    {
        double sum = a + b,
            share = sum - a;
        return new(sum, a - (sum - share) + (b - share));
    }

    [MethodImpl(Simd.Inline)]
    private static DoubleDouble Normalised(double large, double small)
    {
        double sum = large + small;
        return new(sum, small - (sum - large));
    }
}
