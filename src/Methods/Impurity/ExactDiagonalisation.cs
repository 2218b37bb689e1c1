using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.Impurity;

/// <summary>
/// Solves a problem with a discrete bath from all eigenstates of impurity and bath together. They may have 16 flavours, as long as no sector
/// has more than 2500 states.
/// </summary>
public sealed record ExactDiagonalisation : ImpuritySolver
{
    /// <summary>Solves the problem. One without a discrete bath, or too large a one, is a failure.</summary>
    public new Fin<ExactSolution> Solve(ImpurityProblem problem)
    {
        if (problem.Bath is not { } bath)
            return new Failure(
                Cause.UnsuitableData,
                "The exact solver needs a bath of discrete levels, and this problem has a hybridisation function."
            );
        if (Unsuited(problem) is { } failure)
            return failure;

        // The sites of a block are its further orbitals. One that couples to nothing would only double the space.
        Blocks<Matrix> h = bath.Map(Coupled);
        ImmutableArray<Flavour> all = [.. problem.Flavours.Union(Flavour.Of(h.Map(matrix => matrix.Rows)))];
        return from whole in ManyBodySpectrum.Of(FermionOperator.OneBody(h) + problem.Interaction, all).In("impurity and bath")
               from atom in problem.Atom()
               select new ExactSolution(problem, this, atom, whole);
    }

    private protected override Fin<ImpuritySolution> SolveAny(ImpurityProblem problem) =>
        Solve(problem).Map<ImpuritySolution>(solution => solution);

    internal static Matrix Coupled(AndersonModel model)
    {
        (Matrix h, int orbitals) = (model.Hamiltonian, model.Green.Constant.Rows);
        int[] kept = [.. Enumerable.Range(0, h.Rows).Where(p => p < orbitals || Enumerable.Range(0, orbitals).Any(a => h[a, p] != 0))];
        return Matrix.Create(kept.Length, kept.Length, (i, j) => h[kept[i], kept[j]]);
    }
}
