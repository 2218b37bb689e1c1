using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// The means sum x / sum z of many numbers with their variances, from independent (z, x) that need not be kept. All its state is sums, so
/// tallies merge by addition.
/// </summary>
/// <param name="sums">Of z and z^2; then of x, of x^2, and of x z.</param>
internal sealed class Tally(double[] sums)
{
    public Tally(int length)
        : this(new double[SumsOf(length)]) { }

    public double[] Sums => sums;

    public int Length => (sums.Length - 2) / 3;

    public static int SumsOf(int length) => checked(2 + 3 * length);

    /// <summary>n / (n - 1) for terms of equal weight.</summary>
    public static double Unbiased(double norm, double squares) => 1 / Math.Max(1 - squares / (norm * norm), 1e-6);

    [MethodImpl(Simd.Hot)]
    public void Add(double z, ReadOnlySpan<double> x)
    {
        (sums[0], sums[1]) = (sums[0] + z, sums[1] + z * z);
        Span<double> squares = sums.AsSpan(2 + Length, Length);
        Vectors.AddScaled(1, x, sums.AsSpan(2, Length));
        TensorPrimitives.MultiplyAdd(x, x, squares, squares);
        Vectors.AddScaled(z, x, sums.AsSpan(2 + 2 * Length, Length));
    }

    public double Mean(int i) => sums[2 + i] / sums[0];

    /// <summary>Of the mean. What is below the rounding of the squares is zero.</summary>
    public double Variance(int i)
    {
        (double mean, double squares) = (Mean(i), sums[2 + Length + i]);
        double scatter = squares - 2 * mean * sums[2 + 2 * Length + i] + mean * mean * sums[1];
        return scatter > 1e-14 * squares ? Unbiased(sums[0], sums[1]) * scatter / (sums[0] * sums[0]) : 0;
    }

    /// <summary>One value and its error. Complex ones are real and imaginary parts in turn.</summary>
    public (Complex Value, double Error) At(int i, bool complex) =>
        complex
            ? (new Complex(Mean(2 * i), Mean(2 * i + 1)), Math.Sqrt(Variance(2 * i) + Variance(2 * i + 1)))
            : (Mean(i), Math.Sqrt(Variance(i)));

    public (Complex[] Values, Complex[] Errors) OfComplex()
    {
        (var values, var errors) = (new Complex[Length / 2], new Complex[Length / 2]);
        for (int i = 0; i < values.Length; i++)
            (values[i], errors[i]) = At(i, complex: true);
        return (values, errors);
    }
}
