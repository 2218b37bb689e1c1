namespace Gf.Typed;

/// <summary>
/// The scalar f(z) = Amplitude prod (z - Zeros) / prod (z - Poles). Both lists are sorted, and a zero exactly on a pole cancels
/// it. Functions are equal when all their parts are.
/// </summary>
public sealed record Rational
{
    /// <summary>Creates the function.</summary>
    public Rational(IEnumerable<Complex> zeros, IEnumerable<Complex> poles, Complex amplitude)
    {
        List<Complex> left = [.. Sorted(poles)];
        Zeros = [.. Sorted(zeros).Where(zero => !left.Remove(zero))];
        (Poles, Amplitude) = ([.. left], Require.Finite(amplitude));
    }

    /// <summary>The zeros, by rising real part.</summary>
    public ImmutableArray<Complex> Zeros { get; }

    /// <summary>The poles, by rising real part.</summary>
    public ImmutableArray<Complex> Poles { get; }

    /// <summary>The factor of z^Degree at large z.</summary>
    public Complex Amplitude { get; }

    /// <summary>The number of zeros less that of the poles: -1 for a Green's function, 0 for a self-energy.</summary>
    public int Degree => Zeros.Length - Poles.Length;

    /// <summary>The product.</summary>
    public static Rational operator *(Rational a, Rational b) =>
        new([.. a.Zeros, .. b.Zeros], [.. a.Poles, .. b.Poles], a.Amplitude * b.Amplitude);

    /// <summary>f(z).</summary>
    /// <exception cref="ArithmeticException">z is on a pole.</exception>
    public Complex At(Complex z) => Without(-1, Require.Finite(z));

    /// <summary>1 / f.</summary>
    public Rational Reciprocal() =>
        Amplitude == 0 ? throw new ArithmeticException("Zero has no reciprocal.") : new(Poles, Zeros, 1 / Amplitude);

    /// <summary>The coefficient of 1 / z^k at large z. A negative k gives that of a growing power.</summary>
    public Complex Moment(int k)
    {
        int index = Require.Between(k, -10_000, 10_000) + Degree;
        if (index < 0)
            return 0;
        Complex[] series = [Amplitude, .. new Complex[index]];
        for (int i = 0; i < Math.Max(Zeros.Length, Poles.Length); i++)
        {
            series = Polynomial.Times([1, -Zeros.ElementAtOrDefault(i)], series, index + 1);
            series = Polynomial.Over(series, [1, -Poles.ElementAtOrDefault(i)], index + 1);
        }
        return series[index];
    }

    /// <summary>The products multiplied out. With many factors the coefficients lose what the zeros and poles still hold.</summary>
    public PolynomialRatio ToPolynomials() => new(Polynomial.WithRoots(Zeros).Select(c => Amplitude * c), Polynomial.WithRoots(Poles));

    /// <summary>The partial fractions.</summary>
    /// <exception cref="InvalidOperationException">The function grows at large z, or has a multiple pole.</exception>
    public Poles ToPoles() =>
        Degree > 0 ? throw new InvalidOperationException($"A function that grows as z^{Degree} is no sum of poles.") : PartialFractions();

    /// <inheritdoc/>
    public bool Equals(Rational? other) =>
        other is not null && Amplitude == other.Amplitude && Zeros.SequenceEqual(other.Zeros) && Poles.SequenceEqual(other.Poles);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Amplitude, Zeros.Length, Poles.Length);

    /// <inheritdoc/>
    public override string ToString() => $"rational function of {Zeros.Length} zeros and {Poles.Length} poles";

    /// <summary>The function without its growing powers.</summary>
    internal Poles PartialFractions() =>
        Poles.Distinct().Count() < Poles.Length
            ? throw new InvalidOperationException("A function with a multiple pole is no sum of simple poles.")
            : new(Matrix.Diagonal(Moment(0)), Poles.Select((pole, p) => (pole, Matrix.Diagonal(Without(p, pole)))));

    private static IEnumerable<Complex> Sorted(IEnumerable<Complex> points) =>
        points.Select(point => Require.Finite(point, "A zero or pole")).OrderBy(point => (point.Real, point.Imaginary));

    /// <summary>The product without one pole. Zeros and poles take turns, so that it does not overflow on the way.</summary>
    private Complex Without(int pole, Complex z)
    {
        Complex product = Amplitude;
        for (int i = 0; i < Math.Max(Zeros.Length, Poles.Length); i++)
            product *= (i < Zeros.Length ? z - Zeros[i] : 1) / (i < Poles.Length && i != pole ? z - Poles[i] : 1);
        return Complex.IsFinite(product) ? product : throw new ArithmeticException(Invariant($"The function is infinite at {z}."));
    }
}
