using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>One diagonal element, prepared for any method: its chi^2, the best causal fit, and the energies that matter.</summary>
internal sealed class Problem
{
    /// <summary>Relative to the largest value: data are trusted no further, which keeps the fits well conditioned.</summary>
    private const double LeastNoise = 1e-8;

    private Problem(Series series, ChiSquared chi2, CausalFit fit, double correlation, ImmutableArray<string> warnings)
    {
        (Series, Chi2, Fit, Warnings) = (series, chi2, fit, warnings);

        // Correlated residuals hold fewer independent numbers than rows. Error bars far above the scatter may stand for
        // smooth errors, so they are never taken as less than half their size.
        double rho = correlation > 2 / Math.Sqrt(chi2.Rows) ? correlation : 0;
        Variance = Math.Max(0.25, fit.Chi2 / Vectors.IndependentCount(chi2.Rows, rho, least: 8));
        (double min, double max) = fit.NarrowestSupport(chi2, allowance: 10 * Variance);
        Support = new(min, max, Beta);

        // The fit may put any weight where the data hardly see it. Only that in or near the support counts.
        (double from, double to) = Support.Widened(0.1);
        double[] needed = [.. fit.Weights.Select((weight, j) => fit.Nodes[j] >= from && fit.Nodes[j] <= to ? weight : 0)];
        (double low, double high) = EnergyRange.Holding(fit.Nodes, needed, leftOut: 3e-3);
        var most = new EnergyRange(Math.Clamp(low, min, max), Math.Clamp(high, min, max), Beta);
        Bulk = Support.Width > 5 * most.Width ? most : Support;
    }

    public Series Series { get; }

    public double Beta => Series.Kernel.Kernel.Beta;

    public bool OnFrequencies => Series.Kernel.Kernel is MatsubaraKernel;

    public ChiSquared Chi2 { get; }

    public CausalFit Fit { get; }

    /// <summary>The change of chi^2 that one standard deviation really makes: 1 for honest, independent error bars.</summary>
    public double Variance { get; }

    /// <summary>Energies that the spectrum must reach on each side. Its true edges lie further out.</summary>
    public EnergyRange Support { get; }

    /// <summary>The support without a trace of weight far away, which one wrong point in precise data is enough to demand.</summary>
    public EnergyRange Bulk { get; }

    public ImmutableArray<string> Warnings { get; }

    /// <summary>The error bar that, on every row, would carry the same total weight.</summary>
    public double Noise => 1 / Math.Sqrt(Chi2.Errors.Average(error => 1 / (error * error)));

    public double RelativeNoise => Noise / Vectors.LargestModulus<double>(Series.Values);

    public static Fin<Problem> Of(Series series)
    {
        // A column of zeros is a placeholder for error bars that were never measured.
        if (series.Errors?.All(error => error == 0) == true)
            series = series with { Errors = null };

        double[] values = series.Values;
        double least = LeastNoise * Vectors.LargestModulus<double>(values);
        (ChiSquared chi2, CausalFit fit) =
            series.Errors is { } given
            ? WithErrorBars(series, Math.Max(least, given.Where(error => error > 0).Min()))
                : NoiseEstimate.Of(series.Kernel, values, least);

        double[] residuals = chi2.Compare(fit.Nodes, fit.Weights).Residuals,
            scaled = [.. residuals.Zip(chi2.Errors, (r, error) => r / error)];
        int lag = series.Kernel.Kernel.RowsPerPoint;
        double misfit = chi2.Misfit(residuals),
            share = Vectors.Norm<double>(residuals) / Vectors.Norm<double>(values);
        bool smooth = Vectors.Correlation(residuals, lag) > 0.5 && (series.Errors is null || misfit > 2);
        if (!fit.Weights.Any(weight => weight > 0) || (smooth && share > 0.05))
        {
            return new Failure(
                Cause.UnsuitableData,
                Invariant($"no non-negative spectrum comes near the data (the best misses them by {100 * share:F0} %). ")
                    + "Check the sign (G(tau) and Im G(iw) at w > 0 are negative), the columns, beta and the statistics."
            );
        }

        List<string> warnings = [];
        if (series.Errors is not null && misfit > 2)
            warnings.Add(Invariant($"no causal function fits within the error bars: the best misses by {misfit:G3} times their size"));
        else if (smooth && share > 3e-3)
            warnings.Add(
                Invariant($"the data deviate smoothly from every causal function, by {100 * share:G2} %; this was treated as noise")
            );
        if (series.Errors is null && values.Length < 20)
            warnings.Add($"{values.Length} numbers are too few to estimate their noise; state it");
        return new Problem(series, chi2, fit, Vectors.Correlation(scaled, lag), [.. warnings]);
    }

    /// <summary>An error bar of zero marks a value that was fixed, not one of infinite weight.</summary>
    private static (ChiSquared, CausalFit) WithErrorBars(Series series, double least)
    {
        var chi2 = new ChiSquared(series.Kernel, series.Values, [.. series.Errors!.Select(error => Math.Max(error, least))]);
        return (chi2, CausalFit.Of(chi2, series.Kernel.WideNodes, goodEnough: 0.1 * chi2.Rows));
    }
}
