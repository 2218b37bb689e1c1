using Gf.Typed.Continuation;
using Gf.Typed.Electronic;
using Gf.Typed.IO;

namespace Gf.Typed.Tests.Electronic;

/// <summary>Orbitals that overlap, against a crystal whose every quantity is known.</summary>
public sealed class ChannelLaws
{
    private static readonly BrillouinZone Zone = new(BravaisLattice.Chain, 4);
    private static readonly KPath Line = new(BravaisLattice.Chain, [("a", 0.1), ("b", 0.43)], 2);

    [Law]
    public void EveryKindOfOrbitalsIsOrthonormalAndDiagonalisesItsMatrix(Seed seed)
    {
        Random random = seed.Random();
        int n = random.Next(1, 7);
        (Matrix a, Matrix f, Matrix p) = (
            random.Gaussian(n, n),
            random.Gaussian(n, n).HermitianPart(),
            random.Gaussian(n, n).HermitianPart()
        );
        Matrix s = 0.1 + a * a.Adjoint();
        OrthonormalBasis[] all =
        [
            OrthonormalBasis.Symmetric(s),
            OrthonormalBasis.Canonical(s),
            OrthonormalBasis.Molecular(s, f),
            OrthonormalBasis.Natural(s, p),
        ];
        foreach (OrthonormalBasis x in all)
        {
            Near.Equal(Matrix.Identity(n), x.OfFock(s), 1e-11);
            Near.Equal((f * p).Trace(), (x.OfFock(f) * x.OfDensity(p)).Trace(), 1e-10);
        }
        static Matrix Values(OrthonormalBasis x) => Matrix.Diagonal([.. x.Values.Select(value => (Complex)value)]);
        Near.Equal(all[0].Coefficients, all[0].Coefficients.Adjoint(), 1e-12);
        Near.Equal(s * all[1].Coefficients, all[1].Coefficients * Values(all[1]), 1e-11);
        Near.Equal(f * all[2].Coefficients, s * all[2].Coefficients * Values(all[2]), 1e-10);
        Near.Equal(p * s * all[3].Coefficients, all[3].Coefficients * Values(all[3]), 1e-10);
        Assert.Equal(all[2].Values.Order(), all[2].Values);
        Assert.Equal(all[3].Values.OrderDescending(), all[3].Values);
    }

    [Fact]
    public void DependentOrbitalsAreDroppedOrRefused()
    {
        var twice = Matrix.Of([1, 1], [1, 1]);
        Near.Equal(3, Assert.Single(OrthonormalBasis.Molecular(twice, 3 * twice).Values), 1e-14);
        Assert.Contains(
            "positive definite",
            Assert.Throws<ArgumentException>(() => OrthonormalBasis.Symmetric(twice)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>(() => OrthonormalBasis.Canonical(twice - 0.5));
        Assert.Throws<ArgumentException>(() => OrthonormalBasis.Natural(1 + twice, Matrix.Of([0, 1], [0, 0])));
    }

    [Law(10)]
    public void DysonAndTheDensityAreExactInEveryBasisAndBetweenThePoints(Seed seed)
    {
        var crystal = new BathCrystal(seed.Random());
        SpinChannel<BrillouinZone> channel = crystal.On(Zone);
        Near.Equal(Zone.Stack(k => crystal.Green(k / 4.0).On(BathCrystal.Basis.Times)), channel.Green, 1e-10);
        Near.Equal(
            Line.Tabulate(k => crystal.Green(Line.K(k).A).Density<Fermion>()),
            channel.Interpolated(Line).ThrowIfFail().Density,
            1e-10
        );
        Assert.True(channel.CheckCutoff().Passed);
        foreach (SpinChannel<BrillouinZone> other in Enum.GetValues<OrbitalKind>().Select(kind => channel.InBasis(kind)))
        {
            Near.Zero(other.DysonResidual(), 1e-9);
            Near.Equal(channel.Mulliken().Sum(), other.Mulliken().Sum(), 1e-12);
        }
        Assert.Throws<InvalidOperationException>(() => channel.InBasis(OrbitalKind.Molecular).Interpolated(Line));
    }

    [Law(4)]
    public void SpectraAndWeightsAreThoseOfThePoles(Seed seed)
    {
        var crystal = new BathCrystal(seed.Random());
        SpinChannel<KPath> channel = crystal.On(Line);
        var window = new RealFrequency(-2, 2.5, 91);
        BandSpectrum<KPath> spectrum = channel.Spectrum(window, eta: 0.1).ThrowIfFail();
        Near.Equal(
            window.Sample(z => -(crystal.Green(0.43).At(z) * crystal.Overlap(0.43)).Trace().Imaginary / Math.PI, eta: 0.1),
            spectrum[1].Values,
            1e-3
        );
        Near.Equal(2, channel.Spectrum(new RealFrequency(-9, 9, 901), eta: 0.02, new MaxEnt()).ThrowIfFail().Mean().Weight().Scalar, 0.02);

        OrthonormalBasis x = channel.Orbitals(OrbitalKind.Molecular)[0];
        ImmutableArray<double> real = channel.RealAxisWeights(0, eta: 1e-3).ThrowIfFail();
        for (int a = 0; a < 2; a++)
        {
            double strength = x.OfFock(crystal.Sigma.Moment(1))[a, a].Real;
            double Weight(double squaredDistance) => 1 / (1 + strength / squaredDistance);
            Near.Equal(
                Weight(Math.Pow(BathCrystal.BathLevel - BathCrystal.Mu, 2) + Math.Pow(Math.PI / BathCrystal.Beta, 2)),
                channel.QuasiparticleWeights()[0][a],
                1e-10
            );
            Near.Equal(Weight(Math.Pow(BathCrystal.BathLevel - x.Values[a], 2)), real[a], 1e-5);
        }
    }

    [Fact]
    public void AnOrbitalThatIsDependentAtOneKIsDroppedAtAll()
    {
        Gf<KPath> s = Line.Tabulate(k => Matrix.Of([1, 1 - 0.5 * k], [1 - 0.5 * k, 1]));
        Gf<Product<KPath, SparseTime<Fermion>>> none = Line.Stack(_ => BathCrystal.Basis.Times.Tabulate(_ => Matrix.Zero(2, 2)));
        ImmutableArray<OrthonormalBasis> x = new SpinChannel<KPath>(0, s, s, 0 * s, none, none).Orbitals(OrbitalKind.Canonical);
        Assert.All(x, (basis, k) => Near.Equal(2 - 0.5 * k, Assert.Single(basis.Values), 1e-14));
        Assert.All(x, (basis, k) => Near.Equal(1, basis.OfFock(s[k]).Scalar, 1e-14));
    }

    [Fact]
    public void AColdInsulatorKeepsItsSatellite()
    {
        var sigma = PoleSum.Scalar(1000, (2.5, 0.2));
        SparseTime<Fermion> times = new Ir<Fermion>(1000, 10, 1e-14).Times;
        var channel = new SpinChannel<KPath>(
            0,
            Line.Tabulate(_ => 1),
            Line.Tabulate(_ => -0.5),
            Line.Tabulate(_ => 0),
            Line.Stack(_ => sigma.On(times))
        );
        var window = new RealFrequency(-1, 3, 201);
        Near.Equal(
            window.Sample(z => -(1 / (z + 0.5 - 0.2 / (z - 2.5))).Imaginary / Math.PI, eta: 0.05),
            channel.Spectrum(window, eta: 0.05).ThrowIfFail()[0].Values,
            1e-4
        );
    }

    [Fact]
    public void AnOverlapThatDoesNotSurviveInterpolationIsAFailure()
    {
        Gf<BrillouinZone> s = Zone.Tabulate(k => k == 0 ? 1 : 0.001);
        var channel = new SpinChannel<BrillouinZone>(0, s, 0.1 * s, 0 * s, Zone.Stack(_ => BathCrystal.Basis.Times.Tabulate(_ => 0)));
        channel.Interpolated(Line).Fails(Cause.UnsuitableData, "symmetric orbitals");
        Near.Equal(0.1, channel.InBasis(OrbitalKind.Symmetric).Interpolated(Line).ThrowIfFail().Fock[1].Scalar, 1e-14);
    }

    [Law(6)]
    public void ARunOfGreenUnfoldsToTheWholeZone(Seed seed, bool legacy)
    {
        using var folder = new TemporaryFolder();
        var crystal = new BathCrystal(seed.Random(), complex: !legacy);
        (string simulation, string input, string grid) = crystal.Save(folder, legacy);
        GreenRun run = GreenRun.Read(simulation, input, grid).ThrowIfFail();
        SpinChannel<BrillouinZone> read = Assert.Single(run.Spins),
            exact = crystal.On(read.Mesh);
        Assert.Equal((new Cell(4, 1, 1), new KPoint(0.5), 2.0), (read.Mesh.Counts, read.Mesh.Shift, read.Mesh.Lattice.Units[0].X));
        Near.Equal(exact.Fock, read.Fock, 1e-14);
        Near.Equal(exact.Density, read.Density, 1e-10);
        Near.Zero(read.DysonResidual(), 1e-9);
        Near.Equal(2 * exact.Mulliken().Sum(), run.Electrons, 1e-9);
        Near.Equal(1 - 2 * exact.Mulliken()[1], run.AtomicCharges[1], 1e-9);

        GreenRun.Read(input, simulation, grid).Fails(Cause.Unreadable, "sim.h5", "no input of Green");
        GreenRun.Read(simulation, input, grid, iteration: 2).Fails(Cause.Unreadable, "iter3");
        double[] x = Archive.Read<double[]>(simulation, "iter3/G_tau/mesh").ThrowIfFail();
        x[5] += 1e-4;
        Archive.Write(simulation, "iter3/G_tau/mesh", x, replace: true).ThrowIfFail();
        GreenRun.Read(simulation, input, grid).Fails(Cause.Unreadable, "another grid");
    }
}
