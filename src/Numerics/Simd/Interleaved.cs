namespace Gf.Typed.Numerics;

/// <summary>Arithmetic on registers that hold complex numbers as they lie in memory: re, im, re, im.</summary>
internal static class Interleaved
{
    /// <summary>i x.</summary>
    [MethodImpl(Simd.Inline)]
    public static TLanes TimesI<TLanes>(TLanes x)
        where TLanes : unmanaged, ILanes<TLanes> => x.SwapPairs() * TLanes.Pairs(-1, 1);

    /// <summary>(re + i im) x.</summary>
    [MethodImpl(Simd.Inline)]
    public static TLanes Times<TLanes>(TLanes x, double re, double im)
        where TLanes : unmanaged, ILanes<TLanes> => TLanes.MultiplyAdd(x, TLanes.All(re), TimesI(x) * TLanes.All(im));
}
