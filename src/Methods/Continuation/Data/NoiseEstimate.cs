namespace Gf.Typed.Continuation;

/// <summary>
/// Error bars for data that come without: the local size of what no causal function explains. Unlike the scatter between
/// neighbours, that includes smooth errors, such as those of a fitted tail or a Legendre filter.
/// </summary>
internal static class NoiseEstimate
{
    private const int MostRounds = 8;

    /// <summary>Fits and reweights until the error bars settle. None is below <paramref name="least"/>.</summary>
    public static (ChiSquared Chi2, CausalFit Fit) Of(CompressedKernel kernel, double[] values, double least)
    {
        double[] errors = [.. values.Select(_ => least)];
        for (int round = 1; ; round++)
        {
            var chi2 = new ChiSquared(kernel, values, new(errors));
            CausalFit fit = CausalFit.Of(chi2, kernel.WideNodes, goodEnough: 0.1 * values.Length);
            int freedom = Math.Max(values.Length / 4, values.Length - fit.Weights.Count(weight => weight > 0));
            double[] next = Profile(
                chi2.Compare(fit.Nodes, fit.Weights).Residuals,
                kernel.Kernel.RowsPerPoint == 2,
                (double)values.Length / Math.Max(1, freedom),
                least
            );
            if (round == MostRounds || next.Zip(errors, (a, b) => Math.Abs(Math.Log(a / b))).Max() < (round == 1 ? 1e-3 : 0.15))
                return (chi2, fit);
            errors = next;
        }
    }

    /// <summary>The root mean square of the residuals around each row.</summary>
    public static double[] Profile(double[] residuals, bool onFrequencies, double freedomFactor, double least)
    {
        int rows = residuals.Length;
        double[] sums = new double[rows + 1],
            errors = new double[rows];
        for (int i = 0; i < rows; i++)
            sums[i + 1] = sums[i] + freedomFactor * residuals[i] * residuals[i];
        double highest = 0;
        for (int i = 0; i < rows; i++)
        {
            int width = Math.Min(rows, Math.Max(40, onFrequencies ? i / 2 : rows / 10)),
                first = Math.Clamp(i - width / 2, 0, rows - width);
            double local = Math.Sqrt((sums[first + width] - sums[first]) / width);

            // High frequencies are often a fitted tail: smooth, but no more accurate than the data that it was fitted to.
            highest = Math.Max(highest, local);
            errors[i] = Math.Max(least, onFrequencies ? Math.Max(local, highest / 3) : local);
        }

        // Windows this short scatter by themselves; within that, one level for all is the better estimate.
        if (errors.Max() < 2 * errors.Min())
            Array.Fill(errors, Math.Max(least, Math.Sqrt(sums[rows] / rows)));
        return errors;
    }
}
