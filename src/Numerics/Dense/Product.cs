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

    // The rows and columns of C that one thread takes at a time; twice as many if that still makes many pieces.
    private const int Band = 192;

    public static Dense<T> Of<T>(Dense<T> a, Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        var c = new Dense<T>(a.Rows, b.Columns);
        Accumulate(1, a, b, c);
        return c;
    }

    /// <summary>The product of real matrices in any form.</summary>
    public static Dense<double> Of(Dense<double> a, Dense<double> b, ProductForm form)
    {
        var c = new Dense<double>(
            form.HasFlag(ProductForm.TransposeLeft) ? a.Columns : a.Rows,
            form.HasFlag(ProductForm.TransposeRight) ? b.Rows : b.Columns
        );
        Accumulate(1, a, b, c, form);
        return form.HasFlag(ProductForm.LowerOnly) ? c.Mirrored() : c;
    }

    /// <summary>c += factor a b. The view c must not overlap a or b.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Accumulate<T>(double factor, Dense<T> a, Dense<T> b, Dense<T> c, ProductForm form = ProductForm.Plain)
        where T : unmanaged, INumberBase<T>
    {
        bool flipA = (form & ProductForm.TransposeLeft) != 0,
            flipB = (form & ProductForm.TransposeRight) != 0;
        (int m, int depth) = flipA ? (a.Columns, a.Rows) : (a.Rows, a.Columns);
        (int inner, int n) = flipB ? (b.Columns, b.Rows) : (b.Rows, b.Columns);
        if (depth != inner || c.Rows != m || c.Columns != n)
            throw new ArgumentException($"A {m}x{depth} matrix times a {inner}x{n} matrix does not give a {c.Rows}x{c.Columns} one.");
        if (flipA && Scalar.IsComplex<T>())
            throw new ArgumentException("Only a real left factor can be transposed.", nameof(form));
        if (m == 0 || n == 0 || depth == 0)
            return;

        if (!flipB && (m < 4 || (long)m * n * depth < 512))
        {
            for (int i = 0; i < m; i++)
                for (int k = 0; k < depth; k++)
                    Vectors.AddScaled<T>(Scalar.From<T>(factor) * (flipA ? a[k, i] : a[i, k]), b.Row(k), c.Row(i));
        }
        else if (Threads.IsSerial || (m <= Band && n <= Band))
            Simd.Run(new Blocked<T>(factor, a, b, c, form, 0));
        else
            Shared(factor, a, b, c, form);
    }

    /// <summary>Every piece packs its own panels. Each element sums in the same order as on one thread.</summary>
    private static void Shared<T>(double factor, Dense<T> a, Dense<T> b, Dense<T> c, ProductForm form)
        where T : unmanaged, INumberBase<T>
    {
        bool flipA = form.HasFlag(ProductForm.TransposeLeft),
            flipB = form.HasFlag(ProductForm.TransposeRight);
        int band = (long)c.Rows * c.Columns > 32 * Band * Band ? 2 * Band : Band,
            bands = (c.Rows + band - 1) / band,
            strips = (c.Columns + band - 1) / band,
            depth = flipA ? a.Rows : a.Columns;
        int height = Simd.Padded((c.Rows + bands - 1) / bands),
            width = (c.Columns + strips - 1) / strips;
        Threads.For(
            bands * strips,
            (double)height * width * depth / 8,
            piece =>
            {
                int row = piece / strips * height,
                    column = piece % strips * width;
                int rows = Math.Min(height, c.Rows - row),
                    columns = Math.Min(width, c.Columns - column);
                if (rows > 0 && columns > 0 && !(form.HasFlag(ProductForm.LowerOnly) && column >= row + rows))
                    Simd.Run(
                        new Blocked<T>(
                            factor,
                            flipA ? a.ColumnRange(row, rows) : a.RowRange(row, rows),
                            flipB ? b.RowRange(column, columns) : b.ColumnRange(column, columns),
                            c.Part(row, column, rows, columns),
                            form,
                            row - column
                        )
                    );
            }
        );
    }

    /// <summary>The diagonal of the whole product meets the first row of c in the column <paramref name="diagonal"/>.</summary>
    private readonly struct Blocked<T>(double factor, Dense<T> a, Dense<T> b, Dense<T> c, ProductForm form, int diagonal) : IKernel
        where T : unmanaged, INumberBase<T>
    {
        private static int Parts => sizeof(T) / sizeof(double);

        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            bool flipA = (form & ProductForm.TransposeLeft) != 0,
                flipB = (form & ProductForm.TransposeRight) != 0,
                lower = (form & ProductForm.LowerOnly) != 0;
            int m = c.Rows,
                n = c.Columns * Parts,
                k = (flipA ? a.Rows : a.Columns) * Parts,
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
                    if (flipA)
                        ProductPanels.FromColumns<TLanes>(
                            (double*)aStart + (nint)p * a.Stride,
                            a.Stride,
                            depth,
                            m,
                            tileRows,
                            false,
                            left.Start
                        );
                    else
                        ProductPanels.FromRows((double*)aStart + p, a.Stride * Parts, m, depth, tileRows, left.Start);
                    for (int block = 0; block < n; block += Width)
                    {
                        int width = Math.Min(Width, n - block);
                        if (flipB && Scalar.IsComplex<T>())
                            ProductPanels.FromConjugateRows(
                                (double*)(bStart + (nint)(block / 2) * b.Stride) + p,
                                2 * b.Stride,
                                width,
                                depth,
                                tileColumns,
                                right.Start
                            );
                        else if (flipB)
                            ProductPanels.FromRows(
                                (double*)bStart + (nint)block * b.Stride + p,
                                b.Stride,
                                width,
                                depth,
                                tileColumns,
                                right.Start
                            );
                        else
                            ProductPanels.FromColumns<TLanes>(
                                (double*)(bStart + (nint)(p / Parts) * b.Stride) + block,
                                b.Stride * Parts,
                                depth,
                                width,
                                tileColumns,
                                Scalar.IsComplex<T>(),
                                right.Start
                            );
                        for (int i = 0; i < m; i += tileRows)
                        {
                            int end = lower ? Math.Min(width, (diagonal + i + tileRows) * Parts - block) : width;
                            for (int j = 0; j < end; j += tileColumns)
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
    }
}
