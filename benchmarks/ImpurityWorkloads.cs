using System.Diagnostics;
using System.Text.Json.Nodes;
using Gf.Typed.Impurity;
using Gf.Typed.Lattices;
using MathNet.Numerics.Statistics;

namespace Gf.Typed.Benchmarks;

/// <summary>
/// CT-HYB on a semicircular bath. The merit is the time of a run, warming up included, times the variance between seeds of Im G(iw_0) from the
/// Legendre coefficients, as for the peer; the improved estimator has no part in it. The expected values are those of TRIQS cthyb 3.2.1 from 128 seeds.
/// </summary>
internal static class ImpurityWorkloads
{
    private const int Seeds = 64;

    private static readonly CtHyb ForOneBand =
            new()
            {
                Cycles = 6000,
                LegendreCount = 40,
                Chains = 1,
            },
        ForKanamori = new() { Cycles = 1500, Chains = 1 };

    public static JsonObject OneBand(int scale) =>
        scale == 1 ? Run(OneBandProblem(), ForOneBand, -1.5694, 0.0023) : Once(OneBandProblem(scale), ForOneBand);

    public static JsonObject Kanamori(int scale) =>
        scale == 1 ? Run(KanamoriProblem(), ForKanamori, -0.5506, 0.0033) : Once(KanamoriProblem(scale), ForKanamori);

    public static ImpurityProblem OneBandProblem(int scale = 1)
    {
        var orbitals = SpinOrbitals.BySpin(1);
        return Problem(50 * scale, 1, 1, orbitals, orbitals.Hubbard(2));
    }

    public static ImpurityProblem KanamoriProblem(int scale = 1)
    {
        var orbitals = SpinOrbitals.ByOrbital(3);
        return Problem(20 * scale, 2, 6.8, orbitals, orbitals.Kanamori(4, 0.6));
    }

    private static ImpurityProblem Problem(double beta, double halfBandwidth, double mu, SpinOrbitals orbitals, FermionOperator interaction)
    {
        Gf<Matsubara<Fermion>> delta = new Matsubara<Fermion>(beta, 1025).Sample(ModelLattice.Bethe(halfBandwidth).Hybridization);
        Blocks<Matrix> levels = Blocks.Of(orbitals.Up.Concat(orbitals.Down).Select(flavour => (flavour.Block, Matrix.Diagonal(-mu))));
        return ImpurityProblem.FromHybridization(levels.Map(_ => delta), levels, interaction).ThrowIfFail();
    }

    /// <summary>One seed at a lower temperature, where the peer has no value. The flavours are equivalent, so their densities must agree.</summary>
    private static JsonObject Once(ImpurityProblem problem, CtHyb solver)
    {
        var clock = Stopwatch.StartNew();
        CtHybSolution solution = solver.Solve(problem).ThrowIfFail();
        double seconds = clock.Elapsed.TotalSeconds;
        double[] densities = [.. solution.Density.Value.Values.Select(n => n.Scalar.Real)];
        double error = solution.Density.Error.Values.Max(n => n.Scalar.Real);
        JsonObject report = Measurement.Report(
            seconds,
            ("standardDeviationsBetweenFlavours", (densities.Max() - densities.Min()) / (2 * error), 4)
        );
        report["order"] = solution.Order.Value;
        return report;
    }

    private static JsonObject Run(ImpurityProblem problem, CtHyb solver, double expected, double errorOfExpected)
    {
        (double Lowest, double Order, double Moves) One(int seed)
        {
            CtHybSolution solution = (solver with { Seed = seed }).Solve(problem).ThrowIfFail();
            return (
                solution.GreenInLegendre.Value.Values.Average(g => g.AtIndex(0).Scalar.Imaginary),
                solution.Order.Value,
                solution.Moves.Sum(move => move.Proposed) / solution.Seconds.Moves
            );
        }
        One(-1);
        var clock = Stopwatch.StartNew();
        (double Lowest, double Order, double Moves)[] runs = [.. Enumerable.Range(0, Seeds).Select(One)];
        double seconds = clock.Elapsed.TotalSeconds / Seeds;
        (double mean, double variance) = runs.Select(run => run.Lowest).MeanVariance();
        JsonObject report = Measurement.Report(
            seconds,
            ("standardDeviationsFromPeer", Math.Abs(mean - expected) / double.Hypot(errorOfExpected, Math.Sqrt(variance / Seeds)), 4)
        );
        (report["merit"], report["imGw0"], report["variance"]) = (seconds * variance, mean, variance);
        (report["order"], report["movesPerSecond"]) = (runs.Average(run => run.Order), runs.Average(run => run.Moves));
        return report;
    }
}
