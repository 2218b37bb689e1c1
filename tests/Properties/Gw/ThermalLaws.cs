using Gf.Typed.Gw;
using Gf.Typed.Lattices;
using Gf.Typed.Molecules;
using LanguageExt;
using LanguageExt.Common;

namespace Gf.Typed.Tests.Gw;

public sealed class ThermalLaws
{
    private static readonly FixedPoint Tight = new() { Tolerance = 1e-8, Mixing = 0.7 };

    /// <summary>Its last state has the self-energy of the first G.</summary>
    private static readonly ScGw OneShot = new(400) { Iteration = new() { MaxIterations = 2 } };

    [Law(4)]
    public void AModelKeepsItsElectronsFromAnyStart(Seed seed)
    {
        Random random = seed.Random();
        ExtendedHubbard model = Chain(
            new BrillouinZone(BravaisLattice.Chain, 6).Shifted(random.NextDouble()),
            3 * random.NextDouble(),
            0.2 + 1.6 * random.NextDouble()
        );
        var method = new ScGw(1 + 9 * random.NextDouble()) { Iteration = Tight };
        ScGwSolution result = method.Solve(model).ThrowIfFail(),
            other = method.Solve(model with { Start = 0.6 * model.Hamiltonian + random.NextDouble() }).ThrowIfFail();
        Near.Equal(model.Electrons, result.Electrons, 1e-8);
        Near.Equal(result.Mu, other.Mu, 1e-6);
        Near.Equal(result.Energy, other.Energy, 1e-6);
    }

    /// <summary>The direct term of second order, -2 U^2 G(tau) G(tau) G(-tau) with the free G; what is left shrinks with U.</summary>
    [Law(4)]
    public void AtWeakCouplingSigmaIsOfSecondOrder(Seed seed)
    {
        Random random = seed.Random();
        const double U = 0.002;
        var zone = new BrillouinZone(BravaisLattice.Square, 4);
        Gf<BrillouinZone> h = TightBinding.Neighbours(zone.Lattice, 1).On(zone);
        double electrons = 0.4 + random.NextDouble();
        ScGwSolution result = new ScGw(2 + 3 * random.NextDouble()) { Iteration = Tight with { Tolerance = 1e-11 } }
            .Solve(new ExtendedHubbard(h, zone.Tabulate(_ => new Complex(U, 0)), electrons))
            .ThrowIfFail();
        var g = h.Green(result.SelfEnergies[0].Mesh, mu: result.Mu - U * electrons / 2).ToRealSpace().ToImaginaryTime();
        var second = (-2 * U * U * (g * g.Reversed()) * g).ToMatsubara().ToMomentum();
        Near.Equal(second, zone.Stack(k => result.SelfEnergies[k].Dynamic), 2 * U * second.MaxNorm());
        Near.Equal(U * electrons / 2, result.SelfEnergies[3].Static.Scalar, 1e-10);
    }

    /// <summary>Hopping with a phase breaks time reversal, and the cell of three sites tells a matrix from its transpose.</summary>
    [Law(2)]
    public void ALargerCellGivesTheSame(Seed seed)
    {
        Random random = seed.Random();
        Complex hopping = Complex.FromPolarCoordinates(1, random.NextDouble());
        double electrons = 0.5 + random.NextDouble();
        ScGwSolution Solved(int sites)
        {
            var zone = new BrillouinZone(BravaisLattice.Chain, 12 / sites);
            Gf<BrillouinZone> Ring(Complex t, double local) =>
                zone.Tabulate(k =>
                    2
                        * Matrix
                            .Create(sites, sites, (a, b) => (a + 1) % sites == b ? t * zone.K(k).Phase((a + 1) / sites) : 0)
                            .HermitianPart()
                    + local
                );
            return new ScGw(4) { Iteration = Tight }
                .Solve(new ExtendedHubbard(Ring(hopping, 0), Ring(0.4, 2), sites * electrons))
                .ThrowIfFail();
        }
        (ScGwSolution one, ScGwSolution three) = (Solved(1), Solved(3));
        Near.Equal(one.Mu, three.Mu, 1e-6);
        Near.Equal(3 * one.Energy, three.Energy, 1e-6);
    }

    /// <summary>The approximation is conserving, so the energy is the derivative of a free energy: dE / dN at fixed T is mu - T dmu / dT.</summary>
    [Fact]
    public void TheEnergyAndTheChemicalPotentialObeyThermodynamics()
    {
        static ScGwSolution At(double beta, double electrons) =>
            new ScGw(beta) { Iteration = Tight }
                .Solve(Chain(new(BravaisLattice.Chain, 8), 2, electrons))
                .ThrowIfFail();
        Near.Equal((2.01 * At(2.01, 0.7).Mu - 1.99 * At(1.99, 0.7).Mu) / 0.02, (At(2, 0.705).Energy - At(2, 0.695).Energy) / 0.01, 1e-4);
    }

    [Law(2)]
    [Trait("Speed", "Slow")]
    public void AMoleculeKeepsItsElectronsFromAnyStart(Seed seed)
    {
        Random random = seed.Random();
        Molecule molecule = Specimens.Water(random.Next(2)).Moved(random);
        ScGwSolution From(Functional start) =>
            new ScGw(200).Solve(molecule.Field(start, "sto-3g", unrestricted: random.Next(2) == 0).Start("sto-3g")).ThrowIfFail();
        (ScGwSolution one, ScGwSolution other) = (From(Functional.HartreeFock), From(Functional.Lda));
        Near.Equal(molecule.Electrons, other.Electrons, 1e-6);
        Near.Equal(one.Energy, other.Energy, 5e-5);
        Near.Equal(one.Quasiparticles(4..5)[0].Energy, other.Quasiparticles(4..5)[0].Energy, 1e-4);
    }

    /// <summary>The products in imaginary time against the sums over poles, which share no code.</summary>
    [Fact]
    public void TheFirstSelfEnergyIsThatOfOneShotGw()
    {
        Propagator g0 = Specimens.Water().Field(Functional.HartreeFock, "sto-3g").Start("sto-3g");
        SelfEnergy<SparseMatsubara<Fermion>> first = Last(OneShot.Solve(g0)).SelfEnergies[0];
        GwSelfEnergy poles = new G0W0 { Frequency = new ExactFrequency() }
            .Solve(g0)
            .ThrowIfFail()
            .SelfEnergies[0];
        Near.Equal(poles.On(first.Mesh, .., g0.FermiLevel).Dynamic, first.Dynamic, 1e-7);

        var crystal = new CrystalPropagator(CrystalLaws.Scrambled(CrystalLaws.Read("diamond-311"), new(1)).Field)
        {
            FiniteSize = FiniteSize.None,
        };
        ScGwSolution thermal = Last(OneShot.Solve(crystal.Field));
        Complex z = thermal.SelfEnergies[0].Mesh.Z(thermal.SelfEnergies[0].Mesh.Size * 3 / 4);
        var expected = ((IGwSystem<Complex>)crystal).Each(crystal.Screen(_ => new ExactFrequency()).ThrowIfFail(), (_, sigma) =>
            sigma.Diagonals(.., (p, sum) => sigma.Fock[p, p] + sum.At(z + crystal.FermiLevel))
        );
        foreach ((int k, SelfEnergy<SparseMatsubara<Fermion>> sigma) in thermal.SelfEnergies.Index())
        {
            Matrix c = crystal.Field.Spins[0][k].Coefficients,
                whole = c.Adjoint() * crystal.Field.Core[k] * c + sigma.Total()[sigma.Mesh.Size * 3 / 4];
            Assert.All(expected[k], (value, p) => Near.Equal(value, whole[p, p], 2e-5));
        }
    }

    [Law(1)]
    public void ACrystalKeepsItsElectronsWhateverItsPhasesAndOrder(Seed seed)
    {
        CrystalMeanField field = CrystalLaws.Read("shifted");
        (ScGwSolution plain, ScGwSolution other) = (
            new ScGw(30).Solve(field).ThrowIfFail(),
            new ScGw(30).Solve(CrystalLaws.Scrambled(field, seed.Random()).Field).ThrowIfFail()
        );
        Near.Equal(field.Electrons, plain.Electrons, 1e-6);
        Near.Equal(plain.Energy, other.Energy, 1e-5);
        Assert.True(
            new ScGw(30) { OmegaMax = 0.5 }
                .Solve(field)
                .IsFail
        );
    }

    private static ScGwSolution Last(Fin<ScGwSolution> stopped) => Assert.IsType<Unconverged<ScGwSolution>>((Error)stopped).Last.State;

    private static ExtendedHubbard Chain(BrillouinZone zone, double u, double electrons) =>
        new(
            TightBinding.Neighbours(zone.Lattice, 1).On(zone),
            TightBinding.Neighbours(zone.Lattice, -u / 5).On(zone.Transfers) + u,
            electrons
        );
}
