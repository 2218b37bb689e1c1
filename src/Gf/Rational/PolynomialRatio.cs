using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Gf.Typed;

/// <summary>The ratio of two polynomials, each listed from the constant term upwards. Ratios are equal when both lists are.</summary>
public sealed record PolynomialRatio
{
    /// <summary>Creates the ratio. Zeros at the end of a list are dropped.</summary>
    public PolynomialRatio(IEnumerable<Complex> numerator, IEnumerable<Complex> denominator)
    {
        (Numerator, Denominator) = ([.. Polynomial.Trimmed(Checked(numerator, 1))], [.. Polynomial.Trimmed(Checked(denominator, 1))]);
        if (Denominator[^1] == 0)
            throw new ArgumentException("The denominator is zero.", nameof(denominator));
    }

    /// <summary>The coefficients above the line.</summary>
    public ImmutableArray<Complex> Numerator { get; }

    /// <summary>Those below it.</summary>
    public ImmutableArray<Complex> Denominator { get; }

    /// <summary>
    /// The Padé approximant of a power series, in lowest terms and with a denominator that starts at 1. Degrees that the series
    /// does not support are lowered, so no spurious poles arise (Gonnet, Güttel and Trefethen, SIAM Rev. 55, 101).
    /// </summary>
    /// <param name="series">At least one coefficient more than both degrees together.</param>
    /// <param name="numeratorDegree">The highest degree of the numerator.</param>
    /// <param name="denominatorDegree">That of the denominator.</param>
    /// <param name="tolerance">The noise of the coefficients, relative to their norm; 0 keeps the degrees.</param>
    public static PolynomialRatio Pade(IEnumerable<Complex> series, int numeratorDegree, int denominatorDegree, double tolerance = 1e-14)
    {
        (int m, int n) = (Require.Between(numeratorDegree, 0, 100_000), Require.Between(denominatorDegree, 0, 100_000));
        Complex[] c = Checked(series, m + n + 1)[..(m + n + 1)],
            q = [1];
        double noise = Require.Between(tolerance, 0, 0.5) * Vectors.Norm<Complex>(c);
        if (c.Take(m + 1).All(term => term.Magnitude <= noise))
            return new([0], [1]);
        while (n > 0)
        {
            Svd<Complex> svd = new Matrix(SeriesFit.Convolution(c, n, m + 1, n)).ToMathNet().Svd();
            int rank = svd.S.Count(value => value.Real > noise);
            if (rank == n)
            {
                q = [.. svd.VT.Row(n).Conjugate()];
                break;
            }
            (m, n) = (Math.Max(0, m - (n - rank)), rank);
        }

        // A power of z that both have in common cancels.
        Complex[] p = Polynomial.Times(q, c, m + 1);
        int common = Math.Min(m, Array.FindIndex(q, term => term.Magnitude > tolerance));
        IEnumerable<Complex> Reduced(Complex[] terms, double negligible) =>
            terms[common..Math.Max(common + 1, Array.FindLastIndex(terms, term => term.Magnitude > negligible) + 1)]
                .Select(term => term / q[common]);
        return new(Reduced(p, noise), Reduced(q, tolerance));
    }

    /// <summary>The value at z.</summary>
    /// <exception cref="ArithmeticException">z is on a pole.</exception>
    public Complex At(Complex z)
    {
        // Outside the unit circle the polynomials are taken in 1 / z, where high powers cannot overflow.
        Complex value =
            Require.Finite(z).Magnitude <= 1
                ? Polynomial.At(Numerator.AsSpan(), z) / Polynomial.At(Denominator.AsSpan(), z)
                : Enumerable
                    .Repeat(Numerator.Length > Denominator.Length ? z : 1 / z, Math.Abs(Numerator.Length - Denominator.Length))
                    .Aggregate(
                        Polynomial.At([.. Numerator.Reverse()], 1 / z) / Polynomial.At([.. Denominator.Reverse()], 1 / z),
                        Complex.Multiply
                    );
        return Complex.IsFinite(value) ? value : throw new ArithmeticException(Invariant($"The function is infinite at {z}."));
    }

    /// <summary>The same function by its zeros and poles.</summary>
    public Rational ToRational() =>
        new(Polynomial.Roots(Numerator.AsSpan()), Polynomial.Roots(Denominator.AsSpan()), Numerator[^1] / Denominator[^1]);

    /// <inheritdoc/>
    public bool Equals(PolynomialRatio? other) =>
        other is not null && Numerator.SequenceEqual(other.Numerator) && Denominator.SequenceEqual(other.Denominator);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Numerator[0], Numerator.Length, Denominator.Length);

    /// <inheritdoc/>
    public override string ToString() => $"ratio of polynomials of degrees {Numerator.Length - 1} and {Denominator.Length - 1}";

    internal static Complex[] Checked(IEnumerable<Complex> coefficients, int least)
    {
        Complex[] all = [.. coefficients.Select(c => Require.Finite(c, "A coefficient"))];
        return all.Length >= least ? all : throw new ArgumentException($"This takes at least {least} coefficients, not {all.Length}.");
    }
}
