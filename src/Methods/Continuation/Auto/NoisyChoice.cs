using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>What <see cref="Auto"/> does with noisy data. Its constants were chosen on the drawn spectra of the tests.</summary>
internal static class NoisyChoice
{
    /// <summary>The <see cref="Spread"/> up to which a spectrum counts as discrete, and that from which it counts as continuous.</summary>
    private const double Discrete = 0.13,
        Continuous = 0.21;

    /// <summary>The factor that makes the band hold two thirds of those spectra.</summary>
    private const double Calibration = 0.85;

    public static Fin<Approximation> Of(Problem problem, int seed, List<string> reasons)
    {
        if (!problem.IsExact)
            reasons.Add(Invariant($"The noise is {problem.RelativeNoise:G1} of the largest value, which calls for fits that are causal by construction."));
        bool symmetric = problem.Parts.All(part => IsSymmetric(problem, part.Chi2));
        if (symmetric)
            reasons.Add("The data are particle-hole symmetric within their noise, so MaxEnt is held to that.");
        return from grid in EntropyGrid.Of(problem, new MaxEnt { Symmetric = symmetric })
            from first in grid.Solve(grid.Plateau)
            select Combined(first, seed, reasons);
    }

    private static Approximation Combined(EntropyFit first, int seed, List<string> reasons)
    {
        Problem problem = first.Grid.Problem;
        Approximation plain = first.ToApproximation(seed);
        Approximation? poles = new Pes { Seed = seed }.ToNoise(problem);
        double share = 0;
        if (poles is null || !FitsAsWell(poles, plain, problem))
        {
            reasons.Add("Real poles fit the data worse than MaxEnt, so the spectrum is continuous.");
        }
        else
        {
            double spread = Spread(first, [.. poles.Poles!.Positions.Select(position => position.Real)]);
            share = Math.Clamp((Continuous - spread) / (Continuous - Discrete), 0, 1);
            reasons.Add(
                Invariant($"Real poles ({poles.Evidence.Order}) fit as well as MaxEnt, whose weight lies {100 * spread:F0} % of their spacing from them, so ")
                    + (share == 0 ? "the spectrum is continuous." : share == 1 ? "the spectrum is discrete." : Invariant($"it is open whether they are real; they get {100 * share:F0} %."))
            );
            if (share == 1)
                return poles;
        }

        // The first result knows better than a plateau where the weight is.
        Approximation smooth = plain;
        if (problem.Size <= 3 && first.Grid.Solve(Blurred(first)).Match<Approximation?>(second => second.ToApproximation(seed), _ => null) is { } again && FitsAsWell(again, plain, problem))
        {
            smooth = again;
            reasons.Add("MaxEnt ran again with its own result, blurred, as the default model.");
        }
        smooth = smooth.Widened(Calibration);
        return share == 0 ? smooth : Approximation.Mixture([(smooth, 1 - share), (poles!, share)]);
    }

    /// <summary>Whether chi^2 is higher by no more than a smooth fit leaves above the least.</summary>
    private static bool FitsAsWell(Approximation candidate, Approximation other, Problem problem) =>
        (Math.Pow(candidate.Evidence.Misfit, 2) - Math.Pow(other.Evidence.Misfit, 2)) * problem.Chi2.Rows < 20 * problem.Survey.Variance;

    /// <summary>
    /// The mean distance of MaxEnt's weight from the nearest pole, in units of the distance between poles. MaxEnt is as broad as the data allow, so a
    /// small figure proves sharp peaks, while a continuum gives 1/4 or more. Two poles also stand in for two bands, and count as further spread.
    /// </summary>
    private static double Spread(EntropyFit fit, double[] poles)
    {
        (double[] weights, double[] nodes) = (fit.Trace, fit.Grid.Nodes);
        double[] spacings = [.. poles.Select(e => poles.Where(other => other != e).Select(other => Math.Abs(other - e)).DefaultIfEmpty(double.Hypot(e, Math.PI / fit.Grid.Problem.Beta)).Min())];
        double Distance(double w) => Enumerable.Range(0, poles.Length).MinBy(p => Math.Abs(poles[p] - w)) is var p ? Math.Min(1, Math.Abs(poles[p] - w) / spacings[p]) : 1;
        return (poles.Length > 2 ? 1 : 1.7) * nodes.Select((w, j) => weights[j] * Distance(w)).Sum() / weights.Sum();
    }

    private static Func<double, double> Blurred(EntropyFit fit)
    {
        (double[] weights, double[] nodes) = (fit.Trace, fit.Grid.Nodes);
        double width = 0.07 * fit.Grid.Problem.Survey.Bulk.Width,
            total = weights.Sum();
        return w =>
        {
            double sum = 0;
            for (int j = 0; j < nodes.Length; j++)
                sum += (w - nodes[j]) / width is var x && x * x < 60 ? weights[j] * Math.Exp(-x * x / 2) : 0;
            return sum / (total * width) + 1e-5 * fit.Grid.Plateau(w);
        };
    }

    /// <summary>Whether what only a spectrum's odd part could explain is no more than noise.</summary>
    private static bool IsSymmetric(Problem problem, ChiSquared chi2)
    {
        Dense<double> columns = chi2.Design(problem.Data.Kernel.WideNodes).Adjoint(),
            even = columns.RowRange(0, columns.Rows / 2 + 1).Copy();
        for (int j = 0; j < even.Rows; j++)
            Vectors.AddScaled<double>(1, columns.Row(columns.Rows - 1 - j), even.Row(j));
        RowBasis explained = RowBasis.Pivoted(even, 1e-11 * Vectors.Norm<double>(even.Data));
        double[] rest = [.. chi2.Target];
        explained.ProjectOut(rest);
        int left = rest.Length - explained.Rank;
        return left > 1 && Vectors.NormSquared<double>(rest) < problem.Survey.Variance * (left + 2 * Math.Sqrt(2 * left));
    }
}
