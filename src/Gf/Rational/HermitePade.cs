namespace Gf.Typed;

/// <summary>
/// The quadratic approximant of a power series: the f with P + Q f + R f^2 = 0, where R starts at 1. Unlike a rational one it
/// has branch points, so it follows band edges.
/// </summary>
public sealed class HermitePade
{
    private readonly PolynomialRatio guide;

    /// <summary>Matches the series through the power p + q + r + 1, given the three degrees.</summary>
    public HermitePade(IEnumerable<Complex> series, int p, int q, int r)
        : this(PolynomialRatio.Checked(series, Needed(p, q, r))[..Needed(p, q, r)], (p, q, r)) { }

    /// <summary>Fits the whole series, by least squares if it is longer than the degrees need.</summary>
    internal HermitePade(Complex[] f, (int P, int Q, int R) degrees)
    {
        (int p, int q, int r) = degrees;

        // In units of the series, its square has the same size.
        double unit = Vectors.LargestModulus<Complex>(f) is > 0 and var largest ? largest : 1;
        Complex[] scaled = [.. f.Select(c => c / unit)],
            square = Polynomial.Times(scaled, scaled, f.Length);
        int rows = f.Length - p - 1;
        Dense<Complex> linear = SeriesFit.Convolution(scaled, q, p + 1, rows),
            quadratic = SeriesFit.Convolution(square, r, p + 1, rows),
            both = new(rows, q + 1 + r);
        for (int k = 0; k < rows; k++)
        {
            linear.Row(k).CopyTo(both.Row(k));
            quadratic.Row(k)[1..].CopyTo(both.Row(k)[(q + 1)..]);
        }
        Complex[] x = SeriesFit.Shortest(both, quadratic.Part(0, 0, rows, 1));
        Q = [.. x[..(q + 1)].Select(c => -unit * c)];
        R = [1, .. x[(q + 1)..].Select(c => -c)];
        Complex[] first = Polynomial.Times(Q.AsSpan(), f, p + 1),
            second = Polynomial.Times(R.AsSpan(), square, p + 1);
        P = [.. first.Select((c, k) => -c - unit * unit * second[k])];

        int half = (f.Length - 1) / 2;
        Complex[] denominator = SeriesFit.Annihilator(f, Math.Min(half, p + q + r + 1), half + 1);
        guide = new(Polynomial.Times(denominator, f, half + 1), denominator);
    }

    /// <summary>The coefficients of P, from the constant upwards.</summary>
    public ImmutableArray<Complex> P { get; }

    /// <summary>Those of Q.</summary>
    public ImmutableArray<Complex> Q { get; }

    /// <summary>Those of R.</summary>
    public ImmutableArray<Complex> R { get; }

    /// <summary>Both roots of the quadratic, the one nearer to the Padé approximant first. The other may be infinite.</summary>
    public (Complex Nearer, Complex Other) Branches(Complex z)
    {
        Complex near = guide.At(z),
            p = Polynomial.At(P.AsSpan(), z),
            q = Polynomial.At(Q.AsSpan(), z),
            r = Polynomial.At(R.AsSpan(), z),
            root = Complex.Sqrt(q * q - 4 * p * r),
            larger = -0.5 * ((Complex.Conjugate(q) * root).Real >= 0 ? q + root : q - root),
            first = larger == 0 ? 0 : p / larger,
            second = r == 0 ? Complex.Infinity : larger / r;
        return (second - near).Magnitude < (first - near).Magnitude ? (second, first) : (first, second);
    }

    /// <summary>The value on the branch that is nearer to the Padé approximant.</summary>
    public Complex At(Complex z) => Branches(z).Nearer;

    private static int Needed(int p, int q, int r) =>
        Require.Between(p, 0, 100_000) + Require.Between(q, 0, 100_000) + Require.Between(r, 0, 100_000) + 2;
}
