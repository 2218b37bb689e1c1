using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// The maximum entropy method: of the spectra that fit the data, the one closest to a default model D. It minimises
/// chi^2 / 2 - alpha S with S = integral of A - D - A ln(A / D). The result is non-negative by construction.
/// </summary>
public sealed record MaxEnt : ContinuationMethod
{
    /// <summary>How alpha is chosen. The default is <see cref="AlphaRule.Chi2Kink"/>.</summary>
    public AlphaRule Rule { get; init; }

    /// <summary>
    /// The shape of D(w), of any norm; it must not be negative. By default it is flat over the middle half of the
    /// energies that the data need, with Gaussian shoulders.
    /// </summary>
    public Func<double, double>? DefaultModel { get; init; }

    /// <summary>The energies outside which the spectrum is zero. By default they are found from the data.</summary>
    public (double Min, double Max)? Support
    {
        get;
        init =>
            field =
                value is var (min, max) && !(Require.Finite(min) < Require.Finite(max))
                    ? throw new ArgumentException("The support must start below its end.", nameof(Support))
                    : value;
    }

    /// <summary>The least number of intervals of the grid; 400 by default. It is refined near zero and around sharp peaks.</summary>
    public int Intervals
    {
        get;
        init => field = Require.Between(value, 10, 100_000, nameof(Intervals));
    } = 400;

    internal override Fin<Approximation> Continue(Problem problem)
    {
        ChiSquared chi2 = problem.Chi2;
        (double min, double max) = Support ?? problem.Support.Widened(1);
        CausalFit grid = CausalFit.Of(chi2, EnergyGrid.Graded(problem.Beta, min, max, Intervals), problem.Fit.Chi2 + 20 * problem.Variance);
        double weight = grid.Weights.Sum();
        double[] widths = EnergyGrid.Widths(grid.Nodes),
            model = [.. grid.Nodes.Zip(widths, (w, width) => width * Shape(problem, w))];
        if (weight == 0 || model.Sum() == 0)
            return new Failure(
                Cause.UnsuitableData,
                Invariant($"the {(weight == 0 ? "data have" : "default model has")} no weight between {min:G4} and {max:G4}.")
            );

        // From here the spectrum is normalised by its first moment, and alpha is a pure number.
        (EntropyPath path, double leastChi2) = EntropyPath.Of(chi2, grid, model);
        AlphaSelection? chosen =
            Rule == AlphaRule.Bryan ? AlphaSelection.ByBryan(path, leastChi2) : AlphaSelection.AtKink(path, leastChi2, problem.Variance);
        if (chosen is null)
            return new Failure(
                Cause.NoSolution,
                "MaxEnt did not converge at any alpha. Is the default model zero where the data need weight?"
            );

        double[] weights = [.. chosen.Weights.Select(share => weight * share)];
        (double offset, double[] residuals) = chi2.Compare(grid.Nodes, weights);
        var evidence = new Evidence("maxent", problem)
        {
            Misfit = chi2.Misfit(residuals),
            Weight = weights.Sum(),
            Alpha = chosen.Centre.Alpha,
        };
        if (evidence.Misfit > Math.Max(1.5, 1.5 * Math.Sqrt(problem.Fit.Chi2 / chi2.Rows)))
            evidence = evidence.With("another causal spectrum fits much better; the support or the default model may be too narrow");

        var spectrum = new NodalSpectrum(
            grid.Nodes,
            weights,
            new(() => ErrorBand.Deviations(problem, grid.Nodes, path, chosen, weight)),
            (problem.Series.Constant ?? 0) + offset
        );
        (double, double) window = spectrum.Window(problem.Bulk == problem.Support ? (min, max) : problem.Bulk.Widened(1));
        return new Approximation(evidence, spectrum.Constant, window, 0, spectrum.Values, spectrum.Errors);
    }

    private double Shape(Problem problem, double w) =>
        DefaultModel is null
            ? problem.Bulk.Plateau(w) + 0.01 * problem.Support.Plateau(w)
            : Require.NonNegative(DefaultModel(w), Invariant($"DefaultModel({w:G6})"));
}
