using Gf.Typed.Impurity;
using LanguageExt;
using Green = Gf.Typed.Blocks<Gf.Typed.Gf<Gf.Typed.Matsubara<Gf.Typed.Fermion>>>;
using Sigma = Gf.Typed.Blocks<Gf.Typed.SelfEnergy<Gf.Typed.Matsubara<Gf.Typed.Fermion>>>;

namespace Gf.Typed.Embedding;

/// <summary>One impurity of the loop: its blocks, which of them are alike, and its interaction. Outside it all is in whole spins.</summary>
internal sealed class DmftSite
{
    private readonly string[][] alike;

    public DmftSite(Dmft options, int index, ImmutableArray<SpinOrbitals> atoms, Green free)
    {
        // The lowest frequencies tell orbitals apart best.
        Green relative = 1 / free.Values.Max(g => g.MaxNorm()) * free;
        Structure = BlockStructure.Of(
            relative.Map(g => new[] { g.AtIndex(0), g.AtIndex(1), g.AtIndex(4), g.AtIndex(16) }),
            options.BlockThreshold
        );
        Interaction = FermionOperator.Sum(atoms.Select(atom => options.Interaction(index, Structure.Split(atom))));
        Green blocks = Structure.Split(relative);
        bool Same(string a, string b) =>
            blocks[a].Rows == blocks[b].Rows && (blocks[a] - blocks[b]).MaxNorm() <= 1e-5 && Repulsions(a).SequenceEqual(Repulsions(b));
        alike =
        [
            .. blocks
                .Names.GroupBy(name => options.Symmetrise ? blocks.Names.First(other => Same(name, other)) : name)
                .Select(set => set.ToArray()),
        ];
    }

    public BlockStructure Structure { get; }

    public FermionOperator Interaction { get; }

    private IEnumerable<(Flavour A, Flavour B, double U)> DensityTerms =>
        from term in Interaction.Terms
        where term.Created.Length == 2 && term.Created.SequenceEqual(term.Annihilated.Reverse())
        from first in Enumerable.Range(0, 2)
        select (term.Created[first], term.Created[1 - first], term.Coefficient.Real);

    /// <summary>sum_b U_ab n_b.</summary>
    public Blocks<Matrix> Hartree(Blocks<Matrix> density)
    {
        Blocks<Matrix> n = Structure.Split(density);
        double Of(Flavour a) =>
            DensityTerms.Where(term => term.A == a).Sum(term => term.U * n[term.B.Block][term.B.Orbital, term.B.Orbital].Real);
        return Structure.Join(
            Blocks.Of(
                n.Select(block =>
                    (block.Name, Matrix.Create(block.Value.Rows, block.Value.Rows, (a, b) => a == b ? Of(new(block.Name, a)) : 0))
                )
            )
        );
    }

    /// <summary>The answer of the solver, as whole spins, and the error bars of Sigma.</summary>
    public Fin<(DmftSolver.Answer Answer, Green? Errors)> Solve(
        DmftSolver solver,
        Green local,
        Sigma sigma,
        int call,
        CancellationToken cancellation
    ) =>
        from problem in ImpurityProblem.OfInverseWeissField(
            Averaged(Structure.Split(local).Inverse() + Structure.Split(sigma.Map(one => one.Total())), Mean),
            Interaction
        )
        from answer in solver.Solve(problem, call, cancellation)
        let whole = answer with
        {
            Sigma = Structure.Join(Averaged(answer.Sigma, all => 1.0 / all.Length * all.Aggregate((a, b) => a + b))),
            Density = Structure.Join(Averaged(answer.Density, all => all.Aggregate((a, b) => a + b) / all.Length)),
        }
        select (
            whole,
            answer.Solution is CtHybSolution run ? Structure.Join(Averaged(run.SelfEnergy.Error.Map(error => error.Dynamic), Mean)) : null
        );

    private static Gf<Matsubara<Fermion>> Mean(Gf<Matsubara<Fermion>>[] all) => all.Aggregate((a, b) => a + b) / all.Length;

    /// <summary>Orbitals with equal bands may still differ in their interaction.</summary>
    private IEnumerable<double> Repulsions(string block) =>
        DensityTerms.Where(term => term.A.Block == block).Select(term => Math.Round(term.U, 8)).Order();

    private Blocks<T> Averaged<T>(Blocks<T> blocks, Func<T[], T> mean)
    {
        T[] means = [.. alike.Select(set => mean([.. set.Select(name => blocks[name])]))];
        return Blocks.Of(blocks.Names.Select(name => (name, means[Array.FindIndex(alike, set => set.Contains(name))])));
    }
}
