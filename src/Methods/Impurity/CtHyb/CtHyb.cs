using LanguageExt;

namespace Gf.Typed.Impurity;

/// <summary>
/// Continuous-time quantum Monte Carlo in the hybridisation expansion. Within a budget of cycles, the result depends on the seed and never on the
/// number of ranks or threads.
/// </summary>
public sealed record CtHyb : ImpuritySolver
{
    internal const long DefaultCycles = 200_000;

    /// <summary>The measurements of all chains together; by default 200000, or no limit if <see cref="Seconds"/> is given. 0 only evaluates <see cref="Earlier"/>.</summary>
    public long? Cycles
    {
        get;
        init =>
            field =
                value < 0 ? throw new ArgumentOutOfRangeException(nameof(Cycles), $"Cycles must not be negative, and is {value}.") : value;
    }

    /// <summary>A limit of time on the clock, warming up included. What a run finds within it differs from run to run.</summary>
    public double? Seconds
    {
        get;
        init => field = value is { } seconds ? Require.Positive(seconds, nameof(Seconds)) : null;
    }

    /// <summary>The number of independent chains, which is the most threads, on all ranks together, that can work.</summary>
    public int Chains
    {
        get;
        init => field = Require.Between(value, 1, 1 << 16, nameof(Chains));
    } = 8;

    /// <summary>The moves in a cycle; by default as many as renew every line of the diagram about once.</summary>
    public int? CycleLength
    {
        get;
        init => field = value is { } moves ? Require.Between(moves, 1, int.MaxValue, nameof(CycleLength)) : null;
    }

    /// <summary>The cycles of each chain before it measures; by default a tenth of its own, from 100 to 2000.</summary>
    public int? WarmUpCycles
    {
        get;
        init => field = value is { } cycles ? Require.Between(cycles, 0, int.MaxValue, nameof(WarmUpCycles)) : null;
    }

    /// <summary>The seed of all chains.</summary>
    public int Seed { get; init; }

    /// <summary>Whether two lines are inserted and removed at once; by default except in the segment algorithm.</summary>
    public bool? DoubleMoves { get; init; }

    /// <summary>Whether single operators are moved in time.</summary>
    public bool Shifts { get; init; } = true;

    /// <summary>Each global move as the pairs of flavours that it exchanges; by default the symmetries of the density-density interaction.</summary>
    public ImmutableArray<ImmutableArray<(Flavour, Flavour)>>? GlobalMoves { get; init; }

    /// <summary>Whether G(iw) and Sigma also use the equation of motion, G = G0 + G0 (Sigma G), whose noise falls with the frequency.</summary>
    public bool ImprovedEstimator { get; init; } = true;

    /// <summary>The forms of the two-particle function to measure, if any.</summary>
    public TwoParticleOptions? TwoParticle { get; init; }

    /// <summary>A run whose last diagrams the chains start from. Its problem may differ, except in the number of flavours.</summary>
    public MonteCarloSamples? WarmStart { get; init; }

    /// <summary>Runs of this problem with these measurements. The chains go on from them, and the result includes them.</summary>
    public ImmutableArray<MonteCarloSamples> Earlier { get; init; } = [];

    /// <summary>Told the cycles so far and the part of the budget that is used, from any thread.</summary>
    public IProgress<(long Cycles, double Share)>? Progress { get; init; }

    /// <summary>Ends the run with what has been measured.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Solves the problem. It fails if the options do not suit it, or if too little was measured to divide by the sign.</summary>
    public new Fin<CtHybSolution> Solve(ImpurityProblem problem) =>
        (Unsuited(problem) ?? UnsuitedForSampling(problem)) is { } failure ? failure : problem.Atom().Bind(atom => Sample(problem, atom));

    private protected override Fin<ImpuritySolution> SolveAny(ImpurityProblem problem) =>
        Solve(problem).Map<ImpuritySolution>(solution => solution);

    private Fin<CtHybSolution> Sample(ImpurityProblem problem, ManyBodySpectrum atom)
    {
        if (Correlations.SelectMany(pair => new[] { pair.A, pair.B }).FirstOrDefault(a => !atom.Keeps(a)) is { } leaving)
            return new Failure(
                Cause.UnsuitableData,
                $"A correlation needs operators that keep the quantum numbers of the local Hamiltonian, as densities do, and {leaving} does not. The two-particle function has the others."
            );
        var diagrams = new Diagrams(problem, this, atom);
        var layout = new Layout(diagrams);
        if (!Earlier.All(layout.Suits))
            return new Failure(Cause.UnsuitableData, "An earlier run was made for another problem, or with other meshes or measurements.");
        if (MonteCarloSamples.Repeated(Earlier) is { } repeated)
            return repeated;
        var simulation = new Simulation(diagrams, layout);
        ImmutableArray<MonteCarloSamples> runs = Cycles == 0 ? Earlier : [.. Earlier, simulation.Run()];
        return CtHybSolution.Of(diagrams, layout, runs, simulation.Status);
    }

    private Failure? UnsuitedForSampling(ImpurityProblem problem)
    {
        foreach (ImmutableArray<(Flavour, Flavour)> move in GlobalMoves ?? [])
            if (
                move.SelectMany(swap => new[] { swap.Item1, swap.Item2 }).ToArray() is var named
                && named.Intersect(problem.Flavours).Count() < named.Length
            )
                return new(
                    Cause.UnsuitableData,
                    $"A global move exchanges {string.Join(", ", move)}. Each must be one of {string.Join(", ", problem.Flavours)}, and occur once."
                );
        return WarmStart is { } start && start.Flavours != problem.Flavours.Length
            ? new(Cause.UnsuitableData, $"The run to start from has {start.Flavours} flavours, and this problem {problem.Flavours.Length}.")
            : TwoParticle?.Unsuited(problem);
    }
}
