namespace Gf.Typed;

/// <summary>
/// What the residuals of a first fit say about the noise. Monte Carlo noise is largest at the ends of the time axis, and so
/// smooth in frequency; taken as even and independent, it would pass for spectral weight at high energy.
/// </summary>
internal static class NoiseProfile
{
    /// <summary>Below this relative residual the data count as exact.</summary>
    private const double Exact = 1e-8;

    /// <summary>Points on each side over which the variance is averaged.</summary>
    private const int Reach = 25;

    /// <summary>The most by which a weight is raised, and the count of independent points lowered.</summary>
    private const double MostChange = 30;

    /// <summary>The samples with weights from their local scatter, unless they have error bars; null if they are exact or few.</summary>
    public static Samples? Of(Samples samples, Expanded fit)
    {
        Dense<Complex> rest = samples.Differences(fit);
        int n = rest.Rows;
        if (n < 8 * Reach || Vectors.LargestModulus<Complex>(rest.Data) <= Exact * samples.Largest)
            return null;
        if (!samples.HasErrorBars)
        {
            double[] squares = [.. Enumerable.Range(0, n).Select(i => Math.Pow(Vectors.Norm<Complex>(rest.Row(i)) / samples.Largest, 2))];
            double[] variances =
            [
                .. Enumerable.Range(0, n).Select(i => squares.Skip(Math.Clamp(i - Reach, 0, n - 2 * Reach - 1)).Take(2 * Reach + 1).Sum()),
            ];
            double most = variances.Max();
            samples = samples with { Weights = [.. variances.Select(variance => Math.Min(MostChange, Math.Sqrt(most / variance)))] };
        }
        double correlation = Math.Max(0, samples.From(fit).Correlation);
        return samples with { Independent = Vectors.IndependentCount(n, correlation, (int)Math.Max(4 * Reach, n / MostChange)) };
    }
}
