namespace Gf.Typed.Numerics;

/// <summary>Polynomials and power series as their coefficients, from the constant upwards.</summary>
internal static class Polynomial
{
    [MethodImpl(Simd.Hot)]
    public static Complex At(ReadOnlySpan<Complex> coefficients, Complex z)
    {
        Complex sum = 0;
        for (int k = coefficients.Length - 1; k >= 0; k--)
            sum = sum * z + coefficients[k];
        return sum;
    }

    /// <summary>The values at many points, one a lane.</summary>
    public static Complex[] At(Complex[] coefficients, ReadOnlySpan<Complex> points)
    {
        Complex[] values = [.. points];
        Threads.ForRanges(
            values.Length,
            256,
            coefficients.Length,
            (start, count) => LaneFunction.Apply(new Horner(coefficients), values.AsSpan(start, count))
        );
        return values;
    }

    /// <summary>The first <paramref name="count"/> coefficients of a b.</summary>
    public static Complex[] Times(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, int count)
    {
        var product = new Complex[count];
        for (int k = 0; k < Math.Min(a.Length, count); k++)
        {
            int length = Math.Min(b.Length, count - k);
            Vectors.AddScaled(a[k], b[..length], product.AsSpan(k, length));
        }
        return product;
    }

    /// <summary>The first <paramref name="count"/> coefficients of a / b.</summary>
    public static Complex[] Over(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, int count)
    {
        var quotient = new Complex[count];
        for (int k = 0; k < count; k++)
        {
            Complex rest = k < a.Length ? a[k] : 0;
            for (int j = Math.Min(k, b.Length - 1); j > 0; j--)
                rest -= b[j] * quotient[k - j];
            quotient[k] = rest / b[0];
        }
        return quotient;
    }

    /// <summary>The product of all z - root.</summary>
    public static Complex[] WithRoots(IEnumerable<Complex> roots) =>
        roots.Aggregate((Complex[])[1], (product, root) => Times([-root, 1], product, product.Length + 1));

    /// <summary>Without zeros at the top, but with at least the constant.</summary>
    public static Complex[] Trimmed(ReadOnlySpan<Complex> coefficients) =>
        [.. coefficients[..Math.Max(1, coefficients.LastIndexOfAnyExcept(Complex.Zero) + 1)]];

    /// <summary>The eigenvalues of the companion matrix.</summary>
    public static Complex[] Roots(ReadOnlySpan<Complex> coefficients)
    {
        Complex[] c = Trimmed(coefficients);
        int atZero = Math.Max(0, c.AsSpan().IndexOfAnyExcept(Complex.Zero)),
            degree = c.Length - 1 - atZero;
        var companion = new Dense<Complex>(degree, degree);
        for (int k = 0; k < degree; k++)
        {
            companion[0, k] = -c[^(k + 2)] / c[^1];
            if (k > 0)
                companion[k, k - 1] = 1;
        }
        return [.. new Complex[atZero], .. GeneralEigen.ValuesOf(companion)];
    }

    private readonly struct Horner(Complex[] coefficients) : ILaneFunction
    {
        /// <summary>The even and the odd powers are two chains, which the processor overlaps.</summary>
        [MethodImpl(Simd.Hot)]
        public ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            ComplexLanes<TLanes> square = z * z,
                even = coefficients.Length % 2 == 1 ? ComplexLanes<TLanes>.All(coefficients[^1]) : default,
                odd = default;
            for (int k = coefficients.Length / 2 * 2 - 2; k >= 0; k -= 2)
            {
                even = ComplexLanes<TLanes>.MultiplyAdd(even, square, ComplexLanes<TLanes>.All(coefficients[k]));
                odd = ComplexLanes<TLanes>.MultiplyAdd(odd, square, ComplexLanes<TLanes>.All(coefficients[k + 1]));
            }
            return ComplexLanes<TLanes>.MultiplyAdd(odd, z, even);
        }
    }
}
