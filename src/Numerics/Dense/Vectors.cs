namespace Gf.Typed.Numerics;

/// <summary>Operations on real and complex vectors.</summary>
internal static unsafe class Vectors
{
    [MethodImpl(Simd.Inline)]
    public static Span<double> Doubles<T>(Span<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(values);

    [MethodImpl(Simd.Inline)]
    public static ReadOnlySpan<double> Doubles<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(values);

    /// <summary>y += factor x.</summary>
    [MethodImpl(Simd.Hot)]
    public static void AddScaled<T>(T factor, ReadOnlySpan<T> x, Span<T> y)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, y.Length);
        double im = Scalar.IsComplex<T>() ? ((Complex)(object)factor).Imaginary : 0;
        fixed (
            T* source = x,
                target = y
        )
            Simd.Run(new ScaledSum(Scalar.Real(factor), im, (double*)source, (double*)target, x.Length * (sizeof(T) / sizeof(double))));
    }

    /// <summary>The sum of x y, without conjugation.</summary>
    [MethodImpl(Simd.Hot)]
    public static T Dot<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, y.Length);
        T sum = default;
        fixed (
            T* left = x,
                right = y
        )
        {
            if (Scalar.IsComplex<T>())
                Simd.Run(new ComplexDot((Complex*)left, (Complex*)right, x.Length, (Complex*)&sum));
            else
                Simd.Run(new RealDot((double*)left, (double*)right, x.Length, (double*)&sum));
        }
        return sum;
    }

    public static double NormSquared<T>(ReadOnlySpan<T> x)
        where T : unmanaged => Dot(Doubles(x), Doubles(x));

    /// <summary>The Euclidean norm, also where the squares leave the range of a double.</summary>
    public static double Norm<T>(ReadOnlySpan<T> x)
        where T : unmanaged
    {
        double squared = NormSquared(x);
        if (squared is > 1e-280 and < 1e280)
            return Math.Sqrt(squared);
        double largest = 0,
            sum = 0;
        foreach (double value in Doubles(x))
            largest = Math.Max(largest, Math.Abs(value));
        if (largest == 0)
            return 0;
        foreach (double value in Doubles(x))
            sum += value / largest * (value / largest);
        return largest * Math.Sqrt(sum);
    }

    [MethodImpl(Simd.Hot)]
    public static void Scale<T>(Span<T> x, T factor)
        where T : unmanaged, System.Numerics.INumberBase<T>
    {
        foreach (ref T value in x)
            value *= factor;
    }

    [MethodImpl(Simd.Hot)]
    public static double LargestModulus<T>(ReadOnlySpan<T> x)
        where T : unmanaged
    {
        // The squares find it, unless they leave the range of a double; then the careful modulus does.
        double largest = 0;
        if (Scalar.IsComplex<T>())
        {
            ReadOnlySpan<double> parts = Doubles(x);
            for (int i = 1; i < parts.Length; i += 2)
                if (parts[i - 1] * parts[i - 1] + parts[i] * parts[i] is var square && !(square <= largest))
                    largest = double.IsNaN(square) ? double.PositiveInfinity : square;
            if (largest is > 1e-280 and < 1e280)
                return Math.Sqrt(largest);
            largest = 0;
        }
        foreach (T value in x)
            largest = Math.Max(largest, Scalar.Abs(value));
        return largest;
    }

    /// <summary>The correlation of each value with the one <paramref name="lag"/> further on: near 0 for noise, near 1 for a smooth curve.</summary>
    public static double Correlation(ReadOnlySpan<double> x, int lag) =>
        x.Length <= lag ? 0 : Dot(x[lag..], x[..^lag]) / (NormSquared(x) + double.Epsilon);

    /// <summary>How many independent values a sequence with this correlation is worth, but no fewer than <paramref name="least"/>.</summary>
    public static double IndependentCount(int count, double correlation, int least) =>
        Math.Max(Math.Min(count, least), count * (1 - correlation) / (1 + correlation));

    /// <summary>The index of the first NaN or infinity, or -1.</summary>
    public static int IndexOfNonFinite<T>(ReadOnlySpan<T> x)
        where T : unmanaged
    {
        if (double.IsFinite(NormSquared(x)))
            return -1;
        ReadOnlySpan<double> values = Doubles(x);
        for (int i = 0; i < values.Length; i++)
            if (!double.IsFinite(values[i]))
                return i / (sizeof(T) / sizeof(double));
        return -1;
    }

    /// <summary>The plane rotation (x, y) to (c x - s y, s x + c y).</summary>
    [MethodImpl(Simd.Hot)]
    public static void Rotate(Span<double> x, Span<double> y, double c, double s)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, y.Length);
        fixed (
            double* first = x,
                second = y
        )
            Simd.Run(new Rotation(first, second, x.Length, c, s));
    }

    private readonly struct ScaledSum(double re, double im, double* x, double* y, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes real = TLanes.All(re),
                imaginary = TLanes.Pairs(-im, im);
            int i = 0;
            if (im == 0)
            {
                for (; i <= length - TLanes.Count; i += TLanes.Count)
                    TLanes.MultiplyAdd(real, TLanes.Load(x + i), TLanes.Load(y + i)).Store(y + i);
                for (; i < length; i++)
                    y[i] += re * x[i];
                return;
            }

            for (; i <= length - TLanes.Count; i += TLanes.Count)
            {
                TLanes value = TLanes.Load(x + i);
                TLanes.MultiplyAdd(real, value, TLanes.MultiplyAdd(imaginary, value.SwapPairs(), TLanes.Load(y + i))).Store(y + i);
            }
            for (; i < length; i += 2)
                *(Complex*)(y + i) += new Complex(re, im) * *(Complex*)(x + i);
        }
    }

    private readonly struct RealDot(double* x, double* y, int length, double* result) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes first = default,
                second = default;
            int i = 0,
                lanes = TLanes.Count;
            for (; i <= length - 2 * lanes; i += 2 * lanes)
            {
                first = TLanes.MultiplyAdd(TLanes.Load(x + i), TLanes.Load(y + i), first);
                second = TLanes.MultiplyAdd(TLanes.Load(x + i + lanes), TLanes.Load(y + i + lanes), second);
            }
            if (i <= length - lanes)
            {
                first = TLanes.MultiplyAdd(TLanes.Load(x + i), TLanes.Load(y + i), first);
                i += lanes;
            }
            double sum = (first + second).Sum();
            for (; i < length; i++)
                sum += x[i] * y[i];
            *result = sum;
        }
    }

    private readonly struct ComplexDot(Complex* x, Complex* y, int length, Complex* result) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes straight = default,
                crossed = default;
            int i = 0;
            for (; i <= length - TLanes.Count / 2; i += TLanes.Count / 2)
            {
                TLanes a = TLanes.Load((double*)(x + i)),
                    b = TLanes.Load((double*)(y + i));
                straight = TLanes.MultiplyAdd(a, b, straight);
                crossed = TLanes.MultiplyAdd(a, b.SwapPairs(), crossed);
            }
            var sum = new Complex((straight * TLanes.Pairs(1, -1)).Sum(), crossed.Sum());
            for (; i < length; i++)
                sum += x[i] * y[i];
            *result = sum;
        }
    }

    private readonly struct Rotation(double* x, double* y, int length, double c, double s) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            TLanes cosine = TLanes.All(c),
                sine = TLanes.All(s);
            int i = 0;
            for (; i <= length - TLanes.Count; i += TLanes.Count)
            {
                TLanes a = TLanes.Load(x + i),
                    b = TLanes.Load(y + i);
                (cosine * a - sine * b).Store(x + i);
                TLanes.MultiplyAdd(sine, a, cosine * b).Store(y + i);
            }
            for (; i < length; i++)
                (x[i], y[i]) = (c * x[i] - s * y[i], s * x[i] + c * y[i]);
        }
    }
}
