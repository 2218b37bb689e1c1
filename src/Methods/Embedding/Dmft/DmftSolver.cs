using Gf.Typed.Impurity;
using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>The way in which DMFT gets a self-energy for an impurity.</summary>
public sealed class DmftSolver
{
    private readonly Func<ImpurityProblem, int, CancellationToken, Fin<Answer>> solve;

    private DmftSolver(string name, Func<ImpurityProblem, int, CancellationToken, Fin<Answer>> solve) => (Name, this.solve) = (name, solve);

    /// <summary>The self-energy of the isolated atom with the levels of the impurity.</summary>
    public static DmftSolver HubbardI { get; } =
        new("Hubbard-I", (problem, _, _) =>
            ImpurityProblem
                .FromBath(problem.Beta, problem.Levels.Map(h => new AndersonModel(h)), problem.Interaction, problem.Mesh.Count)
                .Bind(new ExactDiagonalisation().Solve)
                .Map(atom => new Answer(atom.SelfEnergy.Value, atom.Density.Value, atom))
        );

    /// <summary>Iterated perturbation theory for one orbital, in the form that has the atomic limit at any filling.</summary>
    public static DmftSolver Ipt { get; } = Of(IteratedPerturbation.SelfEnergy, "IPT");

    /// <summary>The name, by which a checkpoint tells solvers apart.</summary>
    public string Name { get; }

    internal bool IsStochastic { get; private init; }

    /// <summary>CT-HYB, with a seed of its own for every iteration and impurity, and by default with a tail fit.</summary>
    public static DmftSolver MonteCarlo(CtHyb? options = null)
    {
        CtHyb given = options ?? new();
        return new("CT-HYB", (problem, call, cancellation) =>
            (
                given with
                {
                    Seed = (int)SplitMix.Mixed((ulong)given.Seed << 32 | (uint)call),
                    TailFit = given.TailFit ?? new(),
                    Cancellation = cancellation.CanBeCanceled ? cancellation : given.Cancellation,
                }
            )
                .Solve(problem)
                .Bind<Answer>(run =>
                    run.Status == RunStatus.Cancelled
                        ? new Failure(Cause.NoSolution, "The run was cancelled.")
                        : new Answer(run.SelfEnergy.Value, run.Density.Value, run)
                )
        )
        {
            IsStochastic = true,
        };
    }

    /// <summary>Your own solver. It must return the blocks of the problem, on its mesh.</summary>
    public static DmftSolver Of(
        Func<ImpurityProblem, Fin<Blocks<SelfEnergy<Matsubara<Fermion>>>>> selfEnergy,
        string name = "a function"
    ) =>
        new(name, (problem, _, _) =>
            selfEnergy(problem).Map(sigma => new Answer(sigma, problem.WeissField.Dressed(sigma).Map(Charges.OfUnitWeight), null))
        );

    /// <summary>Without an interaction there is nothing to solve.</summary>
    internal Fin<Answer> Solve(ImpurityProblem problem, int call, CancellationToken cancellation) =>
        (problem.Interaction.MaxNorm() > 0 ? this : Of(free => free.WeissField.Map(g => SelfEnergy.Of(0, 0 * g)))).solve(
            problem,
            call,
            cancellation
        );

    internal sealed record Answer(Blocks<SelfEnergy<Matsubara<Fermion>>> Sigma, Blocks<Matrix> Density, ImpuritySolution? Solution);
}
