namespace Gf.Typed.Continuation;

/// <summary>Scalar sums of poles through values at any points of the complex plane: the layer below <see cref="PolePade"/> and <see cref="Aaa"/>.</summary>
public static class RationalFit
{
    private const int MostPoles = 60;

    /// <summary>What each of the four real numbers of a pole must lower chi^2 by.</summary>
    private const double Price = 5;

    /// <summary>
    /// The least-squares fit. The linearised problem of Padé is solved again and again with the latest poles for its basis, which removes its
    /// bias and its ill conditioning (Gustavsen and Semlyen, IEEE Trans. Power Deliv. 14, 1052).
    /// </summary>
    /// <param name="points">Distinct points.</param>
    /// <param name="values">The function there.</param>
    /// <param name="errors">Positive, and needed only up to a factor; by default all equal.</param>
    /// <param name="degree">The power of z at infinity, at most 0: -1 for a Green's function, 0 for a self-energy.</param>
    /// <param name="count">The number of poles; by default that after which one more explains no more than it would of noise.</param>
    public static Poles LeastSquares(ReadOnlySpan<Complex> points, ReadOnlySpan<Complex> values, double[]? errors = null, int degree = -1, int? count = null)
    {
        PoleColumns data = Checked(points, values, errors, degree);
        int most = Math.Min(MostPoles, (points.Length - 1) / 2),
            last = count is { } given ? Require.Between(given, Math.Max(1, -degree), most, nameof(count)) : most;
        (PoleColumns.Fit? Fit, double Score) best = (null, double.PositiveInfinity);
        PoleColumns.Fit fit = data.With([]);
        for (int m = 1; m <= last && (count is not null || m <= (best.Fit?.Positions.Length ?? m) + 3); m++)
        {
            // The new pole starts opposite the worst point.
            Complex worst = data.Points[fit.Worst];
            fit = data.Relocated([.. fit.Positions, (Complex.Conjugate(worst) - new Complex(0, 1e-3 * data.Scale)) * new Complex(1, 0.3 / m)]);
            double freedom = 2.0 * points.Length - 4 * m,
                score = Math.Log(fit.Chi2 + 1e-33 * data.Norm + 1e-300) + Price * 4 * m / freedom;
            if (m >= -degree && (score < best.Score || m == count || best.Fit is null))
                best = (fit, score);
        }
        return best.Fit!.Sum();
    }

    /// <summary>
    /// The adaptive Antoulas-Anderson approximant (Nakatsukasa, Sète and Trefethen, SIAM J. Sci. Comput. 40, A1494): it passes through the worst
    /// point, again and again, until all are within their errors. Its poles then get residues by least squares.
    /// </summary>
    /// <param name="points">Distinct points.</param>
    /// <param name="values">The function there.</param>
    /// <param name="errors">The standard deviation of each real and imaginary part; by default 1e-14 of the largest value.</param>
    /// <param name="degree">The power of z at infinity, at most 0.</param>
    public static Poles Aaa(ReadOnlySpan<Complex> points, ReadOnlySpan<Complex> values, double[]? errors = null, int degree = -1)
    {
        PoleColumns data = Checked(points, values, errors ?? [.. Enumerable.Repeat(1e-14 * Vectors.LargestModulus(values) + 1e-140, values.Length)], degree);
        double freedom = 2.0 * points.Length;
        (PoleColumns.Fit best, int since) = (data.With([]), 0);
        foreach (Complex[] poles in Barycentric.Poles(data).Take(Math.Min(MostPoles, (points.Length - 1) / 2)).Where(poles => poles.Length >= -degree))
        {
            PoleColumns.Fit fit = data.With(poles);
            (best, since) = fit.Chi2 < best.Chi2 * (1 - 12 / freedom) || best.Positions.Length == 0 ? (fit, 0) : (best, since + 1);
            if (best.Chi2 < freedom + 3 * Math.Sqrt(2 * freedom) || since > 3)
                break;
        }
        return best.Sum();
    }

    private static PoleColumns Checked(ReadOnlySpan<Complex> points, ReadOnlySpan<Complex> values, double[]? errors, int degree)
    {
        PadeApproximants.RequireSamples(points, values);
        Require.Between(points.Length, 1 + 2 * Math.Max(1, -Require.Between(degree, -10, 0)), int.MaxValue, "The number of points");
        errors ??= [.. Enumerable.Repeat(1.0, points.Length)];
        return errors.Length == points.Length && errors.All(error => error > 0 && double.IsFinite(error))
            ? new([.. points], new([.. values], values.Length, 1), errors, degree)
            : throw new ArgumentException("There must be one positive error for each point.", nameof(errors));
    }
}
