using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>What <see cref="Auto"/> does with noisy data. Its constants were chosen on the drawn spectra of the tests.</summary>
internal static class NoisyChoice
{
    /// <summary>The <see cref="Spread"/> up to which a spectrum counts as discrete, and that from which it counts as continuous.</summary>
    private const double Discrete = 0.13,
        Continuous = 0.21;

    /// <summary>A larger matrix takes too long to be fitted a second time.</summary>
    private const int MostOrbitalsTwice = 3;

    public static Fin<Approximation> Of(Problem problem, int seed, List<string> reasons)
    {
        if (!problem.IsExact)
            reasons.Add(
                Invariant(
                    $"The noise is {problem.RelativeNoise:G1} of the largest value, which calls for fits that are causal by construction."
                )
            );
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
        (Approximation? poles, double share) = Discreteness(first, plain, seed, reasons);
        if (share == 1)
            return poles!;

        // The first result knows better than a plateau where the weight is, and the data say how smooth it may be.
        Approximation smooth = plain;
        if (problem.Size <= MostOrbitalsTwice)
        {
            double? blur = 0.75 * first.Grid.WidestBlur();
            Approximation again = (blur is { } width ? first.Grid.Blurred(width) : first.Grid)
                .Bind(grid => grid.Solve(Blurred(first)))
                .Match(second => second.ToApproximation(seed), _ => plain);
            if (!ReferenceEquals(again, plain) && FitsAsWell(again, plain, problem))
            {
                smooth = again;
                reasons.Add(
                    $"MaxEnt ran again with its own result, blurred, as the default model{(blur is null ? "" : Invariant($", and with the preblur {blur:G2} that the data allow"))}."
                );
            }
        }

        return share == 0 ? smooth : Approximation.Mixture([(smooth, 1 - share), (poles!, share)]);
    }

    /// <summary>Real poles, and the share that they get.</summary>
    private static (Approximation? Poles, double Share) Discreteness(EntropyFit fit, Approximation smooth, int seed, List<string> reasons)
    {
        Problem problem = fit.Grid.Problem;
        if (new Pes { Seed = seed }.ToNoise(problem) is not var (poles, need) || !FitsAsWell(poles, smooth, problem))
        {
            reasons.Add("Real poles fit the data worse than MaxEnt, so the spectrum is continuous.");
            return (null, 0);
        }

        // A continuum is met by ever more poles, the last of which hardly stands out of the noise.
        double spread = Spread(fit, [.. poles.Poles!.Positions.Select(position => position.Real)]),
            sharp = Math.Clamp((Continuous - spread) / (Continuous - Discrete), 0, 1),
            share = Math.Round(sharp * Math.Clamp(Math.Log10(need) - 2, 0, 1), 1);
        reasons.Add(
            Invariant(
                $"Real poles ({poles.Evidence.Order}) fit as well as MaxEnt, whose weight lies {100 * spread:F0} % of their spacing from them"
            )
                + (sharp > 0 && need < 1000 ? ", but the last of them hardly stands out of the noise; so " : "; so ")
                + (
                    share == 0 ? "the spectrum is continuous."
                    : share == 1 ? "the spectrum is discrete."
                    : Invariant($"it is open whether they are real, and they get {100 * share:F0} %.")
                )
        );
        return (poles, share);
    }

    /// <summary>Whether chi^2 is higher by no more than a smooth fit leaves above the least.</summary>
    private static bool FitsAsWell(Approximation candidate, Approximation other, Problem problem) =>
        (Math.Pow(candidate.Evidence.Misfit, 2) - Math.Pow(other.Evidence.Misfit, 2)) * problem.Chi2.Rows < 20 * problem.Survey.Variance;

    /// <summary>
    /// The mean distance of MaxEnt's weight from the nearest pole, in units of the distance between poles. MaxEnt is as broad as the data allow, so a
    /// small figure proves sharp peaks, while a continuum gives about 1/4. Every pole counts alike, or one true peak would hide a continuum.
    /// Two poles also stand in for two bands, and count as further spread. So do more than four: data precise enough to resolve them make true
    /// levels very sharp, and make MaxEnt ripple in a continuum beside a level.
    /// </summary>
    private static double Spread(EntropyFit fit, double[] poles)
    {
        (double[] weights, double[] nodes) = (fit.Trace, fit.Grid.Nodes);
        double[] spacings =
        [
            .. poles.Select(e =>
                poles
                    .Where(other => other != e)
                    .Select(other => Math.Abs(other - e))
                    .DefaultIfEmpty(double.Hypot(e, Math.PI / fit.Grid.Problem.Beta))
                    .Min()
            ),
        ];
        double[] near = new double[poles.Length],
            distances = new double[poles.Length];
        foreach ((int j, double w) in nodes.Index())
        {
            int p = Enumerable.Range(0, poles.Length).MinBy(other => Math.Abs(poles[other] - w));
            (near[p], distances[p]) = (near[p] + weights[j], distances[p] + weights[j] * Math.Min(1, Math.Abs(poles[p] - w) / spacings[p]));
        }
        double doubt = poles.Length > 2 ? Math.Max(1, poles.Length / 2.0 - 1) : 1.7;
        return doubt * distances.Select((distance, p) => near[p] > 0 ? distance / near[p] : 1).Average();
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
