using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>A writable, row-major view of real or complex numbers. It never leaves the library.</summary>
internal readonly record struct Dense<T>(T[] Data, int Offset, int Rows, int Columns, int Stride)
    where T : unmanaged, INumberBase<T>
{
    public Dense(int rows, int columns)
        : this(new T[checked(rows * columns)], rows, columns) { }

    public Dense(T[] data, int rows, int columns)
        : this(data, 0, rows, columns, columns) { }

    public ref T this[int row, int column] => ref Data[Offset + row * Stride + column];

    public static Dense<T> Identity(int size)
    {
        var identity = new Dense<T>(size, size);
        for (int i = 0; i < size; i++)
            identity[i, i] = T.One;
        return identity;
    }

    [MethodImpl(Simd.Inline)]
    public Span<T> Row(int row) => Data.AsSpan(Offset + row * Stride, Columns);

    public Dense<T> Part(int row, int column, int rows, int columns) => new(Data, Offset + row * Stride + column, rows, columns, Stride);

    public Dense<T> RowRange(int row, int rows) => Part(row, 0, rows, Columns);

    public Dense<T> ColumnRange(int column, int columns) => Part(0, column, Rows, columns);

    /// <summary>Sets every element to zero, and returns the view.</summary>
    [MethodImpl(Simd.Hot)]
    public Dense<T> Cleared()
    {
        if ((long)Rows * Columns > 1 << 20 && Rows > 1)
            ClearOnThreads(this);
        else if (Stride == Columns)
            Data.AsSpan(Offset, Rows * Columns).Clear();
        else
            for (int i = 0; i < Rows; i++)
                Row(i).Clear();
        return this;

        // The first touch of new pages costs more than the zeros, and is shared too.
        static void ClearOnThreads(Dense<T> whole) =>
            Threads.ForRanges(whole.Rows, Math.Max(1, (1 << 20) / whole.Columns), whole.Columns, (start, count) =>
                whole.RowRange(start, count).Cleared()
            );
    }

    /// <summary>Fills the upper triangle with the adjoint of the lower one, and returns the view.</summary>
    [MethodImpl(Simd.Hot)]
    public Dense<T> Mirrored()
    {
        for (int i = 1; i < Rows; i++)
        {
            Span<T> row = Row(i);
            for (int j = 0; j < i; j++)
                this[j, i] = Scalar.Conjugate(row[j]);
        }
        return this;
    }

    /// <summary>Adds a multiple of a matrix of the same shape, and returns the view.</summary>
    public Dense<T> Add(double factor, Dense<T> other)
    {
        for (int i = 0; i < Rows; i++)
            Vectors.AddScaled<T>(Scalar.From<T>(factor), other.Row(i), Row(i));
        return this;
    }

    public void CopyTo(Dense<T> target)
    {
        for (int i = 0; i < Rows; i++)
            Row(i).CopyTo(target.Row(i));
    }

    public Dense<T> Copy()
    {
        var copy = new Dense<T>(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    public Dense<T> Adjoint() => AdjointIn(new(Columns, Rows));

    /// <summary>Fills a matrix with the adjoint, and returns that.</summary>
    [MethodImpl(Simd.Hot)]
    public Dense<T> AdjointIn(Dense<T> adjoint)
    {
        for (int i = 0; i < Rows; i++)
        {
            Span<T> row = Row(i);
            for (int j = 0; j < row.Length; j++)
                adjoint[j, i] = Scalar.Conjugate(row[j]);
        }
        return adjoint;
    }

    [MethodImpl(Simd.Hot)]
    public void TransposeTo(Dense<T> target)
    {
        for (int i = 0; i < Rows; i++)
        {
            Span<T> row = Row(i);
            for (int j = 0; j < row.Length; j++)
                target[j, i] = row[j];
        }
    }

    public Dense<T> Transposed() => TransposedIn(new(LargeArray.Uninitialised<T>(checked(Rows * Columns)), Columns, Rows));

    /// <summary>Fills a matrix with the transpose, on threads, and returns that.</summary>
    public Dense<T> TransposedIn(Dense<T> transposed)
    {
        Dense<T> whole = this;
        Threads.ForRanges(Columns, 32, 8.0 * Rows, (start, count) =>
            whole.ColumnRange(start, count).TransposeTo(transposed.RowRange(start, count))
        );
        return transposed;
    }

    /// <summary>A copy of these rows, in this order.</summary>
    public Dense<T> Picked(IReadOnlyList<int> rows)
    {
        var picked = new Dense<T>(rows.Count, Columns);
        for (int i = 0; i < rows.Count; i++)
            Row(rows[i]).CopyTo(picked.Row(i));
        return picked;
    }

    public void SwapRows(int first, int second)
    {
        Span<T> a = Row(first),
            b = Row(second);
        for (int j = 0; j < a.Length; j++)
            (a[j], b[j]) = (b[j], a[j]);
    }

    /// <summary>The product with a column vector.</summary>
    [MethodImpl(Simd.Hot)]
    public T[] Times(ReadOnlySpan<T> vector)
    {
        var product = new T[Rows];
        for (int i = 0; i < Rows; i++)
            product[i] = Vectors.Dot<T>(Row(i), vector);
        return product;
    }

    /// <summary>The sum of the rows, each times its coefficient.</summary>
    [MethodImpl(Simd.Hot)]
    public T[] CombineRows(ReadOnlySpan<T> coefficients)
    {
        var sum = new T[Columns];
        for (int i = 0; i < Rows; i++)
            Vectors.AddScaled<T>(coefficients[i], Row(i), sum);
        return sum;
    }
}
