using LanguageExt;

namespace Gf.Typed.Impurity;

/// <summary>What all solvers of an <see cref="ImpurityProblem"/> are asked for.</summary>
public abstract record ImpuritySolver
{
    private protected ImpuritySolver() { }

    /// <summary>The number of times of G(tau), from 2 to 2^20. Monte Carlo gives the mean over the bin around each.</summary>
    public int Times
    {
        get;
        init => field = Require.Between(value, 2, 1 << 20, nameof(Times));
    } = 10001;

    /// <summary>The number of Legendre coefficients, from 1 to 500.</summary>
    public int LegendreCount
    {
        get;
        init => field = Require.Between(value, 1, 500, nameof(LegendreCount));
    } = 30;

    /// <summary>Pairs of operators for which &lt;A(tau) B(0)&gt; is wanted.</summary>
    public ImmutableArray<(FermionOperator A, FermionOperator B)> Correlations { get; init; } = [];

    /// <summary>The number of times of those, from 2 to 10001.</summary>
    public int CorrelationTimes
    {
        get;
        init => field = Require.Between(value, 2, 10001, nameof(CorrelationTimes));
    } = 201;

    /// <summary>If given, the self-energy is a fitted tail at high frequencies.</summary>
    public TailFit? TailFit { get; init; }

    /// <summary>Solves the problem.</summary>
    public Fin<ImpuritySolution> Solve(ImpurityProblem problem) => SolveAny(problem);

    private protected abstract Fin<ImpuritySolution> SolveAny(ImpurityProblem problem);

    /// <summary>Null if the options suit the problem.</summary>
    private protected Failure? Unsuited(ImpurityProblem problem) =>
        Correlations.SelectMany(pair => pair.A.Flavours.Concat(pair.B.Flavours)).Except(problem.Flavours).ToArray() is [var foreign, ..]
            ? new(
                Cause.UnsuitableData,
                $"A correlation is asked for {foreign}, and the impurity has only {string.Join(", ", problem.Flavours)}."
            )
            : TailFit?.Unsuited(problem);
}
