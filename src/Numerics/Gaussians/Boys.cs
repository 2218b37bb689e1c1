namespace Gf.Typed.Numerics;

/// <summary>F_n(t), the integral of u^2n exp(-t u^2) over (0, 1), to 14 digits for every t that is not negative.</summary>
internal static unsafe class Boys
{
    /// <summary>From here on erf(sqrt t) is 1, and the recursion upwards is stable.</summary>
    private const int Far = 40;

    private const int PointsPerUnit = 8,
        TaylorTerms = 9,
        Orders = Hermite.MostDegree + TaylorTerms;

    private static readonly double[] Table = Tabulate();

    /// <summary>F_0 to F_order at one point.</summary>
    public static double[] UpTo(int order, double t)
    {
        double[] values = new double[Require(order) + 1];
        fixed (double* start = values)
            Simd.Run(new OnePoint(order, t, start));
        return values;
    }

    /// <summary>F_0 to F_order in every lane: a Taylor series for the highest and recursion downwards, or upwards from F_0.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Fill<TLanes>(int order, TLanes* argument, TLanes* f)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes t = *argument,
            far = TLanes.GreaterThan(t, TLanes.All(Far)),
            decay = default;
        if (order > 0 && TLanes.GreaterThan(TLanes.All(150), t) is var counts && counts.AnySet())
            decay = TLanes.Select(counts, TLanes.Exp(TLanes.Max(-t, TLanes.All(-150))), default);

        bool anyNear = false;
        fixed (double* table = Table)
        {
            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                double x = ((double*)argument)[lane],
                    sum = 0;
                if (x <= Far)
                {
                    int point = double.ConvertToIntegerNative<int>(x * PointsPerUnit + 0.5);
                    double* c = table + point * Orders + order;
                    double d = point * (1.0 / PointsPerUnit) - x,
                        d2 = d * d,
                        d4 = d2 * d2;
                    sum =
                        c[0]
                        + (d * c[1] + d2 * (c[2] * (1.0 / 2) + d * c[3] * (1.0 / 6)))
                        + d4 * (c[4] * (1.0 / 24) + d * c[5] * (1.0 / 120) + d2 * (c[6] * (1.0 / 720) + d * c[7] * (1.0 / 5040)))
                        + d4 * d4 * c[8] * (1.0 / 40320);
                    anyNear = true;
                }
                ((double*)(f + order))[lane] = sum;
            }
        }
        if (anyNear)
            for (int n = order; n > 0; n--)
                f[n - 1] = TLanes.MultiplyAdd(t + t, f[n], decay) * TLanes.All(1.0 / (2 * n - 1));
        if (!far.AnySet())
            return;

        TLanes half = TLanes.All(0.5) / TLanes.Max(t, TLanes.All(Far)),
            value = TLanes.Sqrt(TLanes.All(Math.PI / 2) * half);
        for (int n = 0; n <= order; n++)
        {
            f[n] = TLanes.Select(far, value, f[n]);
            value = (TLanes.All(2 * n + 1) * value - decay) * half;
        }
    }

    private static int Require(int order) =>
        (uint)order <= Hermite.MostDegree ? order : throw new ArgumentOutOfRangeException(nameof(order));

    /// <summary>The highest order from its series of positive terms, and the others downwards.</summary>
    private static double[] Tabulate()
    {
        double[] table = new double[(Far * PointsPerUnit + 1) * Orders];
        for (int point = 0; point <= Far * PointsPerUnit; point++)
        {
            double t = (double)point / PointsPerUnit,
                decay = Math.Exp(-t),
                sum = 0;
            for (double odd = 2 * Orders - 1, term = 1 / odd; term > 1e-18 * sum; odd += 2, term *= 2 * t / odd)
                sum += term;
            Span<double> f = table.AsSpan(point * Orders, Orders);
            f[^1] = decay * sum;
            for (int n = Orders - 1; n > 0; n--)
                f[n - 1] = (2 * t * f[n] + decay) / (2 * n - 1);
        }
        return table;
    }

    private readonly struct OnePoint(int order, double t, double* values) : IKernel
    {
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes argument = TLanes.All(t);
            TLanes* f = stackalloc TLanes[order + 1];
            Fill(order, &argument, f);
            for (int n = 0; n <= order; n++)
                values[n] = *(double*)(f + n);
        }
    }
}
