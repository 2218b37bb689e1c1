namespace Gf.Typed.Numerics;

/// <summary>
/// A SIMD register of doubles. A kernel is written once against this interface, and the JIT compiles it for the width
/// that <see cref="Simd"/> picks.
/// </summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    /// <summary>Whether the processor has 32 such registers rather than 16.</summary>
    static abstract bool HasManyRegisters { get; }

    static abstract TSelf Load(double* source);

    static abstract TSelf All(double value);

    /// <summary>The two values in turn: one complex number in every pair of lanes.</summary>
    static abstract TSelf Pairs(double even, double odd);

    /// <summary>a b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>a b + c with one rounding on every processor, even where that is slow.</summary>
    static abstract TSelf FusedMultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>The larger of two numbers that are not NaN.</summary>
    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Sqrt(TSelf a);

    /// <summary>Slow where a lane is beyond 700 in size.</summary>
    static abstract TSelf Exp(TSelf a);

    static abstract TSelf GreaterThan(TSelf a, TSelf b);

    static abstract TSelf Select(TSelf mask, TSelf whenSet, TSelf otherwise);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    void Store(double* target);

    /// <summary>Exchanges the real and imaginary part of every complex number.</summary>
    TSelf SwapPairs();

    bool AnySet();

    double Sum();
}
