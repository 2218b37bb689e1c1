namespace Gf.Typed.Numerics;

/// <summary>
/// Random numbers for hot loops, with a stream for each seed and index (Steele, Lea and Flood, OOPSLA 2014). It is a mutable
/// struct, to be kept in a field.
/// </summary>
internal struct SplitMix(int seed, int stream)
{
    private ulong state = Mixed(((ulong)(uint)seed << 32) | (uint)stream);

    /// <summary>Uniform in (0, 1).</summary>
    [MethodImpl(Simd.Inline)]
    public double Next() => ((long)(Mixed(state += 0x9E3779B97F4A7C15) >> 12) + 0.5) * (1.0 / (1L << 52));

    [MethodImpl(Simd.Inline)]
    public double Between(double low, double high) => low + (high - low) * Next();

    [MethodImpl(Simd.Inline)]
    public int Below(int count) => (int)((Mixed(state += 0x9E3779B97F4A7C15) >> 32) * (ulong)count >> 32);

    /// <summary>A bijection in which every bit of the result depends on every bit of the argument.</summary>
    [MethodImpl(Simd.Inline)]
    public static ulong Mixed(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
