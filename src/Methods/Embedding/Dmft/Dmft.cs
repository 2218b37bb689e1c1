using Gf.Typed.Impurity;
using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>
/// Dynamical mean-field theory: Sigma gives mu and G_local, those give G0^-1 = G_local^-1 + Sigma, and the solver gives a new Sigma.
/// </summary>
/// <param name="Beta">The inverse temperature.</param>
/// <param name="Interaction">Of an atom, from the number of its impurity and its flavours.</param>
public sealed record Dmft(double Beta, Func<int, SpinOrbitals, FermionOperator> Interaction)
{
    internal const long DefaultCycles = 50_000;

    /// <summary>With the same interaction on every atom.</summary>
    public Dmft(double beta, Func<SpinOrbitals, FermionOperator> interaction)
        : this(beta, (_, orbitals) => interaction(orbitals)) { }

    /// <summary>The solver; by default CT-HYB with 50000 cycles.</summary>
    public DmftSolver Solver { get; init; } = DmftSolver.MonteCarlo(new() { Cycles = DefaultCycles });

    /// <summary>The number of positive frequencies, which must reach well past the spectrum.</summary>
    public int Frequencies
    {
        get;
        init => field = Require.Between(value, 32, 1 << 16, nameof(Frequencies));
    } = 1025;

    /// <summary>A fixed chemical potential; by default it follows the filling. One orbital is half filled at U / 2.</summary>
    public double? Mu { get; init; }

    /// <summary>The electrons of both spins in a cell; by default <see cref="DmftLattice.Electrons"/>.</summary>
    public double? Electrons { get; init; }

    /// <summary>The double counting, from the occupation of each impurity; by default none.</summary>
    public DoubleCounting? DoubleCounting { get; init; }

    /// <summary>The least element of G_local, relative to the largest, that puts two orbitals into one block of the solver.</summary>
    public double BlockThreshold
    {
        get;
        init => field = Require.NonNegative(value, nameof(BlockThreshold));
    } = 1e-4;

    /// <summary>Whether blocks that are equal without interaction are averaged, which keeps the solution paramagnetic and lowers the noise.</summary>
    public bool Symmetrise { get; init; } = true;

    /// <summary>The first self-energy of each impurity, as whole spins; by default that of Hartree, or the double counting.</summary>
    public ImmutableArray<Blocks<SelfEnergy<Matsubara<Fermion>>>> Start { get; init; } = [];

    /// <summary>
    /// The mixing, the limits, and the checkpoints. The residual is the largest change of Sigma; for Monte Carlo, the most by which it has exceeded
    /// the noise in the latest three iterations, and the mixing is always linear.
    /// </summary>
    public FixedPoint Iteration { get; init; } =
        new()
        {
            Tolerance = 1e-5,
            MaxIterations = 100,
            History = 1,
            Mixing = 0.8,
        };

    /// <summary>Runs the loop. One that does not converge is an <see cref="Unconverged{T}"/> of its last solution.</summary>
    /// <exception cref="ArgumentException">Both mu and the electrons are given.</exception>
    public Fin<DmftSolution> Solve(DmftLattice lattice)
    {
        if (Mu is not null && Electrons is not null)
            throw new ArgumentException("The electrons set the chemical potential, so give only one of them.");
        FixedPoint iteration = Solver.IsStochastic ? Iteration with { History = 1 } : Iteration;
        return from loop in DmftLoop.Of(this, lattice)
               from run in iteration.Attempt<DmftLoop.State>(loop.Start(), loop.Step, loop.Name)
               from solution in loop.Solution(run)
               from converged in iteration.Outcome(new Iterated<DmftSolution>(solution, run.Residuals), "DMFT", loop.Setback ?? "")
               select converged.State;
    }
}
