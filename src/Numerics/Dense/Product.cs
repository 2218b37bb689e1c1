using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>
/// The real and complex matrix product, on packed panels. A complex product is the real one of twice the depth and
/// width: A and C as they lie in memory, and each row of B followed by i times that row.
/// </summary>
internal static unsafe class Product
{
    // A packed block of B (Depth x Width) stays in the second-level cache, a panel of A in the first.
    private const int Depth = 256;
    private const int Width = 240;

    // The rows and columns of C that one thread takes at a time.
    private const int Band = 384;

    public static Dense<T> Of<T>(Dense<T> a, Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        var c = new Dense<T>(a.Rows, b.Columns);
        Accumulate(1, a, b, c);
        return c;
    }

    /// <summary>c += factor a b. The view c must not overlap a or b.</summary>
    public static void Accumulate<T>(double factor, Dense<T> a, Dense<T> b, Dense<T> c)
        where T : unmanaged, INumberBase<T>
    {
        if (a.Columns != b.Rows || c.Rows != a.Rows || c.Columns != b.Columns)
            throw new ArgumentException(
                $"A {a.Rows}x{a.Columns} matrix times a {b.Rows}x{b.Columns} matrix does not give a {c.Rows}x{c.Columns} one."
            );
        if (c.Rows == 0 || c.Columns == 0 || a.Columns == 0)
            return;

        if (c.Rows < 4 || (long)c.Rows * c.Columns * a.Columns < 512)
        {
            for (int i = 0; i < c.Rows; i++)
                for (int k = 0; k < a.Columns; k++)
                    Vectors.AddScaled<T>(Scalar.From<T>(factor) * a[i, k], b.Row(k), c.Row(i));
            return;
        }

        // Every piece packs its own panels, so one thread takes all in one. Each element sums in the same order either way.
        int bands = Threads.IsSerial ? 1 : (c.Rows + Band - 1) / Band,
            strips = Threads.IsSerial ? 1 : (c.Columns + Band - 1) / Band;
        int height = Simd.Padded((c.Rows + bands - 1) / bands),
            width = (c.Columns + strips - 1) / strips;
        Threads.For(
            bands * strips,
            (double)height * width * a.Columns / 8,
            piece =>
            {
                int row = piece / strips * height,
                    column = piece % strips * width;
                int rows = Math.Min(height, c.Rows - row),
                    columns = Math.Min(width, c.Columns - column);
                if (rows > 0 && columns > 0)
                    Simd.Run(
                        new Blocked<T>(
                            factor,
                            a.RowRange(row, rows),
                            b.Part(0, column, b.Rows, columns),
                            c.Part(row, column, rows, columns)
                        )
                    );
            }
        );
    }

    private readonly struct Blocked<T>(double factor, Dense<T> a, Dense<T> b, Dense<T> c) : IKernel
        where T : unmanaged, INumberBase<T>
    {
        private static int Parts => sizeof(T) / sizeof(double);

        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int m = c.Rows,
                n = c.Columns * Parts,
                k = a.Columns * Parts,
                most = Math.Min(Depth, k);
            int tileRows = ProductTile<TLanes>.Rows,
                tileColumns = ProductTile<TLanes>.Columns;
            nint stride = c.Stride * Parts;
            using Scratch left = new(Simd.Padded(m) * most),
                right = new(Width * most);
            double* edge = stackalloc double[tileRows * tileColumns];
            fixed (
                T* aStart = &a[0, 0],
                    bStart = &b[0, 0],
                    cStart = &c[0, 0]
            )
            {
                for (int p = 0; p < k; p += Depth)
                {
                    int depth = Math.Min(Depth, k - p);
                    PackLeft((double*)aStart + p, a.Stride * Parts, m, depth, tileRows, left.Start);
                    for (int block = 0; block < n; block += Width)
                    {
                        int width = Math.Min(Width, n - block);
                        PackRight<TLanes>(
                            (double*)(bStart + (nint)(p / Parts) * b.Stride) + block,
                            b.Stride * Parts,
                            depth,
                            width,
                            right.Start
                        );
                        for (int i = 0; i < m; i += tileRows)
                        {
                            for (int j = 0; j < width; j += tileColumns)
                            {
                                double* target = (double*)cStart + i * stride + block + j;
                                int rows = Math.Min(tileRows, m - i),
                                    columns = Math.Min(tileColumns, width - j);
                                if (rows == tileRows && columns == tileColumns)
                                {
                                    ProductTile<TLanes>.Accumulate(
                                        depth,
                                        factor,
                                        left.Start + i * depth,
                                        right.Start + j * depth,
                                        target,
                                        stride
                                    );
                                    continue;
                                }

                                for (int r = 0; r < rows; r++)
                                    new Span<double>(target + r * stride, columns).CopyTo(new(edge + r * tileColumns, columns));
                                ProductTile<TLanes>.Accumulate(
                                    depth,
                                    factor,
                                    left.Start + i * depth,
                                    right.Start + j * depth,
                                    edge,
                                    tileColumns
                                );
                                for (int r = 0; r < rows; r++)
                                    new Span<double>(edge + r * tileColumns, columns).CopyTo(new(target + r * stride, columns));
                            }
                        }
                    }
                }
            }
        }

        /// <summary>Rows past the end repeat the last one; their products are computed and dropped.</summary>
        [MethodImpl(Simd.Hot)]
        private static void PackLeft(double* source, nint stride, int rows, int depth, int tileRows, double* packed)
        {
            for (int i = 0; i < (rows + tileRows - 1) / tileRows * tileRows; i += 4)
            {
                double* r0 = source + Math.Min(i, rows - 1) * stride,
                    r1 = source + Math.Min(i + 1, rows - 1) * stride;
                double* r2 = source + Math.Min(i + 2, rows - 1) * stride,
                    r3 = source + Math.Min(i + 3, rows - 1) * stride;
                double* target = packed + i / tileRows * tileRows * depth + i % tileRows;
                for (int p = 0; p < depth; p++, target += tileRows)
                    (target[0], target[1], target[2], target[3]) = (r0[p], r1[p], r2[p], r3[p]);
            }
        }

        [MethodImpl(Simd.Hot)]
        private static void PackRight<TLanes>(double* source, nint stride, int depth, int width, double* packed)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int tile = ProductTile<TLanes>.Columns;
            for (int p = 0; p < depth; p += Parts, source += stride)
            {
                for (int j = 0; j < width; j += tile)
                {
                    double* target = packed + j * depth + p * tile;
                    if (j + tile <= width)
                        for (int s = 0; s < tile; s += TLanes.Count)
                            TLanes.Load(source + j + s).Store(target + s);
                    else
                        for (int s = 0; s < tile; s++)
                            target[s] = j + s < width ? source[j + s] : 0;
                    if (Scalar.IsComplex<T>())
                        for (int s = 0; s < tile; s += TLanes.Count)
                            Interleaved.TimesI(TLanes.Load(target + s)).Store(target + tile + s);
                }
            }
        }
    }
}
