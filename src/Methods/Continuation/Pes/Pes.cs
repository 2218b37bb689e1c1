using LanguageExt;
using MathNet.Numerics.Distributions;

namespace Gf.Typed.Continuation;

/// <summary>
/// Real poles with positive semidefinite residues, for discrete spectra: the data are projected on the causal cone, the poles are estimated from
/// that projection, and positions and residues are fitted (Huang, Gull and Lin, Phys. Rev. B 107, 075151). A continuum comes out as a few poles too.
/// </summary>
public sealed record Pes : ContinuationMethod
{
    private const int Replicas = 24;

    /// <summary>The most poles, from 1 to 60, which is the default. There are never more than the data need.</summary>
    public int MaxPoles
    {
        get;
        init => field = Require.Between(value, 1, 60, nameof(MaxPoles));
    } = 60;

    private protected override Fin<Approximation> Continue(Problem problem) =>
        ToAllDigits(problem) is { } exact ? exact
        : ToNoise(problem) is var (fitted, _) ? fitted
        : new Failure(Cause.NoSolution, "no poles of positive weight fit the data.");

    /// <summary>The poles of exact data, if they are those of a discrete spectrum.</summary>
    internal Approximation? ToAllDigits(Problem problem) =>
        problem.IsExact && ExactPoles.Of(problem) is var (rows, fit) && fit.Positions.Length <= MaxPoles
            ? Result(problem, rows, fit)
            : null;

    /// <summary>The poles that the noise allows, and how many standard deviations, squared, the weakest of them stands out.</summary>
    internal (Approximation Poles, double Need)? ToNoise(Problem problem)
    {
        (int parts, double variance) = (problem.Parts.Length, problem.Survey.Variance);
        var rows = new PoleRows(
            energies =>
            {
                Dense<double> columns = problem.Data.Kernel.PoleCoordinates(energies);
                return [.. problem.Parts.Select(part => part.Chi2.Reduced(columns))];
            },
            [.. problem.Parts.Select(part => part.Chi2.Target)],
            problem
        );

        // A pole has a position and a number for each part. Noise alone would gain that much from it, give or take.
        double price = variance * (parts + 1 + 4 * Math.Sqrt(2 * (parts + 1))),
            enough = 0.7 * variance * rows.Targets.Sum(target => target.Length);
        return PoleSearch.Run(rows, PoleSearch.Spikes(problem.Survey.Fit), price, enough, MaxPoles) is { IsPositive: true } fit
            ? (Result(problem, rows, fit), fit.Need / variance)
            : null;
    }

    private Approximation Result(Problem problem, PoleRows rows, PoleRows.Fit fit)
    {
        Poles Sum(double[] positions, Dense<double> residues) =>
            new(
                Matrix.Zero(problem.Size, problem.Size),
                positions.Select(
                    (e, p) => ((Complex)e, HermitianBasis.Sum(problem.Basis, residues.Part(0, p, residues.Rows, 1).Copy().Data))
                )
            );
        Dense<double> residues = SemidefiniteFit.Of(rows, fit, problem.Basis),
            coordinates = problem.Data.Kernel.PoleCoordinates(fit.Positions);
        Poles poles = Sum(fit.Positions, residues);
        (Matrix constant, double misfit) = problem.Compare(mu => coordinates.Times(residues.Row(mu)));
        var evidence = new Evidence("pes", problem) { Misfit = misfit, Order = fit.Positions.Length };
        if (misfit > 1.5 * problem.Survey.TolerableMisfit)
            evidence = evidence.With("the poles miss the input by more than its noise; maxent suits these data better");

        Poles Replica(int r)
        {
            var noise = new Normal(0, Math.Sqrt(Math.Max(1, problem.Survey.Variance)), new Random(Seed * Replicas + r));
            PoleRows drawn = rows with { Targets = [.. rows.Targets.Select(target => target.Select(y => y + noise.Sample()).ToArray())] };
            PoleRows.Fit again = drawn.Refined(PoleSearch.Positive(drawn, fit.Positions), 20);
            return again.IsPositive ? Sum(again.Positions, again.Residues) - poles : poles;
        }
        Lazy<ImmutableArray<Poles>> changes = new(() => Threads.Map([.. Enumerable.Range(0, Replicas)], Replica));
        (double min, double max) = EnergyRange.Holding(fit.Positions, fit.Weights, leftOut: 1e-3);
        var range = new EnergyRange(min, max, problem.Beta);
        return new(evidence, constant, poles.Moment(1), range.Widened(0.25), poles.Table, z =>
            Approximation.MeanSquare([.. changes.Value.Select(change => change.Table(z))], problem.Size)
        )
        {
            Eta = range.Width / 1000,
            Poles = poles,
        };
    }
}
