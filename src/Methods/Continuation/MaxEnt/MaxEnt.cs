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
        init => field = value is var (min, max) && !(Require.Finite(min) < Require.Finite(max)) ? throw new ArgumentException("The support must start below its end.", nameof(Support)) : value;
    }

    /// <summary>The least number of intervals of the grid; 400 by default. It is refined near zero and around sharp peaks.</summary>
    public int Intervals { get; init => field = Require.Between(value, 10, 100_000, nameof(Intervals)); } = 400;

    internal override Fin<Approximation> Continue(Problem problem)
    {
        ChiSquared chi2 = problem.Chi2;
        double shoulder = problem.Width / 4;
        (double min, double max) = Support ?? (problem.Support.Min - 4 * shoulder, problem.Support.Max + 4 * shoulder);
        CausalFit grid = CausalFit.Of(chi2, EnergyGrid.Graded(problem.Series.Kernel.Kernel.Beta, min, max, Intervals), problem.Fit.Chi2 + 20 * problem.Variance);
        double weight = grid.Weights.Sum();
        double[] widths = EnergyGrid.Widths(grid.Nodes), model = [.. grid.Nodes.Zip(widths, (w, width) => width * Shape(problem, shoulder, w))];
        if (weight == 0 || model.Sum() == 0)
            return new Failure(Cause.UnsuitableData, Invariant($"the {(weight == 0 ? "data have" : "default model has")} no weight between {min:G4} and {max:G4}."));

        // From here the spectrum is normalised by its first moment, and alpha is a pure number.
        // On this support fewer directions matter: those in which a unit weight moves the data by 1e-3 error bars.
        Dense<double> effects = grid.Design.Adjoint();
        Vectors.Scale(effects.Data.AsSpan(), weight);
        Vectors.Scale(model.AsSpan(), 1 / model.Sum());
        RowBasis directions = RowBasis.Pivoted(effects, tolerance: Math.Min(1e-3, 1e-6 * Vectors.Norm<double>(effects.Data)));
        double[] rest = [.. chi2.Target];
        var path = new EntropyPath(directions.Coefficients.Adjoint(), directions.ProjectOut(rest), model);
        double leastChi2 = grid.Chi2 - chi2.Floor - Vectors.NormSquared<double>(rest);
        if ((Rule == AlphaRule.Bryan ? AlphaSelection.ByBryan(path, leastChi2) : AlphaSelection.AtKink(path, leastChi2, problem.Variance)) is not { } chosen)
            return new Failure(Cause.NoSolution, "MaxEnt did not converge at any alpha. Is the default model zero where the data need weight?");

        double[] weights = [.. chosen.Weights.Select(share => weight * share)];
        (double offset, double[] residuals) = chi2.Compare(grid.Nodes, weights);
        var evidence = new Evidence("maxent", problem) { Misfit = chi2.Misfit(residuals), Weight = weights.Sum(), Alpha = chosen.Centre.Alpha };
        if (evidence.Misfit > Math.Max(1.5, 1.5 * Math.Sqrt(problem.Fit.Chi2 / chi2.Rows)))
            evidence = evidence with { Warnings = evidence.Warnings.Add("another causal spectrum fits much better; the support or the default model may be too narrow") };

        var spectrum = new NodalSpectrum(grid.Nodes, weights, new(() => Deviations(problem, grid.Nodes, path, chosen, weight)), (problem.Series.Constant ?? 0) + offset);
        return new Approximation(evidence, spectrum.Constant, spectrum.Window(), 0, spectrum.Values, spectrum.Errors);
    }

    /// <summary>Independent one-sigma changes of the weights: the noise of the data, a decade of alpha, and the default model.</summary>
    private static double[][] Deviations(Problem problem, double[] nodes, EntropyPath path, AlphaSelection chosen, double weight)
    {
        // The data resolve about equally well all along asinh(beta w / pi). There ln D is varied by Gaussian bumps.
        const double Spacing = 0.4, Height = 0.5;
        double[] scale = [.. nodes.Select(w => Math.Asinh(problem.Series.Kernel.Kernel.Beta * w / Math.PI))];
        double step = Math.Min(Spacing, (scale[^1] - scale[0]) / 12);
        IEnumerable<double[]> bumps = Enumerable.Range(0, 2 + (int)((scale[^1] - scale[0]) / step))
            .Select(k => Array.ConvertAll(scale, s => weight * Height * Math.Exp(-Math.Pow((s - scale[0]) / step - k, 2))));

        Dense<double> response = path.Response(chosen.Centre);
        return
        [
            .. Enumerable.Range(0, response.Rows).Select(k => response.Row(k).ToArray().Select(x => weight * Math.Sqrt(problem.Variance) * x).ToArray()),
            .. chosen.Neighbours.Select(point => point.Weights.Zip(chosen.Weights, (a, b) => weight * (a - b) / Math.Sqrt(2)).ToArray()),
            .. bumps.Select(bump => path.ModelResponse(chosen.Centre, bump)),
        ];
    }

    private double Shape(Problem problem, double shoulder, double w)
    {
        if (DefaultModel is not null) return Require.NonNegative(DefaultModel(w), Invariant($"DefaultModel({w:G6})"));
        double inset = (problem.Support.Max - problem.Support.Min) / 4;
        double outside = Math.Max(0, Math.Max(problem.Support.Min + inset - w, w - problem.Support.Max + inset)) / shoulder;
        return Math.Exp(-outside * outside / 2);
    }
}
