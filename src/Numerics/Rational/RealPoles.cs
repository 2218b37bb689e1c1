namespace Gf.Typed.Numerics;

/// <summary>Sums over very many poles on the real axis, one pole a lane. Every length must be a multiple of the lanes.</summary>
internal static unsafe class RealPoles
{
    /// <summary>Added to y^2, so that a point on a pole gives a large number and not NaN.</summary>
    private const double Guard = 1e-200;

    /// <summary>With d = x - position and r = 1 / (d^2 + y^2): the sums of w d r and of w r, and the largest r.</summary>
    [MethodImpl(Simd.Hot)]
    public static (double Real, double Curvature, double Closest) Sum(ReadOnlySpan<double> positions, ReadOnlySpan<double> weights, double x, double y)
    {
        double* results = stackalloc double[3];
        fixed (
            double* p = positions,
                w = weights[..Whole(positions.Length)]
        )
            Simd.Run(new Sums(p, w, positions.Length, x, y * y + Guard, results));
        return (results[0], results[1], results[2]);
    }

    /// <summary>The sum of w (1 - exp(-2 s d^2)) / d: the diagonal of <see cref="AddFlowed"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public static double FlowedSum(ReadOnlySpan<double> positions, ReadOnlySpan<double> weights, double x, double s)
    {
        double result;
        fixed (
            double* p = positions,
                w = weights[..Whole(positions.Length)]
        )
            Simd.Run(new FlowedSums(p, w, positions.Length, x, s, &result));
        return result;
    }

    /// <summary>
    /// Adds to the lower triangle the sum over m of R_pm R_qm (1 - g_pm g_qm) (d_pm + d_qm) / (d_pm^2 + d_qm^2), with g = exp(-s d^2).
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static void AddFlowed(Dense<double> r, Dense<double> d, double s, Dense<double> lower)
    {
        const int Chunk = 128;
        if (r.Columns != Whole(d.Columns) || r.Rows != d.Rows)
            throw new ArgumentException("The couplings and the distances differ in shape.", nameof(d));
        using var packed = new Scratch(3 * Chunk * r.Rows);
        for (int at = 0; at < r.Columns; at += Chunk)
        {
            int count = Math.Min(Chunk, r.Columns - at);
            for (int p = 0; p < r.Rows; p++)
            {
                r.Row(p).Slice(at, count).CopyTo(new(packed.Start + 3 * p * count, count));
                d.Row(p).Slice(at, count).CopyTo(new(packed.Start + (3 * p + 1) * count, count));
            }
            Simd.Run(new Flowed(packed.Start, r.Rows, count, s, lower));
        }
    }

    private static int Whole(int count) => count % Simd.MostLanes == 0 ? count : throw new ArgumentException("The poles are not padded.", nameof(count));

    private readonly struct Sums(double* positions, double* weights, int count, double x, double y2, double* results) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes at = TLanes.All(x),
                height = TLanes.All(y2),
                one = TLanes.All(1),
                real = default,
                curvature = default,
                closest = default;
            for (double* p = positions, w = weights, end = p + count; p < end; p += TLanes.Count, w += TLanes.Count)
            {
                TLanes d = at - TLanes.Load(p),
                    r = one / TLanes.MultiplyAdd(d, d, height),
                    weighted = r * TLanes.Load(w);
                real = TLanes.MultiplyAdd(weighted, d, real);
                curvature += weighted;
                closest = TLanes.Max(closest, r);
            }
            double* lanes = stackalloc double[TLanes.Count];
            closest.Store(lanes);
            (results[0], results[1], results[2]) = (real.Sum(), curvature.Sum(), Vectors.LargestModulus(new ReadOnlySpan<double>(lanes, TLanes.Count)));
        }
    }

    private readonly struct FlowedSums(double* positions, double* weights, int count, double x, double s, double* result) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes sum = default;
            for (int m = 0; m < count; m += TLanes.Count)
            {
                TLanes d = TLanes.All(x) - TLanes.Load(positions + m),
                    exponent = TLanes.Max(TLanes.All(-2 * s) * d * d, TLanes.All(-40)),
                    term = TLanes.Load(weights + m) * d / TLanes.MultiplyAdd(d, d, TLanes.All(Guard));
                sum += TLanes.GreaterThan(exponent, TLanes.All(-40)).AnySet() ? term - term * TLanes.Exp(exponent) : term;
            }
            *result = sum.Sum();
        }
    }

    /// <summary>For each p, its R, its d and room for its g.</summary>
    private readonly struct Flowed(double* packed, int rows, int count, double s, Dense<double> lower) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            nint n = count;
            TLanes guard = TLanes.All(Guard),
                one = TLanes.All(1);
            for (int p = 0; p < rows; p++)
            {
                double* a = packed + 3 * p * n;
                for (nint m = 0; m < n; m += TLanes.Count)
                    TLanes.Exp(TLanes.Max(TLanes.All(-s) * TLanes.Load(a + n + m) * TLanes.Load(a + n + m), TLanes.All(-100))).Store(a + 2 * n + m);
                for (int q = 0; q <= p; q++)
                {
                    double* b = packed + 3 * q * n;
                    TLanes sum = default;
                    for (nint m = 0; m < n; m += TLanes.Count)
                    {
                        TLanes dp = TLanes.Load(a + n + m),
                            dq = TLanes.Load(b + n + m),
                            kept = one - TLanes.Load(a + 2 * n + m) * TLanes.Load(b + 2 * n + m);
                        sum += TLanes.Load(a + m) * TLanes.Load(b + m) * kept * (dp + dq) / TLanes.MultiplyAdd(dp, dp, TLanes.MultiplyAdd(dq, dq, guard));
                    }
                    lower[p, q] += sum.Sum();
                }
            }
        }
    }
}
