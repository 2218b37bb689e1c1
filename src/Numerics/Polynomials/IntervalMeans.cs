namespace Gf.Typed.Numerics;

/// <summary>The means of several smooth functions over any interval, from a table of their antiderivatives. Each function takes a lane.</summary>
internal sealed unsafe class IntervalMeans
{
    public const int Terms = GradedPanels.Order + 1;

    private readonly double[] storage;
    private readonly int offset;

    /// <param name="panels">The panels.</param>
    /// <param name="values">A row for each of their nodes, and a column for each function.</param>
    public IntervalMeans(GradedPanels panels, Dense<double> values)
    {
        (Panels, Width) = (panels, Simd.Padded(Math.Max(1, values.Columns)));

        // A load across two cache lines costs twice as much.
        storage = GC.AllocateArray<double>(panels.Count * Terms * Width + Simd.MostLanes, pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & 63) / sizeof(double);

        double[] integrals = new double[values.Columns];
        for (int panel = 0; panel < panels.Count; panel++)
        {
            Dense<double> powers = Product.Of(GradedPanels.ToPowers, values.RowRange(panel * GradedPanels.Order, GradedPanels.Order)),
                table = Coefficients(panel).Part(0, 0, Terms, values.Columns);
            integrals.CopyTo(table.Row(0));
            for (int k = 1; k < Terms; k++)
            {
                Vectors.AddScaled<double>(panels.HalfWidth(panel) / k, powers.Row(k - 1), table.Row(k));
                Vectors.AddScaled<double>(k % 2 == 0 ? -1 : 1, table.Row(k), table.Row(0));
                Vectors.AddScaled<double>(k % 2 == 0 ? 0 : 2, table.Row(k), integrals);
            }
        }
    }

    public GradedPanels Panels { get; }

    /// <summary>The number of functions, padded with zeros to whole registers.</summary>
    public int Width { get; }

    /// <summary>A row for each power of t.</summary>
    public Dense<double> Coefficients(int panel) => new(storage, offset + panel * Terms * Width, Terms, Width, Width);

    /// <summary>Finds the means from one point to a higher one, and sum = start + weight means. It returns |sum|^2.</summary>
    [MethodImpl(Simd.Hot)]
    public double Add(double from, double to, double weight, ReadOnlySpan<double> start, Span<double> means, Span<double> sum)
    {
        ((int low, double s), (int high, double t)) = (Panels.Locate(from), Panels.Locate(to));
        if ((uint)low >= Panels.Count || (uint)high >= Panels.Count || Math.Min(start.Length, Math.Min(means.Length, sum.Length)) < Width)
            throw new ArgumentException("The interval lies outside the table, or a vector is too short.");
        double squares;
        fixed (
            double* table = &storage[offset],
                x = start,
                column = means,
                y = sum
        )
            Simd.Run(
                new Kernel(
                    table + low * Terms * Width,
                    s,
                    table + high * Terms * Width,
                    t,
                    1 / (to - from),
                    weight,
                    Width,
                    x,
                    column,
                    y,
                    &squares
                )
            );
        return squares;
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly struct Kernel(
        double* low,
        double s,
        double* high,
        double t,
        double scale,
        double weight,
        nint width,
        double* start,
        double* means,
        double* sum,
        double* squares
    ) : IKernel
    {
        [MethodImpl(Simd.Inline)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            (TLanes x, TLanes y, TLanes total) = (TLanes.All(s), TLanes.All(t), TLanes.All(0));
            for (nint j = 0; j < width; j += TLanes.Count)
            {
                TLanes mean = (Horner(high + j, width, y) - Horner(low + j, width, x)) * TLanes.All(scale),
                    value = TLanes.MultiplyAdd(TLanes.All(weight), mean, TLanes.Load(start + j));
                mean.Store(means + j);
                value.Store(sum + j);
                total = TLanes.MultiplyAdd(value, value, total);
            }
            *squares = total.Sum();
        }

        [MethodImpl(Simd.Inline)]
        private static TLanes Horner<TLanes>(double* c, nint stride, TLanes x)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes sum = TLanes.MultiplyAdd(TLanes.Load(c + 8 * stride), x, TLanes.Load(c + 7 * stride));
            sum = TLanes.MultiplyAdd(sum, x, TLanes.Load(c + 6 * stride));
            sum = TLanes.MultiplyAdd(sum, x, TLanes.Load(c + 5 * stride));
            sum = TLanes.MultiplyAdd(sum, x, TLanes.Load(c + 4 * stride));
            sum = TLanes.MultiplyAdd(sum, x, TLanes.Load(c + 3 * stride));
            sum = TLanes.MultiplyAdd(sum, x, TLanes.Load(c + 2 * stride));
            sum = TLanes.MultiplyAdd(sum, x, TLanes.Load(c + stride));
            return TLanes.MultiplyAdd(sum, x, TLanes.Load(c));
        }
    }
}
