using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>What the projection of scalar data on the causal cone shows: their noise, the energies they need, or that they are wrong.</summary>
internal sealed class Survey
{
    private Survey(double beta, ChiSquared chi2, CausalFit fit, double correlation)
    {
        (Chi2, Fit) = (chi2, fit);

        // Correlated residuals hold fewer independent numbers than rows.

        double rho = correlation > 2 / Math.Sqrt(chi2.Rows) ? correlation : 0;
        Scatter = fit.Chi2 / Vectors.IndependentCount(chi2.Rows, rho, least: 8);

        (double min, double max) = fit.NarrowestSupport(chi2, allowance: 10 * Variance);
        Support = new(min, max, beta);

        // The fit may put any weight where the data hardly see it. Only that in or near the support counts.
        (double from, double to) = Support.Widened(0.1);
        double[] needed = [.. fit.Weights.Select((weight, j) => fit.Nodes[j] >= from && fit.Nodes[j] <= to ? weight : 0)];
        (double low, double high) = EnergyRange.Holding(fit.Nodes, needed, leftOut: 3e-3);
        var most = new EnergyRange(Math.Clamp(low, min, max), Math.Clamp(high, min, max), beta);
        Bulk = Support.Width > 5 * most.Width ? most : Support;
    }

    public ChiSquared Chi2 { get; }

    public CausalFit Fit { get; }

    /// <summary>The change of chi^2 that one standard deviation really makes: 1 for honest, independent error bars.</summary>
    public double Scatter { get; }

    /// <summary>The same, but error bars never count as less than half their size, since they may stand for smooth errors.</summary>
    public double Variance => Math.Max(0.25, Scatter);

    /// <summary>Energies that the spectrum must reach on each side. Its true edges lie further out.</summary>
    public EnergyRange Support { get; }

    /// <summary>The support without a trace of weight far away, which one wrong point in precise data is enough to demand.</summary>
    public EnergyRange Bulk { get; }

    /// <summary>The largest value of the data.</summary>
    public double Largest { get; private init; }

    public ImmutableArray<string> Warnings { get; private init; }

    /// <summary>The misfit above which a result is worse than the data call for.</summary>
    public double TolerableMisfit => 1.5 * Math.Max(1, Math.Sqrt(Fit.Chi2 / Chi2.Rows));

    /// <summary>No error bar counts as less than <paramref name="leastNoise"/> of the largest value.</summary>
    public static Fin<Survey> Of(Measurement data, double leastNoise)
    {
        double[] values = data.Rows;
        double largest = Vectors.LargestModulus<double>(values);
        if (largest == 0)
            return new Failure(Cause.UnsuitableData, "the trace is zero, so no non-negative spectrum comes near the data.");
        Whitening? stated = data.Whitening(leastNoise * largest);
        (ChiSquared chi2, CausalFit fit) = stated is null
            ? NoiseEstimate.Of(data.Kernel, values, leastNoise * largest)
            : Projected(data, values, stated);

        double[] residuals = chi2.Compare(fit.Nodes, fit.Weights).Residuals;
        int lag = data.Kernel.Kernel.RowsPerPoint;
        double misfit = chi2.Misfit(residuals),
            share = Vectors.Norm<double>(residuals) / Vectors.Norm<double>(values);

        // Noise is spread over all rows and changes sign at will. A fault is smooth, or sits in a few rows.
        bool faulty = stated is null || misfit > 2,
            smooth = faulty && Math.Abs(Vectors.Correlation(residuals, lag)) > 0.5,
            lumped = faulty && values.Length > 20 && Vectors.Norm<double>(residuals.AsSpan(0, 4)) > 0.9 * Vectors.Norm<double>(residuals);
        if (!fit.Weights.Any(weight => weight > 0) || ((smooth || lumped) && share > 0.05))
            return new Failure(
                Cause.UnsuitableData,
                Invariant(
                    $"no non-negative spectrum comes near the data (the best misses them by {100 * share:F0} %). {Diagnosis(data, share)}"
                )
            );

        List<string> warnings = [];
        if (stated is not null && misfit > 2)
            warnings.Add(Invariant($"no causal function fits within the error bars: the best misses by {misfit:G3} times their size"));
        else if ((smooth || lumped) && share > 3e-3)
            warnings.Add(
                Invariant($"the data deviate systematically from every causal function, by {100 * share:G2} %; this was treated as noise")
            );
        if (stated is null && values.Length < 20)
            warnings.Add($"{values.Length} numbers are too few to estimate their noise; state it");
        return new Survey(data.Kernel.Kernel.Beta, chi2, fit, Vectors.Correlation(chi2.Whitening.Of(residuals), lag))
        {
            Largest = largest,
            Warnings = [.. warnings],
        };
    }

    private static (ChiSquared Chi2, CausalFit Fit) Projected(Measurement data, double[] values, Whitening errors)
    {
        var chi2 = new ChiSquared(data.Kernel, values, errors);
        return (chi2, CausalFit.Of(chi2, data.Kernel.WideNodes, goodEnough: 0.1 * chi2.Rows));
    }

    /// <summary>Tries the usual mistake.</summary>
    private static string Diagnosis(Measurement data, double share)
    {
        double[] flipped = [.. data.Rows.Select(value => -value)];
        var errors = new Whitening([.. flipped.Select(_ => 1e-4 * data.Largest)]);
        bool bosonic = data.Kernel.Kernel.Bosonic;
        if (Math.Sqrt(Projected(data, flipped, errors).Fit.Chi2) < 0.3 * share * Vectors.Norm<double>(errors.Of(flipped)))
            return bosonic
                ? "A causal function fits with the opposite sign: a susceptibility is -G, so continue its negative."
                : "A causal function fits with the opposite sign: G(tau), and Im G(iw) at w > 0, must be negative.";
        return data.Kernel.Kernel.Lowest >= 0
                ? "Check that the data are of zero temperature, with no weight at negative energies; and the sign, the columns and beta."
            : bosonic ? "Check the statistics (for bosons, G at frequency 0 is real and negative), the sign, the columns and beta."
            : "Check the statistics, the sign (G(tau) and Im G(iw) at w > 0 are negative), the columns and beta.";
    }
}
