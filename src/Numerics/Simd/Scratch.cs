using System.Buffers;

namespace Gf.Typed.Numerics;

/// <summary>Pooled working memory of a kernel, aligned to a cache line and not cleared.</summary>
internal readonly unsafe ref struct Scratch
{
    private readonly double[] rented;
    private readonly GCHandle pin;

    public Scratch(int doubles)
    {
        rented = ArrayPool<double>.Shared.Rent(doubles + Simd.MostLanes);
        pin = GCHandle.Alloc(rented, GCHandleType.Pinned);
        Start = (double*)((pin.AddrOfPinnedObject() + 63) & ~(nint)63);
    }

    public double* Start { get; }

    public void Dispose()
    {
        pin.Free();
        ArrayPool<double>.Shared.Return(rented);
    }
}
