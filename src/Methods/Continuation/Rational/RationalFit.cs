namespace Gf.Typed.Continuation;

/// <summary>Scalar sums of poles through values at any points of the complex plane: the layer below <see cref="PolePade"/> and <see cref="Aaa"/>.</summary>
public static class RationalFit
{
    private const int MaxPoles = 60;

    /// <summary>
    /// The least-squares fit. The linearised problem of Padé is solved again and again with the latest poles for its basis, which removes its
    /// bias and its ill conditioning (Gustavsen and Semlyen, IEEE Trans. Power Deliv. 14, 1052).
    /// </summary>
    /// <param name="points">Distinct points.</param>
    /// <param name="values">The function there.</param>
    /// <param name="errors">Positive, and needed only up to a factor; by default all equal.</param>
    /// <param name="degree">The power of z at infinity, at most 0: -1 for a Green's function, 0 for a self-energy.</param>
    /// <param name="count">The number of poles; by default that after which one more explains no more than it would of noise.</param>
    /// <param name="ceiling">The imaginary part above which there must be no pole, as for a causal function; by default none.</param>
    public static Poles LeastSquares(
        ReadOnlySpan<Complex> points,
        ReadOnlySpan<Complex> values,
        double[]? errors = null,
        int degree = -1,
        int? count = null,
        double ceiling = double.PositiveInfinity
    )
    {
        PoleColumns data = Checked(points, values, errors, degree) with { Ceiling = ceiling };
        int most = Math.Min(MaxPoles, (points.Length - 1) / 2),
            last = count is { } given ? Require.Between(given, Math.Max(1, -degree), most, nameof(count)) : most;
        (PoleColumns.Fit? Fit, double Score) best = (null, double.PositiveInfinity);
        PoleColumns.Fit fit = data.With([]);

        for (int m = 1; m <= last && (count is not null || m <= (best.Fit?.Positions.Length ?? m) + 3); m++)
        {
            // The new pole starts opposite the worst point.
            (Complex worst, double before) = (data.Points[fit.Worst], fit.Chi2);

            fit = data.Relocated([
                .. fit.Positions,
                (Complex.Conjugate(worst) - new Complex(0, 1e-3 * data.Scale)) * new Complex(1, 0.3 / m),
            ]);
            double score = data.Score(fit);
            if (m >= -degree && (score < best.Score || m == count || best.Fit is null))
                best = (fit, score);

            // A sudden fall to rounding ends the search: rounding errors are not as random as the score assumes.
            if (count is null && m >= -degree && fit.Chi2 < Math.Min(1e-10 * before, 1e-25 * data.SizeSquared))
                break;
        }
        return best.Fit!.Sum();
    }

    /// <summary>
    /// The adaptive Antoulas-Anderson approximant (Nakatsukasa, Sète and Trefethen, SIAM J. Sci. Comput. 40, A1494): it passes through the worst
    /// point, again and again, until all are within their errors. Its poles then get residues by least squares.
    /// </summary>
    /// <param name="points">Distinct points.</param>
    /// <param name="values">The function there.</param>
    /// <param name="errors">The standard deviation of each real and imaginary part; by default 1e-13 of the largest value.</param>
    /// <param name="degree">The power of z at infinity, at most 0.</param>
    /// <param name="ceiling">The imaginary part above which there must be no pole, as for a causal function; by default none.</param>
    public static Poles Aaa(
        ReadOnlySpan<Complex> points,
        ReadOnlySpan<Complex> values,
        double[]? errors = null,
        int degree = -1,
        double ceiling = double.PositiveInfinity
    )
    {
        PoleColumns data = Checked(
            points,
            values,
            errors ?? [.. Enumerable.Repeat(1e-13 * Vectors.LargestModulus(values) + 1e-140, values.Length)],
            degree
        ) with
        {
            Ceiling = ceiling,
        };
        double freedom = 2.0 * points.Length;
        (PoleColumns.Fit best, int since) = (data.With([]), 0);
        foreach (
            Complex[] poles in Barycentric
                .Poles(data)
                .Take(Math.Min(MaxPoles, (points.Length - 1) / 2))
                .Where(poles => poles.Length >= -degree)
        )
        {
            PoleColumns.Fit fit = data.With(poles);
            (best, since) = fit.Chi2 < best.Chi2 * (1 - 12 / freedom) || best.Positions.Length == 0 ? (fit, 0) : (best, since + 1);
            if (best.Chi2 < freedom + 3 * Math.Sqrt(2 * freedom) || since > 3)
                break;
        }

        // A pole above the ceiling that only fits noise can go. Any other must move.
        Complex[] below = [.. best.Positions.Where(pole => pole.Imaginary <= ceiling)],
            above =

            [
                .. best.Sum()
                    .Terms.Where(pole => pole.Position.Imaginary > ceiling)
                    .OrderByDescending(pole => pole.Residue.MaxNorm())
                    .Select(pole => pole.Position),
            ];
        return data.With(below) is var rest && (above.Length == 0 || rest.Chi2 < 1.5 * Math.Max(best.Chi2, freedom))
            ? rest.Sum()
            : Enumerable
                .Range(1, Math.Min(above.Length, 3))
                .Select(moved => data.Relocated([.. below, .. above[..moved].Select(Complex.Conjugate)]))
                .MinBy(data.Score)!
                .Sum();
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
