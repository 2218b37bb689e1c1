using System.Buffers;

namespace Gf.Typed.Numerics;

/// <summary>Matrices of working memory that go back to the pool together. For small ones, new pages would cost more than the arithmetic. One thread takes them.</summary>
internal sealed class Loan : IDisposable
{
    /// <summary>The pool rounds up to a power of two and keeps what it gets back, which is too dear for more numbers than this.</summary>
    private const int Largest = 1 << 20;

    private readonly List<Complex[]> lent = [];
    private readonly List<double[]> lentReal = [];

    /// <summary>Not cleared.</summary>
    public Dense<Complex> Take(int rows, int columns)
    {
        int count = checked(rows * columns);
        if (count > Largest)
            return new(LargeArray.Uninitialised<Complex>(count), rows, columns);
        lent.Add(ArrayPool<Complex>.Shared.Rent(count));
        return new(lent[^1], rows, columns);
    }

    /// <summary>Not cleared, and laid out as by <see cref="LargeArray.Aligned(int, int)"/>.</summary>
    public Dense<double> Aligned(int rows, int columns)
    {
        if ((long)rows * Simd.Padded(columns) > Largest)
            return LargeArray.Aligned(rows, columns);
        lentReal.Add(ArrayPool<double>.Shared.Rent(rows * Simd.Padded(columns) + Simd.MostLanes));
        return LargeArray.Aligned(lentReal[^1], rows, columns, Simd.Padded(columns));
    }

    public Dense<Complex> Times(Dense<Complex> a, Dense<Complex> b)
    {
        Dense<Complex> product = Take(a.Rows, b.Columns).Cleared();
        Product.Accumulate(1, a, b, product);
        return product;
    }

    public void Dispose()
    {
        foreach (Complex[] array in lent)
            ArrayPool<Complex>.Shared.Return(array);
        foreach (double[] array in lentReal)
            ArrayPool<double>.Shared.Return(array);
        lent.Clear();
        lentReal.Clear();
    }
}
