namespace Gf.Typed.Numerics;

/// <summary>Operations on all columns of real matrices at once, one column a lane.</summary>
internal static unsafe class Columns
{
    /// <summary>dots[j] = the sum over i of a[i, j] b[i, j].</summary>
    [MethodImpl(Simd.Hot)]
    public static void Dots(Dense<double> a, Dense<double> b, Span<double> dots)
    {
        dots[..a.Columns].Clear();
        for (int i = 0; i < a.Rows; i++)
            AddProducts(a.Row(i), b.Row(i), dots);
    }

    /// <summary>target[i, j] += a[i, j] factors[j].</summary>
    [MethodImpl(Simd.Hot)]
    public static void AddScaled(Dense<double> a, ReadOnlySpan<double> factors, Dense<double> target)
    {
        for (int i = 0; i < a.Rows; i++)
            AddProducts(a.Row(i), factors, target.Row(i));
    }

    [MethodImpl(Simd.Inline)]
    private static void AddProducts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> sum)
    {
        fixed (
            double* a = x,
                b = y[..x.Length],
                c = sum[..x.Length]
        )
            Simd.Run(new Products(a, b, c, x.Length));
    }

    private readonly struct Products(double* x, double* y, double* sum, int count) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            double* a = x,
                b = y,
                c = sum;
            int i = 0;
            for (int last = count - TLanes.Count; i <= last; i += TLanes.Count)
                TLanes.MultiplyAdd(TLanes.Load(a + i), TLanes.Load(b + i), TLanes.Load(c + i)).Store(c + i);
            for (; i < count; i++)
                c[i] += a[i] * b[i];
        }
    }
}
