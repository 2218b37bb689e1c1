namespace Gf.Typed.Numerics;

/// <summary>A writable real matrix in double-double, as two planes whose rows are padded to whole registers.</summary>
internal sealed unsafe class ExtendedMatrix(int rows, int columns)
{
    private readonly Dense<double> high = new(rows, Simd.Padded(columns)),
        low = new(rows, Simd.Padded(columns));

    public DoubleDouble this[int row, int column] => new(high[row, column], low[row, column]);

    /// <summary>exp(-x_i y_j) for products that are not negative, to an absolute 1e-31.</summary>
    public static ExtendedMatrix Decays(DoubleDouble[] x, double[] y)
    {
        var matrix = new ExtendedMatrix(x.Length, y.Length);
        double[] padded = [.. y, .. Enumerable.Repeat(y[^1], matrix.high.Columns - y.Length)];
        fixed (double* rates = padded)
            for (int i = 0; i < x.Length; i++)
                fixed (
                    double* high = matrix.high.Row(i),
                        low = matrix.low.Row(i)
                )
                    Simd.Run(new Decay(x[i], rates, padded.Length, high, low));
        return matrix;
    }

    /// <summary>(this + sign other) with every row and column scaled.</summary>
    public ExtendedMatrix Combined(int sign, ExtendedMatrix other, double[] rowScales, double[] columnScales)
    {
        var matrix = new ExtendedMatrix(rows, columns);
        Simd.Run(new Combination(this, sign, other, rowScales, [.. columnScales, .. new double[high.Columns - columns]], matrix));
        return matrix;
    }

    /// <summary>
    /// Gaussian elimination with complete pivoting, which uses the matrix up: A = Left^T diag(Pivots) Right, except for
    /// what is below <paramref name="tolerance"/> times the first pivot. All the grading is in the pivots, so the
    /// factors lose nothing by being rounded to doubles.
    /// </summary>
    public (Dense<double> Left, double[] Pivots, Dense<double> Right) Eliminate(double tolerance)
    {
        int most = Math.Min(rows, columns);
        Dense<double> left = new(most, rows),
            right = new(most, columns);
        List<double> pivots = [];
        List<int> open = [.. Enumerable.Range(0, rows)];
        double[] largest = [.. open.Select(i => Vectors.LargestModulus<double>(high.Row(i)))];
        while (pivots.Count < most)
        {
            int row = open.MaxBy(i => largest[i]),
                column = high.Row(row).IndexOfAny(largest[row], -largest[row]),
                step = pivots.Count;
            if (largest[row] <= tolerance * Math.Abs(pivots.FirstOrDefault()))
                break;
            DoubleDouble pivot = this[row, column];
            pivots.Add(pivot.High);
            open.Remove(row);
            left[step, row] = 1;
            Vectors.AddScaled<double>(1 / pivot.High, high.Row(row)[..columns], right.Row(step));
            fixed (
                double* highs = high.Data,
                    lows = low.Data,
                    sizes = largest,
                    factors = left.Row(step)
            )
                Simd.Run(new Step(highs, lows, high.Stride, open, row, column, factors, sizes));
        }
        return (left.RowRange(0, pivots.Count), [.. pivots], right.RowRange(0, pivots.Count));
    }

    /// <summary>Taylor's series for exp(-x / 2^n) - 1, and n doublings of the argument in that form, which lose no digits.</summary>
    private readonly struct Decay(DoubleDouble x, double* rates, int count, double* high, double* low) : IKernel
    {
        private const int Halvings = 9;
        private const double Negligible = 76;

        private static readonly DoubleDouble[] Series =
        [
            .. Enumerable.Range(1, 18).Select(n => Enumerable.Range(1, n).Aggregate((DoubleDouble)1, (term, k) => term / k)).Reverse(),
        ];

        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            DoubleDouble[] series = Series;
            var scaled = DoubleDoubleLanes<TLanes>.All(x * (-1.0 / (1 << Halvings)));
            for (int j = 0; j < count; j += TLanes.Count)
            {
                DoubleDoubleLanes<TLanes> y = scaled * new DoubleDoubleLanes<TLanes>(TLanes.Load(rates + j), default),
                    sum = default;
                TLanes counts = TLanes.GreaterThan(y.High, TLanes.All(-Negligible / (1 << Halvings)));
                if (!counts.AnySet())
                    continue;
                foreach (DoubleDouble term in series)
                    sum = (sum + DoubleDoubleLanes<TLanes>.All(term)) * y;
                for (int n = 0; n < Halvings; n++)
                    sum = sum * sum + new DoubleDoubleLanes<TLanes>(sum.High + sum.High, sum.Low + sum.Low);
                sum += DoubleDoubleLanes<TLanes>.All(1);
                TLanes.Select(counts, sum.High, default).Store(high + j);
                TLanes.Select(counts, sum.Low, default).Store(low + j);
            }
        }
    }

    private readonly struct Combination(
        ExtendedMatrix a,
        int sign,
        ExtendedMatrix b,
        double[] rowScales,
        double[] columnScales,
        ExtendedMatrix sum
    ) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            fixed (
                double* aHigh = a.high.Data,
                    aLow = a.low.Data,
                    bHigh = b.high.Data,
                    bLow = b.low.Data,
                    high = sum.high.Data,
                    low = sum.low.Data,
                    scales = columnScales
            )
            {
                for (int i = 0, at = 0; i < rowScales.Length; i++)
                {
                    for (int j = 0; j < columnScales.Length; j += TLanes.Count, at += TLanes.Count)
                    {
                        DoubleDoubleLanes<TLanes> scale =
                                DoubleDoubleLanes<TLanes>.All(rowScales[i])
                                * new DoubleDoubleLanes<TLanes>(TLanes.Load(scales + j), default),
                            other = new(TLanes.All(sign) * TLanes.Load(bHigh + at), TLanes.All(sign) * TLanes.Load(bLow + at)),
                            value = scale * (new DoubleDoubleLanes<TLanes>(TLanes.Load(aHigh + at), TLanes.Load(aLow + at)) + other);
                        value.High.Store(high + at);
                        value.Low.Store(low + at);
                    }
                }
            }
        }
    }

    /// <summary>Clears the pivot's column in all open rows, and notes the factor and the largest modulus of each.</summary>
    private readonly struct Step(
        double* high,
        double* low,
        int stride,
        List<int> open,
        int row,
        int column,
        double* factors,
        double* largest
    ) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            double* pivotHigh = high + row * stride,
                pivotLow = low + row * stride,
                lanes = stackalloc double[TLanes.Count];
            var pivot = new DoubleDouble(pivotHigh[column], pivotLow[column]);
            pivotHigh[column] = pivotLow[column] = 0;
            foreach (int i in CollectionsMarshal.AsSpan(open))
            {
                double* rowHigh = high + i * stride,
                    rowLow = low + i * stride;
                DoubleDouble factor = new DoubleDouble(rowHigh[column], rowLow[column]) / pivot;
                (factors[i], rowHigh[column], rowLow[column], largest[i]) = (factor.High, 0, 0, 0);
                Subtract<TLanes>(factor, pivotHigh, pivotLow, rowHigh, rowLow, stride, lanes);
                for (int lane = 0; lane < TLanes.Count; lane++)
                    largest[i] = double.MaxNative(largest[i], lanes[lane]);
            }
        }

        [MethodImpl(Simd.Hot)]
        private static void Subtract<TLanes>(
            DoubleDouble factor,
            double* xHigh,
            double* xLow,
            double* yHigh,
            double* yLow,
            int count,
            double* largest
        )
            where TLanes : unmanaged, ILanes<TLanes>
        {
            var times = DoubleDoubleLanes<TLanes>.All(-factor);
            TLanes size = default;
            for (int j = 0; j < count; j += TLanes.Count)
            {
                DoubleDoubleLanes<TLanes> y =
                    new DoubleDoubleLanes<TLanes>(TLanes.Load(yHigh + j), TLanes.Load(yLow + j))
                    + times * new DoubleDoubleLanes<TLanes>(TLanes.Load(xHigh + j), TLanes.Load(xLow + j));
                y.High.Store(yHigh + j);
                y.Low.Store(yLow + j);
                size = TLanes.Max(size, TLanes.Max(y.High, -y.High));
            }
            size.Store(largest);
        }
    }
}
