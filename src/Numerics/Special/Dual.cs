using System.Runtime.Intrinsics;

namespace Gf.Typed.Numerics;

/// <summary>A number with its derivatives by up to four variables, so that a formula is written once and gives its own gradient.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly struct Dual(double value, Vector256<double> gradient)
{
    public double Value { get; } = value;

    public Vector256<double> Gradient { get; } = gradient;

    [MethodImpl(Simd.Inline)]
    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Gradient + b.Gradient);

    [MethodImpl(Simd.Inline)]
    public static Dual operator +(double a, Dual b) => new(a + b.Value, b.Gradient);

    [MethodImpl(Simd.Inline)]
    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.Gradient - b.Gradient);

    [MethodImpl(Simd.Inline)]
    public static Dual operator -(double a, Dual b) => new(a - b.Value, -b.Gradient);

    [MethodImpl(Simd.Inline)]
    public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, a.Gradient * b.Value + b.Gradient * a.Value);

    [MethodImpl(Simd.Inline)]
    public static Dual operator *(double a, Dual b) => new(a * b.Value, b.Gradient * a);

    [MethodImpl(Simd.Inline)]
    public static Dual operator /(Dual a, Dual b) => a * (1 / b);

    [MethodImpl(Simd.Inline)]
    public static Dual operator /(double a, Dual b) => new(a / b.Value, b.Gradient * (-a / (b.Value * b.Value)));

    [MethodImpl(Simd.Inline)]
    public static Dual Variable(int index, double value) =>
        new(value, Vector256.Equals(Vector256<double>.Indices, Vector256.Create((double)index)) & Vector256<double>.One);

    [MethodImpl(Simd.Inline)]
    public static Dual Sqrt(Dual x) => Root(x, Math.Sqrt(x.Value), 0.5);

    [MethodImpl(Simd.Inline)]
    public static Dual Cbrt(Dual x) => Root(x, Math.Cbrt(x.Value), 1.0 / 3);

    [MethodImpl(Simd.Inline)]
    public static Dual Log(Dual x) => new(Math.Log(x.Value), x.Gradient * (1 / x.Value));

    [MethodImpl(Simd.Inline)]
    public static Dual Atan(Dual x) => new(Math.Atan(x.Value), x.Gradient * (1 / (1 + x.Value * x.Value)));

    [MethodImpl(Simd.Inline)]
    public static Dual Exp(Dual x)
    {
        double value = Math.Exp(x.Value);
        return new(value, x.Gradient * value);
    }

    [MethodImpl(Simd.Inline)]
    private static Dual Root(Dual x, double root, double power) => new(root, x.Gradient * (power * root / x.Value));
}
