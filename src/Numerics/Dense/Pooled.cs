using System.Buffers;

namespace Gf.Typed.Numerics;

/// <summary>A real matrix of working memory from the pool, not cleared. It starts on a cache line, unless the collector moves it.</summary>
internal readonly struct Pooled(int rows, int columns) : IDisposable
{
    public Dense<double> View { get; } = LargeArray.Aligned(ArrayPool<double>.Shared.Rent(checked(rows * columns + Simd.MostLanes)), rows, columns, columns);

    /// <summary>The same memory in another shape that is no larger.</summary>
    public Dense<double> As(int rows, int columns) => new(View.Data, View.Offset, rows, columns, columns);

    public void Dispose() => ArrayPool<double>.Shared.Return(View.Data);
}
