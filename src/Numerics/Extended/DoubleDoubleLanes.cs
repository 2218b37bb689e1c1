namespace Gf.Typed.Numerics;

/// <summary>One <see cref="DoubleDouble"/> a lane. A sum is exact to 32 digits of its terms, not of the result.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly struct DoubleDoubleLanes<TLanes>(TLanes high, TLanes low)
    where TLanes : unmanaged, ILanes<TLanes>
{
    public readonly TLanes High = high;
    public readonly TLanes Low = low;

    [MethodImpl(Simd.Inline)]
    public static DoubleDoubleLanes<TLanes> All(DoubleDouble value) => new(TLanes.All(value.High), TLanes.All(value.Low));

    [MethodImpl(Simd.Inline)]
    public static DoubleDoubleLanes<TLanes> operator +(DoubleDoubleLanes<TLanes> a, DoubleDoubleLanes<TLanes> b)
    {
        TLanes sum = a.High + b.High,
            share = sum - a.High,
            rest = a.High - (sum - share) + (b.High - share) + (a.Low + b.Low),
            rounded = sum + rest;
        return new(rounded, rest - (rounded - sum));
    }

    /// <summary>The low part may exceed half an ulp of the high one; the next sum restores that.</summary>
    [MethodImpl(Simd.Inline)]
    public static DoubleDoubleLanes<TLanes> operator *(DoubleDoubleLanes<TLanes> a, DoubleDoubleLanes<TLanes> b)
    {
        TLanes product = a.High * b.High;
        return new(
            product,
            TLanes.MultiplyAdd(a.Low, b.High, TLanes.MultiplyAdd(a.High, b.Low, TLanes.FusedMultiplyAdd(a.High, b.High, -product)))
        );
    }
}
