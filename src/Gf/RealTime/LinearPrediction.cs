namespace Gf.Typed;

/// <summary>The recurrence x_n = -sum_k a_k x_(n-k), k = 1 .. order, which continues a sum of that many damped oscillations.</summary>
public sealed class LinearPrediction
{
    /// <summary>1, a_1, a_2, ...</summary>
    private readonly Complex[] filter;

    private LinearPrediction(Complex[] filter) => this.filter = filter;

    /// <summary>a_1, a_2, ...</summary>
    public ImmutableArray<Complex> Coefficients => [.. filter[1..]];

    /// <summary>The factor by which each oscillation changes in a step. A modulus above 1 grows.</summary>
    public ImmutableArray<Complex> Modes => [.. Polynomial.Roots([.. filter.Reverse()])];

    /// <summary>The least-squares recurrence (the covariance method): exact for exact data, but it may grow.</summary>
    /// <param name="signal">Evenly spaced values.</param>
    /// <param name="order">From 1 to half their number.</param>
    public static LinearPrediction Covariance(IEnumerable<Complex> signal, int order)
    {
        Complex[] x = PolynomialRatio.Checked(signal, 2);
        return new(SeriesFit.Annihilator(x, Require.Between(order, 1, x.Length / 2), order));
    }

    /// <summary>Burg's recurrence, which never grows. It assumes a stationary signal, and is biased for one that decays.</summary>
    /// <param name="signal">Evenly spaced values.</param>
    /// <param name="order">From 1 to one less than their number.</param>
    public static LinearPrediction Burg(IEnumerable<Complex> signal, int order)
    {
        Complex[] forward = PolynomialRatio.Checked(signal, 2),
            backward = [.. forward],
            a = [1];
        Require.Between(order, 1, forward.Length - 1);
        for (int m = 1; m <= order; m++)
        {
            (Complex[] f, Complex[] b) = (forward[1..], backward[..^1]);
            double power = Vectors.NormSquared<Complex>(f) + Vectors.NormSquared<Complex>(b);
            Complex k = power == 0 ? 0 : -2 * Vectors.Dot<Complex>(f, [.. b.Select(Complex.Conjugate)]) / power;
            Complex[] longer = [.. a, 0];
            a = [.. longer.Select((term, j) => term + k * Complex.Conjugate(longer[m - j]))];
            (forward, backward) = ([.. f], [.. b]);
            Vectors.AddScaled<Complex>(k, b, forward);
            Vectors.AddScaled<Complex>(Complex.Conjugate(k), f, backward);
        }
        return new(a);
    }

    /// <summary>The recurrence with every growing mode turned into one that decays as fast.</summary>
    public LinearPrediction Stable()
    {
        Complex[] a = filter;
        foreach (Complex mode in Modes.Where(mode => mode.Magnitude > 1))
        {
            // Dividing by 1 - mode w from the highest power downwards damps the rounding errors.
            Complex[] rest = [.. Polynomial.Over([.. a.Reverse()], [-mode, 1], a.Length - 1).Reverse()];
            a = Polynomial.Times([1 / rest[0], -1 / (rest[0] * Complex.Conjugate(mode))], rest, a.Length);
        }
        return new(a);
    }

    /// <summary>The next values of a signal, of which the last <c>order</c> are used.</summary>
    /// <exception cref="ArithmeticException">A growing mode overflows; see <see cref="Stable"/>.</exception>
    public ImmutableArray<Complex> Predict(IEnumerable<Complex> signal, int steps)
    {
        int order = filter.Length - 1;
        Complex[] x = [.. PolynomialRatio.Checked(signal, order)[^order..], .. new Complex[Require.Between(steps, 0, 1 << 28)]],
            reversed = [.. filter[1..].Reverse()];
        for (int n = 0; n < steps; n++)
            x[order + n] = -Vectors.Dot<Complex>(reversed, x.AsSpan(n, order));
        return Vectors.IndexOfNonFinite<Complex>(x) < 0
            ? [.. x[order..]]
            : throw new ArithmeticException("The prediction grows without bound. Use Stable().");
    }
}
