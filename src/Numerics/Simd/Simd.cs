using System.Runtime.Intrinsics.X86;

namespace Gf.Typed.Numerics;

/// <summary>A computation with its arguments, waiting for a vector width.</summary>
internal interface IKernel
{
    void Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>;
}

/// <summary>The one place that chooses the vector width.</summary>
internal static class Simd
{
    /// <summary>
    /// For the methods that hold hot loops. They are optimised from the first call, since a command runs only once. They
    /// are not inlined, because inside a caller the JIT runs out of budget and leaves each lane operation a call.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The most lanes of any width. Buffers padded to a multiple of this suit every path.</summary>
    public const int MostLanes = 8;

    public static int Lanes =>
        Avx512F.IsSupported ? 8
        : Avx2.IsSupported ? 4
        : 2;

    public static int Padded(int count) => (count + MostLanes - 1) / MostLanes * MostLanes;

    [MethodImpl(Inline)]
    public static void Run<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel => Run(kernel, MostLanes);

    /// <summary>Runs with the widest register that holds no more than <paramref name="doubles"/> values (at least two).</summary>
    [MethodImpl(Inline)]
    public static void Run<TKernel>(TKernel kernel, int doubles)
        where TKernel : struct, IKernel
    {
        if (Avx512F.IsSupported && doubles >= 8)
            kernel.Run<Lanes512>();
        else if (Avx2.IsSupported && doubles >= 4)
            kernel.Run<Lanes256>();
        else
            kernel.Run<Lanes128>();
    }
}
