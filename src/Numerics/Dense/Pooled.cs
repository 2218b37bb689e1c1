using System.Buffers;

namespace Gf.Typed.Numerics;

/// <summary>A real matrix of working memory from the pool, not cleared. It starts on a cache line, unless the collector moves it.</summary>
internal readonly struct Pooled : IDisposable
{
    public unsafe Pooled(int rows, int columns)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(checked(rows * columns + Simd.MostLanes));
        fixed (double* start = rented)
            View = new(rented, (int)(-(nint)start & 63) / sizeof(double), rows, columns, columns);
    }

    public Dense<double> View { get; }

    /// <summary>The same memory in another shape that is no larger.</summary>
    public Dense<double> As(int rows, int columns) => new(View.Data, View.Offset, rows, columns, columns);

    public void Dispose() => ArrayPool<double>.Shared.Return(View.Data);
}
