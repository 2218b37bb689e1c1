namespace Gf.Typed.Numerics;

/// <summary>
/// The continued fraction C_n(z) = a_0 / (1 + a_1 (z - z_0) / (1 + ... a_(n-1) (z - z_(n-2)))), which takes the given
/// values at the first n points. The recursion for the coefficients cancels digits at every step, so it runs in
/// double-double; evaluation is benign and runs in double, one argument a lane.
/// </summary>
internal sealed unsafe class ThieleFraction
{
    private readonly Complex[] points,
        coefficients;

    /// <summary>g_0 = values, g_k(z_j) = (g_(k-1)(z_(k-1)) / g_(k-1)(z_j) - 1) / (z_j - z_(k-1)), a_k = g_k(z_k).</summary>
    [MethodImpl(Simd.Hot)]
    public ThieleFraction(ReadOnlySpan<Complex> points, ReadOnlySpan<Complex> values)
    {
        (this.points, coefficients) = (points.ToArray(), new Complex[points.Length]);
        double largest = Vectors.LargestModulus(values);
        if (largest == 0)
            return;
        double unit = Math.ScaleB(1, Math.ILogB(largest));
        var g = new ComplexDoubleDouble[values.Length];
        for (int j = 0; j < g.Length; j++)
            g[j] = values[j] / unit;
        for (int k = 0; k < g.Length && LiftZeros(g.AsSpan(k)); k++)
        {
            coefficients[k] = g[k].Rounded;
            for (int j = k + 1; j < g.Length; j++)
                g[j] = (g[k] - g[j]) / (g[j] * ((ComplexDoubleDouble)points[j] - points[k]));
        }
        coefficients[0] *= unit;
    }

    public ReadOnlySpan<Complex> Coefficients => coefficients;

    /// <summary>For each argument in turn, the approximants of the given rising orders.</summary>
    public void Evaluate(ReadOnlySpan<Complex> arguments, int[] orders, Span<Complex> results)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(results.Length, arguments.Length * orders.Length);
        fixed (
            Complex* z = arguments,
                target = results
        )
            Simd.Run(new Recurrence(this, orders, z, arguments.Length, target));
    }

    /// <summary>
    /// False if all values vanish: the fraction has ended. A lone zero would divide by zero in the next step, and is
    /// replaced by a value below the working precision.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static bool LiftZeros(Span<ComplexDoubleDouble> g)
    {
        double largest = 0;
        foreach (ref ComplexDoubleDouble value in g)
            largest = Math.Max(largest, Math.Abs(value.Re.High) + Math.Abs(value.Im.High));
        foreach (ref ComplexDoubleDouble value in g)
            if (value.Rounded == Complex.Zero)
                value = new Complex(1e-34 * largest, 0);
        return largest > 0;
    }

    /// <summary>P_n = P_(n-1) + a_(n-1) (z - z_(n-2)) P_(n-2) for numerator and denominator, rescaled as it goes.</summary>
    private readonly struct Recurrence(ThieleFraction fraction, int[] orders, Complex* arguments, int count, Complex* results) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            using Scratch scratch = new(2 * (orders.Length + 1) * TLanes.Count);
            var lanes = (ComplexLanes<TLanes>*)scratch.Start;
            for (int first = 0; first < count; first += TLanes.Count)
            {
                int used = Math.Min(TLanes.Count, count - first);
                ComplexLanes<TLanes>.Gather(arguments + first, 1, 1, used, lanes);
                Climb(*lanes, fraction.coefficients, fraction.points, orders, lanes + 1);
                ComplexLanes<TLanes>.Scatter(lanes + 1, orders.Length, used, results + first * orders.Length);
            }
        }

        [MethodImpl(Simd.Hot)]
        private static void Climb<TLanes>(
            ComplexLanes<TLanes> z,
            Complex[] a,
            Complex[] points,
            int[] orders,
            ComplexLanes<TLanes>* results
        )
            where TLanes : unmanaged, ILanes<TLanes>
        {
            ComplexLanes<TLanes> one = ComplexLanes<TLanes>.All(1),
                top = ComplexLanes<TLanes>.All(a[0]),
                bottom = one,
                oldTop = default,
                oldBottom = one;
            for (int n = 1, next = 0; ; n++)
            {
                if (n == orders[next] || (n & 7) == 0)
                {
                    ComplexLanes<TLanes> scale = bottom.Reciprocal();
                    top *= scale;
                    oldTop *= scale;
                    oldBottom *= scale;
                    bottom = one;
                }
                if (n == orders[next])
                {
                    results[next++] = top;
                    if (next == orders.Length)
                        return;
                }

                ComplexLanes<TLanes> step = ComplexLanes<TLanes>.All(a[n]) * (z - ComplexLanes<TLanes>.All(points[n - 1]));
                ComplexLanes<TLanes> newTop = ComplexLanes<TLanes>.MultiplyAdd(step, oldTop, top),
                    newBottom = ComplexLanes<TLanes>.MultiplyAdd(step, oldBottom, bottom);
                (oldTop, oldBottom, top, bottom) = (top, bottom, newTop, newBottom);
            }
        }
    }
}
