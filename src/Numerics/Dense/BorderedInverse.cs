using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>
/// The inverse M of a square matrix D that gains, loses and changes rows and columns, each at a cost of order n^2. A ratio is
/// det D' / det D, and the matching update must follow it directly. Nothing is allocated until the capacity is passed.
/// </summary>
internal sealed unsafe class BorderedInverse<T>
    where T : unmanaged, INumberBase<T>
{
    // All are zero beyond the size, so that whole registers can be read.
    private T[] inverse = [],
        left = [],
        right = [],
        row = [],
        column = [];
    private int[] swaps = [];
    private int stride;

    public BorderedInverse() => Reserve(16);

    public int Size { get; private set; }

    /// <summary>To be filled with the row that D is to get.</summary>
    public Span<T> NewRow => row.AsSpan(0, Size);

    /// <summary>To be filled with the column that D is to get.</summary>
    public Span<T> NewColumn => column.AsSpan(0, Size);

    /// <summary>The element of M for a column and a row of D.</summary>
    public ref T this[int i, int j]
    {
        [MethodImpl(Simd.Inline)]
        get => ref inverse[i * stride + j];
    }

    [MethodImpl(Simd.Inline)]
    public Span<T> Row(int i) => inverse.AsSpan(i * stride, Size);

    /// <summary>Makes room for D, which is then written through the indexer and inverted by <see cref="Invert"/>.</summary>
    public void Reset(int size)
    {
        inverse.AsSpan(0, Size * stride).Clear();
        Size = 0;
        Reserve(size + 1);
        Size = size;
    }

    public void CopyFrom(BorderedInverse<T> other)
    {
        Reset(other.Size);
        for (int i = 0; i < Size; i++)
            other.Row(i).CopyTo(Row(i));
    }

    /// <summary>Gauss-Jordan with partial pivoting. Returns the determinant, whose phase is zero for a singular matrix.</summary>
    [MethodImpl(Simd.Hot)]
    public (T Phase, double LogModulus) Invert()
    {
        (T phase, double modulus, double logarithm, int n) = (T.One, 1, 0, Size);
        for (int k = 0; k < n; k++)
        {
            (double largest, int best) = (0, k);
            for (int i = k; i < n; i++)
                if (Scalar.RoughAbs(this[i, k]) is var size && size > largest)
                    (largest, best) = (size, i);
            if (!(largest > 1e-290))
                return (T.Zero, double.NegativeInfinity);
            if ((swaps[k] = best) != k)
                for (int j = 0; j < n; j++)
                    (this[k, j], this[best, j]) = (this[best, j], this[k, j]);

            (T pivot, T reciprocal) = (this[k, k], T.One / this[k, k]);
            largest = Scalar.Abs(pivot);
            phase *= pivot * Scalar.From<T>((best == k ? 1 : -1) / largest);
            if ((modulus *= largest) is < 1e-10 or > 1e10)
                (logarithm, modulus) = (logarithm + Math.Log(modulus), 1);
            this[k, k] = T.One;
            for (int j = 0; j < n; j++)
                left[j] = this[k, j] *= reciprocal;
            for (int i = 0; i < n; i++)
                (right[i], this[i, k]) = i == k ? (T.Zero, reciprocal) : (-this[i, k], T.Zero);
            AddOuter();
        }
        for (int k = n - 1; k >= 0; k--)
            for (int i = 0; i < n && swaps[k] != k; i++)
                (this[i, k], this[i, swaps[k]]) = (this[i, swaps[k]], this[i, k]);
        return (phase, logarithm + Math.Log(modulus));
    }

    /// <summary>NewRow M NewColumn. The ratio of a border is its corner less this.</summary>
    [MethodImpl(Simd.Inline)]
    public T Contract()
    {
        CombineRows();
        return ContractAgain();
    }

    /// <summary>The same with the latest row and another column.</summary>
    [MethodImpl(Simd.Inline)]
    public T ContractAgain() => Dot(left, column);

    /// <summary>Adds the new row and column as the last ones.</summary>
    [MethodImpl(Simd.Hot)]
    public void Border(T ratio)
    {
        (T reciprocal, int n) = (T.One / ratio, Size);
        for (int i = 0; i < n; i++)
            right[i] = Dot(Row(i), column) * reciprocal;
        AddOuter();
        for (int i = 0; i < n; i++)
            (this[i, n], this[n, i]) = (-right[i], -left[i] * reciprocal);
        this[n, n] = reciprocal;
        Reserve(++Size + 1);
    }

    /// <summary>Takes column i and row j out of D, for the ratio M_ij up to its sign. The last column and row take their places.</summary>
    [MethodImpl(Simd.Hot)]
    public void Remove(int i, int j)
    {
        (T factor, int last) = (-T.One / this[i, j], Size - 1);
        for (int k = 0; k <= last; k++)
            (left[k], right[k]) = (this[i, k], this[k, j] * factor);
        AddOuter();
        for (int k = 0; k <= last; k++)
            this[i, k] = this[last, k];
        for (int k = 0; k <= last; k++)
            this[k, j] = this[k, last];
        for (int k = 0; k <= last; k++)
            this[last, k] = this[k, last] = T.Zero;
        Size = last;
    }

    [MethodImpl(Simd.Inline)]
    public T RatioOfRow(int j)
    {
        T sum = T.Zero;
        for (int i = 0; i < Size; i++)
            sum += row[i] * this[i, j];
        return sum;
    }

    [MethodImpl(Simd.Inline)]
    public T RatioOfColumn(int i) => Dot(Row(i), column);

    [MethodImpl(Simd.Hot)]
    public void ReplaceRow(int j, T ratio)
    {
        CombineRows();
        left[j] -= T.One;
        T factor = -T.One / ratio;
        for (int i = 0; i < Size; i++)
            right[i] = this[i, j] * factor;
        AddOuter();
    }

    [MethodImpl(Simd.Hot)]
    public void ReplaceColumn(int i, T ratio)
    {
        T factor = -T.One / ratio;
        for (int k = 0; k < Size; k++)
            (left[k], right[k]) = (this[i, k], Dot(Row(k), column) * factor);
        right[i] -= factor;
        AddOuter();
    }

    private int Doubles => Size * (sizeof(T) / sizeof(double));

    [MethodImpl(Simd.Inline)]
    private T Dot(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
    {
        if (Size > 12)
            return Vectors.Dot(x[..Size], y[..Size]);
        T sum = T.Zero;
        for (int i = 0; i < Size; i++)
            sum += x[i] * y[i];
        return sum;
    }

    /// <summary>left = NewRow M.</summary>
    [MethodImpl(Simd.Inline)]
    private void CombineRows() => Run(row, outer: false);

    /// <summary>M += right left.</summary>
    [MethodImpl(Simd.Inline)]
    private void AddOuter()
    {
        for (int j = Size; j % Simd.MostLanes != 0; j++)
            left[j] = T.Zero;
        Run(right, outer: true);
    }

    [MethodImpl(Simd.Inline)]
    private void Run(T[] factors, bool outer)
    {
        fixed (
            T* m = inverse,
                x = factors,
                y = left
        )
            Simd.Run(new RowKernel((double*)m, stride * (sizeof(T) / sizeof(double)), (double*)x, (double*)y, Size, Doubles, outer));
    }

    private void Reserve(int size)
    {
        if (size <= stride)
            return;
        int wider = Simd.Padded(size + size / 2);
        var moved = new T[checked(wider * wider)];
        for (int i = 0; i < Size; i++)
            Row(i).CopyTo(moved.AsSpan(i * wider));
        (inverse, stride, left, right, row, column, swaps) = (
            moved,
            wider,
            new T[wider],
            new T[wider],
            new T[wider],
            new T[wider],
            new int[wider]
        );
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly struct RowKernel(double* m, nint stride, double* x, double* y, int rows, int length, bool outer) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            // Four registers side by side read whole cache lines in a row.
            int j = 0;
            for (int n = TLanes.Count; j + 4 * n <= length; j += 4 * n)
            {
                double* at = m + j;
                TLanes a = outer ? TLanes.Load(y + j) : TLanes.All(0),
                    b = outer ? TLanes.Load(y + j + n) : a,
                    c = outer ? TLanes.Load(y + j + 2 * n) : a,
                    d = outer ? TLanes.Load(y + j + 3 * n) : a;
                for (int i = 0; outer && i < rows; i++, at += stride)
                {
                    Scaled(i, a, TLanes.Load(at)).Store(at);
                    Scaled(i, b, TLanes.Load(at + n)).Store(at + n);
                    Scaled(i, c, TLanes.Load(at + 2 * n)).Store(at + 2 * n);
                    Scaled(i, d, TLanes.Load(at + 3 * n)).Store(at + 3 * n);
                }
                for (int i = 0; !outer && i < rows; i++, at += stride)
                {
                    a = Scaled(i, TLanes.Load(at), a);
                    b = Scaled(i, TLanes.Load(at + n), b);
                    c = Scaled(i, TLanes.Load(at + 2 * n), c);
                    d = Scaled(i, TLanes.Load(at + 3 * n), d);
                }
                a.Store(y + j);
                b.Store(y + j + n);
                c.Store(y + j + 2 * n);
                d.Store(y + j + 3 * n);
            }
            for (; j < length; j += TLanes.Count)
            {
                double* at = m + j;
                if (outer)
                {
                    TLanes part = TLanes.Load(y + j);
                    for (int i = 0; i < rows; i++, at += stride)
                        Scaled(i, part, TLanes.Load(at)).Store(at);
                    continue;
                }
                (TLanes even, TLanes odd, int k) = (TLanes.All(0), TLanes.All(0), 0);
                for (; k + 1 < rows; k += 2, at += 2 * stride)
                    (even, odd) = (Scaled(k, TLanes.Load(at), even), Scaled(k + 1, TLanes.Load(at + stride), odd));
                ((k < rows ? Scaled(k, TLanes.Load(at), even) : even) + odd).Store(y + j);
            }
        }

        /// <summary>x_i part + sum.</summary>
        [MethodImpl(Simd.Inline)]
        private TLanes Scaled<TLanes>(int i, TLanes part, TLanes sum)
            where TLanes : unmanaged, ILanes<TLanes> =>
            Scalar.IsComplex<T>()
                ? TLanes.MultiplyAdd(
                    TLanes.Pairs(-x[2 * i + 1], x[2 * i + 1]),
                    part.SwapPairs(),
                    TLanes.MultiplyAdd(TLanes.All(x[2 * i]), part, sum)
                )
                : TLanes.MultiplyAdd(TLanes.All(x[i]), part, sum);
    }
}
