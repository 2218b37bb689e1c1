using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>What lets one algorithm serve <see cref="double"/> and <see cref="Complex"/>. The JIT removes the type tests.</summary>
internal static class Scalar
{
    [MethodImpl(Simd.Inline)]
    public static bool IsComplex<T>() => typeof(T) == typeof(Complex);

    [MethodImpl(Simd.Inline)]
    public static T Conjugate<T>(T x)
        where T : unmanaged => IsComplex<T>() ? (T)(object)Complex.Conjugate((Complex)(object)x) : x;

    [MethodImpl(Simd.Inline)]
    public static double Real<T>(T x)
        where T : unmanaged => IsComplex<T>() ? ((Complex)(object)x).Real : (double)(object)x;

    [MethodImpl(Simd.Inline)]
    public static double Abs<T>(T x)
        where T : unmanaged => IsComplex<T>() ? ((Complex)(object)x).Magnitude : Math.Abs((double)(object)x);

    /// <summary>|Re x| + |Im x|, which is enough to compare sizes.</summary>
    [MethodImpl(Simd.Inline)]
    public static double RoughAbs<T>(T x)
        where T : unmanaged => Math.Abs(Real(x)) + (IsComplex<T>() ? Math.Abs(((Complex)(object)x).Imaginary) : 0);

    [MethodImpl(Simd.Inline)]
    public static Complex Widened<T>(T x)
        where T : unmanaged => IsComplex<T>() ? (Complex)(object)x : new((double)(object)x, 0);

    /// <summary>For a real type, the real part.</summary>
    [MethodImpl(Simd.Inline)]
    public static T Narrowed<T>(Complex z)
        where T : unmanaged => IsComplex<T>() ? (T)(object)z : (T)(object)z.Real;

    [MethodImpl(Simd.Inline)]
    public static T Times<T>(T x, double factor)
        where T : unmanaged => IsComplex<T>() ? (T)(object)((Complex)(object)x * factor) : (T)(object)((double)(object)x * factor);

    [MethodImpl(Simd.Inline)]
    public static T From<T>(double x)
        where T : unmanaged, INumberBase<T> => IsComplex<T>() ? (T)(object)new Complex(x, 0) : (T)(object)x;
}
