namespace Gf.Typed.Numerics;

/// <summary>Products of real matrices of a few to a hundred rows, without packing and without allocation.</summary>
internal static unsafe class SmallProduct
{
    /// <summary>The length to which rows of so many columns are padded.</summary>
    public static int Stride(int columns) =>
        columns <= 2 ? columns
        : columns <= 4 ? 4
        : Simd.Padded(columns);

    /// <summary>Y = A diag(w) X, where A is dense with a column for each weight, and the rows of X and Y are a <see cref="Stride"/> long.</summary>
    [MethodImpl(Simd.Inline)]
    public static void Weighted(
        ReadOnlySpan<double> a,
        int rows,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> x,
        Span<double> y,
        int stride
    )
    {
        int depth = weights.Length;
        if (a.Length < rows * depth || x.Length < depth * stride || y.Length < rows * stride)
            Refuse();
        fixed (
            double* left = a,
                w = weights,
                right = x,
                target = y
        )
        {
            if (stride > 1)
            {
                Simd.Run(new Kernel(left, rows, w, depth, right, target, stride), stride);
                return;
            }
            for (int i = 0; i < rows; i++)
            {
                double sum = 0;
                for (int k = 0; k < depth; k++)
                    sum += left[i * depth + k] * w[k] * right[k];
                target[i] = sum;
            }
        }
    }

    private static void Refuse() => throw new ArgumentException("A matrix is shorter than its shape.");

    [method: MethodImpl(Simd.Inline)]
    private readonly struct Kernel(double* a, int rows, double* weights, int depth, double* x, double* y, int stride) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            (int n, int step) = (depth, stride);
            double* w = weights;
            for (int j = 0; j < step; j += TLanes.Count)
            {
                int i = 0;
                double* column = x + j;
                for (; i + 4 <= rows; i += 4)
                {
                    double* row = a + i * n;
                    TLanes first = TLanes.All(0),
                        second = first,
                        third = first,
                        fourth = first;
                    for (int k = 0; k < n; k++)
                    {
                        TLanes part = TLanes.All(w[k]) * TLanes.Load(column + k * step);
                        first = TLanes.MultiplyAdd(TLanes.All(row[k]), part, first);
                        second = TLanes.MultiplyAdd(TLanes.All(row[n + k]), part, second);
                        third = TLanes.MultiplyAdd(TLanes.All(row[2 * n + k]), part, third);
                        fourth = TLanes.MultiplyAdd(TLanes.All(row[3 * n + k]), part, fourth);
                    }
                    first.Store(y + i * step + j);
                    second.Store(y + (i + 1) * step + j);
                    third.Store(y + (i + 2) * step + j);
                    fourth.Store(y + (i + 3) * step + j);
                }
                for (; i < rows; i++)
                {
                    TLanes sum = TLanes.All(0);
                    for (int k = 0; k < n; k++)
                        sum = TLanes.MultiplyAdd(TLanes.All(a[i * n + k] * w[k]), TLanes.Load(column + k * step), sum);
                    sum.Store(y + i * step + j);
                }
            }
        }
    }
}
