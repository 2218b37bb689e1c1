using Gf.Typed.Disorder;
using Gf.Typed.Lattices;
using Gf.Typed.Tests.Lattices;

namespace Gf.Typed.Tests.Disorder;

public sealed class AlloyLaws
{
    private static readonly RealFrequency Window = new(-4.1, 4.2, 80);
    private static readonly Matsubara<Fermion> Warm = new(4, 200);

    /// <summary>A spectrum that is causal at every point, yet on a wrong branch somewhere, would not give the imaginary axis back.</summary>
    [Law(12)]
    public void RandomAlloysAreCausalAndKeepTheirWeight(Seed seed)
    {
        Random random = seed.Random();
        Alloy alloy = Draw(random);
        Matrix? hopping = random.Next(2) == 0 ? Hopping(random, alloy.Species.Length) : null;
        AlloySolution<TMesh> Solve<TMesh>(TMesh mesh, double eta)
            where TMesh : IFrequencyMesh =>
            hopping is null ? Cpa.Solve(mesh, alloy, eta: eta).ThrowIfFail() : Beb.Solve(mesh, alloy, hopping, eta: eta).ThrowIfFail();

        const double Eta = 4e-3;
        var fine = new RealFrequency(-8, 8, 16001);
        AlloySolution<Matsubara<Fermion>> imaginary = Solve(Warm, 0);
        foreach ((int a, Gf<RealFrequency> g) in Solve(fine, Eta).Components.Index())
        {
            Assert.All(g.Values.ToArray(), value => Assert.True(value.Imaginary < 0));
            Near.Equal(1, g.ToSpectrum().Weight().Scalar + 2 * Eta / (8 * Math.PI), 1e-4);
            Near.Equal(imaginary.Components[a].AtIndex(0), g.ToSpectrum().Green(new(0, Math.PI / 4 - Eta)), 1e-4);
            Near.Equal(1, imaginary.Components[a].FitTail().Moment(1).Scalar, 1e-8);
        }
    }

    [Law(150)]
    public void TheComponentsAverageToTheLatticeInTheCoherentPotential(Seed seed)
    {
        Random random = seed.Random();
        Alloy alloy = Draw(random);
        double eta = random.Next(4) == 0 ? 0 : Math.Pow(10, -9 * random.NextDouble());
        CpaSolution<RealFrequency> solved = Cpa.Solve(Window, alloy, 0.1, eta).ThrowIfFail();
        Gf<RealFrequency> lattice = alloy.Lattice!.LocalGreen(solved.SelfEnergy, 0.1, Math.Max(eta, 1e-12));
        Close(lattice, solved.Components.Select((g, a) => alloy.Species[a].Concentration * g).Aggregate((a, b) => a + b), 1e-7);
        Close(lattice, solved.Average, 1e-7);
        Assert.All(solved.SelfEnergy.Dynamic.Values.ToArray(), sigma => Assert.True(sigma.Imaginary <= 1e-15));
    }

    [Law]
    public void WithoutDisorderItIsTheLattice(Seed seed)
    {
        ModelLattice lattice = seed.Random().Model();
        Gf<RealFrequency> clean = lattice.LocalGreen(Window, -0.4, 1e-6);
        Close(clean, Cpa.Solve(Window, new(lattice, new(0.3, 0.4), new(0.7, 0.4)), eta: 1e-6).ThrowIfFail().Average, 1e-12);

        // A species that is absent is a single impurity.
        var impurity = Cpa.Solve(Window, new(lattice, new(0, 1.9), new(1, 0.4)), eta: 1e-6).ThrowIfFail();
        Close(clean.Dressed(SelfEnergy.Of(1.5, 0 * clean)), impurity.Components[0], 1e-10);
        Close(
            lattice.LocalGreen(Window, eta: 1e-6),
            Beb.Solve(Window, new(lattice, new(1, 0), new(0, 1)), Matrix.Of([1, 3], [3, 2]), eta: 1e-6).ThrowIfFail().Average,
            1e-11
        );
    }

    [Law]
    public void WithoutHoppingItIsTheAtoms(Seed seed)
    {
        Alloy alloy = Draw(seed.Random(), 1e-9);
        Poles atoms = Poles.Of(alloy.Species.Select(kind => (kind.Energy.Scalar, (Complex)kind.Concentration)));
        Close(Window.Sample(atoms.At, 0.1), Cpa.Solve(Window, alloy, eta: 0.1).ThrowIfFail().Average, 1e-7);
        Close(
            Warm.Sample(atoms.At),
            Beb.Solve(Warm, Draw(seed.Random()), Matrix.Zero(alloy.Species.Length, alloy.Species.Length)).ThrowIfFail().Average,
            1e-13
        );
    }

    [Law]
    public void BebWithUnitHoppingIsTheCpa(Seed seed)
    {
        Alloy alloy = Draw(seed.Random());
        Matrix ones = Matrix.Create(alloy.Species.Length, alloy.Species.Length, (_, _) => 1);
        ImmutableArray<Gf<RealFrequency>> bonds = Beb.Solve(Window, alloy, ones, eta: 1e-5).ThrowIfFail().Components;
        foreach ((int a, Gf<RealFrequency> g) in Cpa.Solve(Window, alloy, eta: 1e-5).ThrowIfFail().Components.Index())
            Close(g, bonds[a], 1e-9);
    }

    [Law(20)]
    public void TheMediumOfBebSolvesItsDefinition(Seed seed)
    {
        Random random = seed.Random();
        var alloy = new Alloy(ModelLattice.Chain(1), Species(random, 1));
        Matrix hopping = Hopping(random, alloy.Species.Length);
        var mesh = new Matsubara<Fermion>(3, 2);
        BebSolution<Matsubara<Fermion>> solved = Beb.Solve(mesh, alloy, hopping, mu: 0.3).ThrowIfFail();
        var h = TightBinding
            .Neighbours(BravaisLattice.Chain, 0.5)
            .On(new BrillouinZone(BravaisLattice.Chain, 200))
            .Map(e => e.Scalar * hopping);
        Near.Equal(
            mesh.Tabulate(i => Matrix.Diagonal([.. solved.Components.Select((g, a) => alloy.Species[a].Concentration * g[i, 0, 0])])),
            h.LocalGreen(SelfEnergy.Of(0, solved.EffectiveMedium()), mu: 0.3),
            1e-12
        );
    }

    [Law(15)]
    public void OrbitalsOnAKMeshAreSelfConsistentAndCausal(Seed seed)
    {
        Random random = seed.Random();
        int n = random.Next(1, 4);
        var h = TightBinding
            .FromBonds(BravaisLattice.Square, [(1, 0.3 * random.Gaussian(n, n)), ((0, 1), 0.3 * random.Gaussian(n, n))])
            .On(new BrillouinZone(BravaisLattice.Square, 6));
        var alloy = new Alloy(h, Species(random, n));
        CpaSolution<RealFrequency> real = Cpa.Solve(Window, alloy, eta: 1e-4).ThrowIfFail();
        Close(h.LocalGreen(real.SelfEnergy, eta: 1e-4), real.Average, 1e-8);
        Assert.All(real.Components, g => Assert.True(g.ToSpectrum().CheckCausality().Passed));

        CpaSolution<Matsubara<Fermion>> filled = Cpa.AtOccupation(Warm, alloy, 0.4 * n).ThrowIfFail();
        Close(h.LocalGreen(filled.SelfEnergy, filled.Mu), filled.Average, 1e-12);
        Near.Equal(0.4 * n, filled.Average.Density().Trace(), 1e-9);
    }

    [Law(10)]
    public void OrbitalsThatDoNotMixAreSeparateAlloys(Seed seed)
    {
        Matrix u = seed.Random().Unitary(2);
        Matrix Rotated(double first, double second) => u * Matrix.Diagonal(first, second) * u.Adjoint();
        var h = TightBinding
            .Neighbours(BravaisLattice.Chain, 0.5)
            .On(new BrillouinZone(BravaisLattice.Chain, 100))
            .Map(e => e.Scalar * Rotated(1, 0.5));
        var both = Cpa.Solve(Warm, new(h, new(0.3, Rotated(-1, 0.2)), new(0.7, Rotated(0.5, 0.9)))).ThrowIfFail().Average.InBasis(u);
        Near.Equal(
            Cpa.Solve(Warm, new(ModelLattice.Chain(0.5), new(0.3, 0.2), new(0.7, 0.9))).ThrowIfFail().Average,
            both.Element(1, 1),
            1e-13
        );
    }

    /// <summary>A Lorentzian cloud of levels acts as one level with an imaginary part (Lloyd), and so does a constant self-energy.</summary>
    [Law(15)]
    public void SelfEnergiesAddToTheLevels(Seed seed)
    {
        Alloy alloy = Draw(seed.Random());
        var damping = SelfEnergy.Of(0.3, Window.Sample(_ => new Complex(0, -0.05)));
        Close(
            Cpa.Solve(Window, alloy, -0.3, 0.05).ThrowIfFail().Average,
            Cpa.Solve([.. alloy.Species.Select(_ => damping)], alloy).ThrowIfFail().Average,
            1e-9
        );
        Cpa.Solve([.. alloy.Species.Select(_ => -1 * damping)], alloy).Fails(Cause.UnsuitableData, "species 0", "not causal");
    }

    [Law(6)]
    public void TheOccupationIsMetWithSelfEnergiesOnDenseAndSparseMeshes(Seed seed)
    {
        Random random = seed.Random();
        Alloy alloy = Draw(random);
        Matrix hopping = Hopping(random, alloy.Species.Length);
        double filling = 0.1 + 0.8 * random.NextDouble();
        SelfEnergy<TMesh>[] Atomic<TMesh>(TMesh mesh)
            where TMesh : IFrequencyMesh => [.. alloy.Species.Select((_, a) => Hubbard.AtomSelfEnergy(a, 0.4).AsSelfEnergy(mesh))];
        CpaSolution<Matsubara<Fermion>> dense = Cpa.AtOccupation(Atomic(Warm), alloy, filling).ThrowIfFail();
        Near.Equal(filling, dense.Average.Density().Scalar, 1e-9);
        Near.Equal(dense.Mu, Cpa.AtOccupation(Atomic(new Dlr<Fermion>(Warm.Beta, 25).Frequencies), alloy, filling).ThrowIfFail().Mu, 1e-7);
        Near.Equal(filling, Beb.AtOccupation(Atomic(Warm), alloy, hopping, filling).ThrowIfFail().Average.Density().Scalar, 1e-9);
        Near.Equal(filling, Beb.AtOccupation(Warm, alloy, hopping, filling).ThrowIfFail().Average.Density().Scalar, 1e-9);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(1e4)]
    public void TheChemicalPotentialOfSplitBandsSitsMidGap(double beta) =>
        Near.Equal(0.7, Cpa.ChemicalPotential(new(ModelLattice.Bethe(1), new(0.5, -1.3), new(0.5, 2.7)), beta, 0.5).ThrowIfFail().Mu, 1e-7);

    [Fact]
    public void TheNumberOfThreadsChangesNoBit()
    {
        Gf<RealFrequency> Run() => Cpa.Solve(new RealFrequency(-3, 3, 5000), Draw(new Random(3)), eta: 1e-6).ThrowIfFail().Average;
        Assert.Equal(Threads.AtMost(1, Run), Run());
    }

    [Fact]
    public void WrongAlloysAreRefusedByName()
    {
        static void Refused(string word, Func<object> call) =>
            Assert.Contains(word, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);
        BetheLattice bethe = ModelLattice.Bethe(1);
        Refused("concentrations must not be negative", () => new Alloy(bethe, new(-0.1, 0), new(1.1, 1)));
        Refused("concentrations must sum to 1", () => new Alloy(bethe, new(0.5, 0), new(0.4, 1)));
        Refused("concentrations must sum to 1", () => new Alloy(bethe));
        Refused("H(k)", () => new Alloy(bethe, new Species(1, Matrix.Identity(2))));
        Assert.All([0, 1, -0.2, 1.5, double.NaN], n =>
            Refused("occupation", () => Cpa.AtOccupation(Warm, new(bethe, new Species(1, 0)), n))
        );
        Refused("eta", () => Cpa.Solve(Warm, new(bethe, new Species(1, 0)), eta: 0.1));
    }

    private static Species[] Species(Random random, int orbitals)
    {
        double[] shares = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => 0.01 + Math.Pow(random.NextDouble(), 3))];
        double strength = 2 * random.NextDouble();
        Matrix Level() => random.Gaussian(orbitals, orbitals).HermitianPart().Apply(e => strength * Math.Tanh(e.Real));
        return [.. shares.Select(share => new Species(share / shares.Sum(), Level()))];
    }

    private static Alloy Draw(Random random, double halfBandwidth = 1) => new(random.Model(halfBandwidth), Species(random, 1));

    /// <summary>Of any rank, and indefinite.</summary>
    private static Matrix Hopping(Random random, int size)
    {
        Matrix factor = Matrix.Create(size, random.Next(1, size + 1), (_, _) => 2 * random.NextDouble() - 1),
            hopping =
                factor
                * Matrix.Diagonal([.. Enumerable.Range(0, factor.Columns).Select(_ => (Complex)(random.Next(3) == 0 ? -1 : 1))])
                * factor.Transpose();
        return hopping / hopping.MaxNorm();
    }

    private static void Close<TMesh>(Gf<TMesh> expected, Gf<TMesh> found, double tolerance)
        where TMesh : IMesh => Near.Equal(expected, found, tolerance * expected.MaxNorm());
}
