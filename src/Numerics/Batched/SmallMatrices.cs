namespace Gf.Typed.Numerics;

/// <summary>Inverse and product of many complex matrices stored one after another, with one matrix a SIMD lane.</summary>
internal static unsafe class SmallMatrices
{
    /// <summary>Above this size a register of matrices outgrows the cache, and the dense routines are faster.</summary>
    public const int LargestBatched = 20;

    private const int MatricesPerPiece = 256;

    /// <summary>Inverts every matrix. Returns the index of the first singular one, or -1.</summary>
    public static int Invert(Complex[] source, int size, Complex[] target)
    {
        int area = size * size,
            count = source.Length / area;
        bool[] singular = new bool[count];
        Threads.ForRanges(
            count,
            size > LargestBatched ? 1 : MatricesPerPiece,
            2.0 * area * (size + 4),
            (start, length) =>
            {
                if (size <= LargestBatched)
                    fixed (
                        Complex* from = &source[start * area],
                            to = &target[start * area]
                    )
                        Simd.Run(new Inverse(from, to, size, length));

                // The lanes square their pivots. Where that left the range of a double, the careful routine decides.
                for (int i = start; i < start + length; i++)
                {
                    Span<Complex> result = target.AsSpan(i * area, area);
                    if (size <= LargestBatched && Vectors.NormSquared<Complex>(result) is > 1e-200 and < 1e200)
                        continue;
                    Complex[]? inverse = Lu<Complex>.Of(new(source, i * area, size, size, size))?.Inverse().Data;
                    singular[i] = inverse is null || Vectors.IndexOfNonFinite<Complex>(inverse) >= 0;
                    inverse?.CopyTo(result);
                }
            }
        );
        return Array.IndexOf(singular, true);
    }

    /// <summary>
    /// The products of rows x depth matrices and depth x columns matrices. A factor that holds a single matrix is used
    /// for all.
    /// </summary>
    public static Complex[] Multiply(Complex[] left, Complex[] right, int rows, int depth, int columns)
    {
        int count = Math.Max(left.Length / (rows * depth), right.Length / (depth * columns));
        int leftStep = left.Length == rows * depth ? 0 : rows * depth,
            rightStep = right.Length == depth * columns ? 0 : depth * columns;
        var target = new Complex[checked(count * rows * columns)];
        bool batched = Math.Max(rows, Math.Max(depth, columns)) <= LargestBatched;
        Threads.ForRanges(
            count,
            batched ? MatricesPerPiece : 1,
            2.0 * rows * columns * (depth + 4),
            (start, length) =>
            {
                if (batched)
                {
                    fixed (
                        Complex* a = &left[start * leftStep],
                            b = &right[start * rightStep],
                            c = &target[start * rows * columns]
                    )
                        Simd.Run(new Products(a, leftStep, b, rightStep, c, (rows, depth, columns), length));
                    return;
                }

                Product.Accumulate<Complex>(
                    1,
                    new(left, start * leftStep, rows, depth, depth),
                    new(right, start * rightStep, depth, columns, columns),
                    new(target, start * rows * columns, rows, columns, columns)
                );
            }
        );
        return target;
    }

    private readonly struct Inverse(Complex* source, Complex* target, int size, int count) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int area = size * size;
            using Scratch scratch = new(3 * area * TLanes.Count);
            var a = (ComplexLanes<TLanes>*)scratch.Start;
            for (int first = 0; first < count; first += TLanes.Count)
            {
                int used = Math.Min(TLanes.Count, count - first);
                ComplexLanes<TLanes>.Gather(source + first * area, area, area, used, a);
                LaneInverse.InPlace(a, size, (TLanes*)(a + area));
                ComplexLanes<TLanes>.Scatter(a, area, used, target + first * area);
            }
        }
    }

    private readonly struct Products(
        Complex* left,
        int leftStep,
        Complex* right,
        int rightStep,
        Complex* target,
        (int, int, int) shape,
        int count
    ) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            (int rows, int depth, int columns) = shape;
            using Scratch scratch = new(2 * (rows * depth + depth * columns + rows * columns) * TLanes.Count);
            ComplexLanes<TLanes>* a = (ComplexLanes<TLanes>*)scratch.Start,
                b = a + rows * depth,
                c = b + depth * columns;
            for (int first = 0; first < count; first += TLanes.Count)
            {
                int used = Math.Min(TLanes.Count, count - first);
                if (leftStep > 0 || first == 0)
                    ComplexLanes<TLanes>.Gather(left + first * leftStep, rows * depth, leftStep, used, a);
                if (rightStep > 0 || first == 0)
                    ComplexLanes<TLanes>.Gather(right + first * rightStep, depth * columns, rightStep, used, b);
                for (int i = 0; i < rows; i++)
                {
                    for (int j = 0; j < columns; j++)
                    {
                        ComplexLanes<TLanes> sum = default;
                        for (int k = 0; k < depth; k++)
                            sum = ComplexLanes<TLanes>.MultiplyAdd(a[i * depth + k], b[k * columns + j], sum);
                        c[i * columns + j] = sum;
                    }
                }
                ComplexLanes<TLanes>.Scatter(c, rows * columns, used, target + first * rows * columns);
            }
        }
    }
}
