using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Lattices;

public sealed class ModelLatticeLaws
{
    public static TheoryData<string> All => [.. AnyLattice.Kinds.Keys];

    public static TheoryData<string> WithBands => [.. AnyLattice.Kinds.Keys.Where(name => AnyLattice.Kinds[name].Bands is not null)];

    [Theory]
    [MemberData(nameof(All))]
    public void EveryLatticePassesItsSuite(string name)
    {
        var made = new System.Collections.Concurrent.ConcurrentDictionary<double, ModelLattice>();
        Suite.LatticeFunction((z, d) => made.GetOrAdd(d, AnyLattice.Kinds[name].Make).Green(z)).Assert(5, Seed.OfRun);
    }

    [Theory]
    [MemberData(nameof(WithBands))]
    public void ClosedFormsAreTheMeanOverTheBands(string name)
    {
        const int Points = 32;
        ModelLattice lattice = AnyLattice.Kinds[name].Make(1);
        double[] k = [.. Enumerable.Range(0, Points).Select(j => Math.PI * (j + 0.5) / Points * 2)],
            energies = [.. from x in k from y in k from z in k from e in AnyLattice.Kinds[name].Bands!(x, y, z) select e];
        var random = new Random(Seed.OfRun);
        for (int i = 0; i < 10; i++)
        {
            Complex z = new(6 * random.NextDouble() - 3, (1.2 + random.NextDouble()) * (i % 2 * 2 - 1));
            Near.Equal(energies.Aggregate(Complex.Zero, (sum, e) => sum + 1 / (z - e)) / energies.Length, lattice.Green(z), 1e-11);
            Near.Equal(energies.Average(e => Math.Pow(e, i)), lattice.SpectralMoment(i), 1e-11);
            Near.Equal(new(energies.Average(e => -Math.Sin(e * i)), energies.Average(e => -Math.Cos(e * i))), lattice.Retarded(i), 1e-11);
        }
        Near.Equal(energies.Average(e => Fermi.Function(e - 0.3, 2)), lattice.Occupation(2, 0.3), 1e-11);
    }

    /// <summary>The mean over a circle is the value at its centre only if no wrong branch cuts through it.</summary>
    [Law(600)]
    public void NoBranchIsWrongCloseToTheAxis(Seed seed)
    {
        Random random = seed.Random();
        ModelLattice lattice = random.Model();
        Complex centre = new(
            random.Next(2) == 0 ? random.Next(-27, 28) / 18.0 : 4 * random.NextDouble() - 2,
            Math.Pow(10, -6 * random.NextDouble())
        );
        ImmutableArray<Complex> circle = lattice.GreenAt(
            Enumerable.Range(0, 64).Select(j => centre + Complex.FromPolarCoordinates(0.6 * centre.Imaginary, Math.PI * j / 32))
        );
        Assert.All(circle, g => Assert.True(g.Imaginary < 0));
        Near.Equal(
            lattice.Green(centre),
            circle.Aggregate(Complex.Add) / 64,
            1e-14 / centre.Imaginary * (1 + lattice.Green(centre).Magnitude)
        );
    }

    [Law(200)]
    public void TheRealAxisIsTheLimitFromAbove(Seed seed)
    {
        Random random = seed.Random();
        double d = Math.Pow(10, 8 * random.NextDouble() - 4);
        ModelLattice lattice = random.Model(d);
        double energy = d * (4 * random.NextDouble() - 2);
        Complex g = lattice.Green(energy);
        Near.Equal(lattice.Green(new(energy, 1e-15 * d)), g, 1e-8 / d);
        Near.Equal(-g.Imaginary / Math.PI, lattice.DensityOfStates(energy), 1e-12 / d);
        Assert.True(g.Imaginary == 0 || (energy > lattice.Min && energy < lattice.Max));
    }

    [Law(200)]
    public void NothingCancelsFarAway(Seed seed)
    {
        Random random = seed.Random();
        ModelLattice lattice = random.Model();
        Complex z = Complex.FromPolarCoordinates(
            Math.Pow(10, 2 + 298 * Math.Pow(random.NextDouble(), 4)),
            2 * Math.PI * random.NextDouble()
        );
        Near.Equal(1, lattice.Tail(order: 12).At(z).Scalar / lattice.Green(z), 1e-14);
        double mean = lattice.SpectralMoment(1);
        Near.Equal(
            mean + (lattice.SpectralMoment(2) - mean * mean) / z,
            lattice.Hybridization(z),
            Math.Abs(mean) * 1e-15 + 1e-15 / z.Magnitude + 2 / z.Magnitude / z.Magnitude
        );
        z = Complex.FromPolarCoordinates(30 * random.NextDouble() + 2, z.Phase);
        Near.Equal(z - 1 / lattice.Green(z), lattice.Hybridization(z), 1e-13);
    }

    [Law]
    public void TheHilbertTransformOfAMatrixIsItsKSum(Seed seed)
    {
        Random random = seed.Random();
        var mesh = new Matsubara<Fermion>(2, 3);
        Matrix coupling = random.Gaussian(3, 1);
        var sigma = SelfEnergy.Of(random.Gaussian(3, 3).HermitianPart(), mesh.Sample(z => coupling * coupling.Adjoint() / (z - 0.4)));
        var h = TightBinding
            .Neighbours(BravaisLattice.Square, 0.25)
            .On(new BrillouinZone(BravaisLattice.Square, 24))
            .Map(e => e.Scalar * Matrix.Identity(3));
        Near.Equal(h.LocalGreen(sigma, mu: 0.2), ModelLattice.Square(1).LocalGreen(sigma, mu: 0.2), 1e-13);
        Near.Equal(h.LocalGreen(sigma)[0], ModelLattice.Square(1).HilbertTransform(mesh.Z(0) - sigma.Total()[0]), 1e-13);
    }

    [Fact]
    public void RoundingInASelfEnergyDoesNotChangeTheBranch()
    {
        var mesh = new RealFrequency(-0.5, 0.5, 3);
        SelfEnergy<RealFrequency> Gain(double size) => SelfEnergy.Of(0, mesh.Sample(_ => new Complex(0, size)));
        Near.Equal(ModelLattice.Bethe(1).LocalGreen(mesh), ModelLattice.Bethe(1).LocalGreen(Gain(1e-16)), 1e-15);
        Assert.Contains(
            "not causal",
            Assert.Throws<ArgumentException>(() => ModelLattice.Bethe(1).LocalGreen(Gain(1e-3))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void DivergencesAreNamed()
    {
        Assert.Equal(double.PositiveInfinity, ModelLattice.Honeycomb(3).DensityOfStates(-1));
        Assert.Contains(
            "kagome lattice diverges at -2",
            Assert.Throws<ArithmeticException>(() => ModelLattice.Kagome(3).Green(-2)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => ModelLattice.Square(1).Green(double.NaN));
    }

    [Law]
    public void TheBetheFunctionHasItsDerivativesAndItsInverse(Seed seed)
    {
        (BetheLattice bethe, Complex z) = (ModelLattice.Bethe(1.7), seed.Random().Gaussian());
        Complex g = bethe.Green(z),
            slope = bethe.Derivative(z);
        Near.Equal(z, bethe.InverseOfGreen(g), 1e-14);
        Near.Equal(1, slope * (1.7 * 1.7 / 4 - 1 / (g * g)), 1e-12);
        Near.Equal(1, -bethe.SecondDerivative(z) * g * g * g / (2 * slope * slope * slope), 1e-12);
    }

    [Law]
    public void TheAtomAndTheDimerObeyTheirSumRules(Seed seed)
    {
        Random random = seed.Random();
        (double u, double n, double t, Complex z) = (
            8 * random.NextDouble() - 3,
            random.NextDouble(),
            2 * random.NextDouble() - 1,
            random.Gaussian()
        );
        Near.Equal(z - Hubbard.AtomSelfEnergy(u, n).At(z), Hubbard.Atom(u, n).At(z).Inverse(), 1e-11);
        Near.Equal(Hubbard.AtomSelfEnergy(u, n).At(z), Hubbard.Atom(u, n).Hybridization().At(z), 1e-11);

        Matrix hartreeFock = Matrix.Of([u / 2, -t], [-t, u / 2]);
        Near.Equal(Matrix.Identity(2), Hubbard.Dimer(u, t).Moment(1), 1e-14);
        Near.Equal(hartreeFock, Hubbard.Dimer(u, t).Moment(2), 1e-13);
        Near.Equal(hartreeFock * hartreeFock + u * u / 4, Hubbard.Dimer(u, t).Moment(3), 1e-12);
    }

    [Law]
    public void TheAndersonModelIsDressedByItsBath(Seed seed)
    {
        Random random = seed.Random();
        Matrix levels = random.Gaussian(2, 2).HermitianPart();
        var model = new AndersonModel(
            levels,
            [.. Enumerable.Range(0, random.Next(5)).Select(_ => (random.NextDouble(), random.Gaussian(2, 1)))]
        );
        var mesh = new Matsubara<Fermion>(5, 8);
        double t = 10 * random.NextDouble();
        Near.Equal(mesh.Resolvent(levels).Dressed(model.Hybridization.AsSelfEnergy(mesh)), mesh.Sample(model.Green.At), 1e-13);
        Near.Equal(model.Green.Retarded(t), model.Green.Greater(t, 5) - model.Green.Lesser(t, 5), 1e-14);
        Near.Equal(new Complex(0, 1) * model.Green.Density(5), model.Green.Lesser(0, 5), 1e-14);
        Near.Equal(
            model.Hamiltonian.Apply(e => Complex.Exp(new Complex(0, -t) * e))[0, 1],
            new Complex(0, 1) * model.Green.Retarded(t)[0, 1],
            1e-13
        );
    }
}
