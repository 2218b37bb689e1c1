using Gf.Typed.Disorder;
using Gf.Typed.Embedding;
using Gf.Typed.Impurity;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

public class DmftLaws
{
    private static readonly DmftLattice Bethe = DmftLattice.Of(ModelLattice.Bethe(1));

    private static readonly TightBinding Chain = TightBinding.Neighbours(BravaisLattice.Chain, 0.5);

    [Fact]
    public void WithoutInteractionTheLatticeIsExact()
    {
        DmftSolution solution = Hubbard(50, 0, DmftSolver.MonteCarlo()).Solve(Bethe).ThrowIfFail();
        Near.Equal(ModelLattice.Bethe(1).LocalGreen(new Matsubara<Fermion>(50, 256)), solution.Impurities[0].Green["up"], 1e-12);
        Assert.Equal(1, solution.Impurities[0].QuasiparticleWeight["down"][0]);
    }

    [Law(6)]
    public void OnTheBetheLatticeTheBathIsTheLocalFunction(Seed seed)
    {
        Random random = seed.Random();
        (double u, double electrons, ImpurityProblem? last) = (0.5 + 1.5 * random.NextDouble(), 0.5 + random.NextDouble(), null);
        var watched = DmftSolver.Of(problem => IteratedPerturbation.SelfEnergy(last = problem));
        DmftSolution solution = (Hubbard(10, u, watched) with { Electrons = electrons }).Solve(Bethe).ThrowIfFail();
        DmftImpurity site = solution.Impurities[0];
        Near.Equal(0.25 * site.Green["up"], last!.Hybridization["up_0"], 1e-4);
        Near.Equal(-solution.Mu, last.Levels["up_0"].Scalar, 1e-4);
        Near.Zero(2 * site.Density["down"].Scalar.Real - electrons, 1e-5);
        Near.Equal(u * electrons / 2, site.SelfEnergy["up"].Static.Scalar, 1e-4);
        Near.Equal(u * u * electrons / 2 * (1 - electrons / 2), site.SelfEnergy["up"].Dynamic.FitTail().Moment(1).Scalar, 1e-3);
        Assert.True(site.SelfEnergy["up"].Dynamic.CheckCausality(1e-4).Passed);
    }

    [Fact]
    public void PerturbationTheoryAndMonteCarloAgreeAtWeakCoupling()
    {
        Complex Lowest(DmftSolver solver) =>
            (Hubbard(10, 0.7, solver) with { Electrons = 0.8 })
                .Solve(Bethe)
                .ThrowIfFail()
                .Impurities[0]
                .SelfEnergy["up"]
                .Total()
                .AtIndex(0)
                .Scalar;
        Near.Equal(Lowest(DmftSolver.Ipt), Lowest(DmftSolver.MonteCarlo(new() { Cycles = 10_000, Times = 2 })), 6e-3);
    }

    [Theory]
    [InlineData(2.0, true)]
    [InlineData(4.0, false)]
    public void PerturbationTheoryHasAMottTransition(double u, bool metal) =>
        Assert.Equal(metal, Hubbard(50, u, DmftSolver.Ipt).Solve(Bethe).ThrowIfFail().Impurities[0].QuasiparticleWeight["up"][0] > 0.1);

    [Fact]
    public void HubbardOneHasTheSelfEnergyOfTheAtom()
    {
        SelfEnergy<Matsubara<Fermion>> sigma = (Hubbard(10, 3, DmftSolver.HubbardI) with { Mu = 1.5 })
            .Solve(Bethe)
            .ThrowIfFail()
            .Impurities[0]
            .SelfEnergy["up"];
        Near.Equal(sigma.Mesh.Sample(z => 1.5 + 2.25 / z), sigma.Total(), 1e-6);
    }

    [Fact]
    public void EveryKindOfLatticeGivesTheSameChain()
    {
        Dmft method = Hubbard(4, 1.5, DmftSolver.Ipt) with { Electrons = 0.8 };
        Gf<Matsubara<Fermion>> Of(DmftLattice lattice) => method.Solve(lattice).ThrowIfFail().Impurities[^1].Green["up"];
        Gf<Matsubara<Fermion>> expected = Of(DmftLattice.Of(ModelLattice.Chain(1)));
        Near.Equal(expected, Of(DmftLattice.Of(ProjectedBands.Of(Chain, new(Chain.Lattice, 64), 1).ThrowIfFail())), 1e-5);
        Near.Equal(expected, Of(DmftLattice.Of(Chain, new(Chain.Lattice, [new(1)]), [64])), 1e-5);
        Near.Equal(expected, Of(DmftLattice.Of(new Alloy(ModelLattice.Chain(1), new Species(0.3, 0), new Species(0.7, 0)))), 1e-5);

        // Two inequivalent impurities with a double counting, which only moves mu.
        TightBinding doubled = new Supercell(Chain.Lattice, [new(2)]).Fold(Chain);
        method = method with { Electrons = 1.6, DoubleCounting = new(DoubleCountingFormula.Fll, 1.5, 0) };
        Near.Equal(
            expected,
            Of(DmftLattice.Of(ProjectedBands.Of(doubled, new(doubled.Lattice, 32), 1, [new(0, 0, 0, 1), new(1, 1, 0, 1)]).ThrowIfFail())),
            1e-4
        );
    }

    [Fact]
    public void AClusterThatIsTheWholeLatticeIsExact()
    {
        var dimer = new Supercell(Chain.Lattice, [new(2)]);
        DmftImpurity cluster = (Hubbard(8, 2, DmftSolver.HubbardI) with { Mu = 1 })
            .Solve(DmftLattice.Of(Chain, dimer, [1]))
            .ThrowIfFail()
            .Impurities[0];
        var sites = SpinOrbitals.BySpin(2);
        FermionOperator ring = sites.Hubbard(2) + FermionOperator.OneBody(cluster.Density.Map(_ => Matrix.Of([-1, -1], [-1, -1])));
        Near.Equal(
            ManyBodySpectrum.Of(ring).ThrowIfFail().Green(8, sites.Up).At(new(0, Math.PI / 8)),
            cluster.Green["up"].AtIndex(0),
            1e-6
        );
    }

    [Fact]
    public void InAnAlloyEachSpeciesHasItsOwnInteraction()
    {
        var alloy = new Alloy(ModelLattice.Bethe(1), new Species(0.6, 0), new Species(0.4, -1));
        DmftSolution solution = new Dmft(5, (species, orbital) => orbital.Hubbard(2 * species))
        {
            Solver = DmftSolver.Ipt,
            Frequencies = 256,
        }
            .Solve(DmftLattice.Of(alloy))
            .ThrowIfFail();
        Near.Zero(solution.Mu, 1e-4);
        Assert.Equal([true, false], solution.Impurities.Select(one => one.SelfEnergy["up"].Total().MaxNorm() == 0));
    }

    [Fact]
    public void AFieldPolarisesMoreWithInteraction()
    {
        DmftLattice lattice = DmftLattice.Of(ProjectedBands.Of(Chain, new(Chain.Lattice, 64), 1).ThrowIfFail(), field: 0.02);
        double Moment(double u) =>
            Hubbard(4, u, DmftSolver.Ipt).Solve(lattice).ThrowIfFail().Impurities[0].Density is var n
                ? (n["up"] - n["down"]).Scalar.Real
                : 0;
        Assert.InRange(Moment(1) / Moment(0), 1.1, 2.5);
        Assert.True(Moment(0) > 0.01);
    }

    [Fact]
    public void ARunThatWasEndedResumesToTheSameNumbers()
    {
        Dmft method = Hubbard(10, 2, DmftSolver.MonteCarlo(new() { Cycles = 2000, Times = 2 })) with { Electrons = 0.9 };
        var kept = new Keeper();
        (method with { Iteration = method.Iteration with { MaxIterations = 2, Checkpoints = kept } })
            .Solve(Bethe)
            .Fails(Cause.NoSolution, "did not converge in 2");
        Dmft resumed = method with { Iteration = method.Iteration with { Resume = kept.Last } };
        (DmftSolution whole, DmftSolution parted) = (method.Solve(Bethe).ThrowIfFail(), resumed.Solve(Bethe).ThrowIfFail());
        Assert.Equal((whole.Mu, whole.Impurities[0].SelfEnergy), (parted.Mu, parted.Impurities[0].SelfEnergy));
        (resumed with { Electrons = 0.8 }).Solve(Bethe).Fails(Cause.UnsuitableData, "checkpoint", "0.9 electrons", "0.8 electrons");
        Assert.True(
            (method with { Start = [whole.Impurities[0].SelfEnergy] }).Solve(Bethe).ThrowIfFail().Residuals.Length < whole.Residuals.Length
        );
        (method with { Beta = 11, Start = [whole.Impurities[0].SelfEnergy] })
            .Solve(Bethe)
            .Fails(Cause.UnsuitableData, "beta 10", "beta 11");
    }

    [Fact]
    public void ASolverThatCannotDoTheImpurityIsNamed() =>
        Hubbard(4, 1, DmftSolver.Ipt)
            .Solve(DmftLattice.Of(Chain, new(Chain.Lattice, [new(2)]), [8]))
            .Fails(Cause.UnsuitableData, "impurity 0", "one orbital");

    private static Dmft Hubbard(double beta, double u, DmftSolver solver) =>
        new(beta, orbitals => orbitals.Hubbard(u)) { Solver = solver, Frequencies = 256 };

    private sealed class Keeper : IProgress<Checkpoint>
    {
        public Checkpoint? Last { get; private set; }

        public void Report(Checkpoint value) => Last = value;
    }
}
