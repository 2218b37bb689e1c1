using Gf.Typed.Embedding;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests;

public class BandLaws
{
    private static readonly Matsubara<Fermion> Frequencies = new(5, 100);

    /// <summary>Bands of changing number, dense projectors, a frame reversed in time, and an operation that exchanges two shells.</summary>
    [Law(15)]
    public void TheKernelIsTheFormula(Seed seed)
    {
        Random random = seed.Random();
        ImmutableArray<LocalShell> shells =
        [
            new(1, 1, 1, 2) { Rotation = random.Unitary(2) },
            new(2, 1, 1, 2) { Rotation = random.Unitary(2), IsTimeReversed = true },
        ];
        (Matrix m, Matrix one) = (random.Unitary(2), Matrix.Identity(2));
        BandPoint Point(int bands) =>
            new(1.0 / 3, random.Gaussian(bands, bands).HermitianPart(), [0.4 * random.Gaussian(2, bands), 0.4 * random.Gaussian(2, bands)]);
        var bands = new ProjectedBands(
            SpinKind.Polarised,
            2,
            new(shells, [new(false, [one, one], [0, 1]), new(true, [m, m], [1, 0])]),
            [0, 0],
            [
                [Point(4), Point(7), Point(5)],
                [Point(1), Point(4), Point(4)],
            ]
        );
        Blocks<Matrix> roots = Blocks.Of(("up", random.Gaussian(2, 2)), ("down", random.Gaussian(2, 2))),
            potential = roots.Map(root => root.HermitianPart());
        Blocks<SelfEnergy<Matsubara<Fermion>>> sigma = roots.Map(root =>
            SelfEnergy.Of(0.3, Frequencies.Sample(z => root * root.Adjoint() / (z - 0.4)))
        );
        var lattice = bands.With(sigma).ThrowIfFail() with { Mu = 0.2, Field = 0.1, DoubleCounting = [potential] };

        foreach ((string spin, int at) in new[] { ("up", 103), ("down", 17) })
        {
            Matrix Green(int k) =>
                shells
                    .Index()
                    .Aggregate(Frequencies.Z(at) + (spin == "up" ? 0.3 : 0.1) - bands.Hamiltonian(k, spin), (sum, shell) =>
                        sum - bands.Upfold(k, spin, shell.Index, shell.Item.ToGlobal(sigma[spin].Total()[at] - potential[spin]))
                    )
                    .Inverse();
            Matrix[] sums =
            [
                .. shells.Select(
                    (_, s) =>
                        Enumerable
                            .Range(0, 3)
                            .Select(k => bands.Weight(k) * bands.Downfold(k, spin, s, Green(k)))
                            .Aggregate((a, b) => a + b)
                ),
            ];
            Matrix symmetric = (sums[0] + m * sums[1].Transpose() * m.Adjoint()) / 2;
            Near.Equal(symmetric, bands.Symmetrised(sums)[0], 1e-11);
            Near.Equal(shells[0].ToLocal(symmetric), lattice.LocalGreen()[0][spin][at], 1e-11);
            Near.Equal(shells[1].ToLocal(bands.Symmetrised(sums)[1]), lattice.Local(Projection.Wannier).Shells[1][spin][at], 1e-11);
            Near.Equal(m, shells[1].ToLocal(shells[1].ToGlobal(m)), 1e-13);
        }
    }

    [Law(10)]
    public void AModelHasTheSumsOfItsLattice(TightBinding model)
    {
        var zone = new BrillouinZone(model.Lattice, 3);
        Gf<BrillouinZone> h = model.On(zone);
        ProjectedBands bands = ProjectedBands.Of(model, zone, 0.7 * h.Rows).ThrowIfFail();
        var mesh = new Matsubara<Fermion>(2 / (1e-3 + h.MaxNorm()), 300);
        CorrelatedBands<Matsubara<Fermion>> lattice = bands.On(mesh).AtFilling().ThrowIfFail();
        Near.Equal(h.LocalGreen(mesh, lattice.Mu), lattice.LocalGreen()[0]["down"], 1e-11 * mesh.Beta);
        Near.Zero(
            2 * Enumerable.Range(0, zone.Size).Average(k => model.Energies(zone.K(k)).Sum(e => Fermi.Function(e - lattice.Mu, mesh.Beta)))
                - bands.Electrons,
            1e-5
        );
        Near.Equal(
            Enumerable.Range(0, zone.Size).Select(k => h[k]).Aggregate((a, b) => a + b) / zone.Size,
            bands.Levels()[0]["up"],
            1e-12 * (1 + h.MaxNorm())
        );
    }

    [Law(10)]
    public void EquivalentShellsAreTurnedOntoEachOther(Seed seed)
    {
        Random random = seed.Random();
        (Matrix h, Matrix t, Matrix u) = (random.Gaussian(3, 3).HermitianPart(), 0.3 * random.Gaussian(3, 3), random.Unitary(3));
        Matrix Twice(Matrix x) => Matrix.Create(6, 6, (a, b) => a / 3 != b / 3 ? 0 : (a < 3 ? x : u * x * u.Adjoint())[a % 3, b % 3]);
        TightBinding model = TightBinding.FromBonds(BravaisLattice.Chain, (new(0), Twice(h)), (new(1), Twice(t)));
        LanguageExt.Fin<ProjectedBands> With(LocalFrames frames) =>
            ProjectedBands.Of(model, new(model.Lattice, 8), 5, [new(0, 0, 2, 3), new(1, 0, 2, 3)], frames);
        foreach (LocalFrames frames in new[] { LocalFrames.Wannier, LocalFrames.Diagonal })
        {
            ImmutableArray<Blocks<Matrix>> n = With(frames).ThrowIfFail().On(Frequencies).DensityMatrices();
            Near.Equal(n[0]["up"], n[1]["up"], 1e-9);
        }
        Near.Equal(
            Matrix.Diagonal([.. h.Eigen().Values.Select(e => (Complex)e)]),
            With(LocalFrames.Diagonal).ThrowIfFail().Levels()[0]["up"],
            1e-12
        );
        With(LocalFrames.None).Fails(Cause.UnsuitableData, "shells 0 and 1", "different sorts");
    }

    /// <summary>With the damping eta, a band has sigma(W) = 2 e^2 hbar / V times the mean of v^2 (-f') times 2 eta / (W^2 + 4 eta^2).</summary>
    [Fact]
    public void OneBandHasDrudesConductivityInSiUnits()
    {
        const double Beta = 5,
            Eta = 0.01,
            Hbar = 1.054571817e-34,
            Charge = 1.602176634e-19;
        var cell = new BravaisLattice(new(3), new(0, 4), new(0, 0, 5));
        TightBinding chain = TightBinding.FromBonds(cell, (new(1), Matrix.Diagonal(-0.5)));
        var zone = new BrillouinZone(cell, 200, 1, 1);
        var lattice = ProjectedBands.Of(chain, zone, 1).ThrowIfFail().On(new RealFrequency(-4.2, 4.2, 3361)) with { Eta = Eta, Mu = 0.3 };
        TransportDistribution gamma = new Transport
        {
            Directions = ["xx", "xy"],
            Frequencies = [0, 0.02],
            Window = (-4, 4),
        }
            .Solve(lattice)
            .ThrowIfFail();
        double Mean(int power) =>
            Enumerable
                .Range(0, 200)
                .Select(k => 2 * Math.PI * k / 200)
                .Average(k =>
                    Math.Pow(3e-10 * Charge / Hbar * Math.Sin(k), 2)
                    * -Fermi.Derivative(-Math.Cos(k) - 0.3, Beta)
                    * Math.Pow(Beta * (-Math.Cos(k) - 0.3), power)
                );
        double direct = 2 * Hbar / 60e-30 * Mean(0) / (2 * Eta) * 1e-6;
        foreach (IntegrationRule rule in Enum.GetValues<IntegrationRule>())
            Assert.Equal([1, 0.5], gamma.Conductivity("xx", Beta, rule).Select(sigma => sigma / direct), (a, b) => Math.Abs(a - b) < 5e-3);
        Near.Zero(gamma.Seebeck("xx", Beta)!.Value / (-86.17 * Mean(1) / Mean(0)) - 1, 5e-3);
        Near.Zero(
            gamma.ThermalConductivity("xx", Beta)!.Value
                / (8.617333e-5 / Beta * 1e6 * direct * (Mean(2) / Mean(0) - Math.Pow(Mean(1) / Mean(0), 2)))
                - 1,
            5e-3
        );
        Assert.Equal((0, null), (gamma.Conductivity("xy", Beta)[0], gamma.Seebeck("xy", Beta)));
    }

    [Law(8)]
    public void TheTransportDistributionIsItsTrace(Seed seed)
    {
        Random random = seed.Random();
        TightBinding model = TightBinding.FromBonds(
            BravaisLattice.Square,
            (new(1), 0.3 * random.Gaussian(2, 2)),
            (new(0, 1), 0.3 * random.Gaussian(2, 2))
        );
        (var zone, var mesh) = (new BrillouinZone(model.Lattice, 3), new RealFrequency(-1, 1, 21));
        ProjectedBands bands = ProjectedBands.Of(model, zone, 1).ThrowIfFail();
        Matrix A(int k, double w) => (new Complex(w, 0.2) - model.At(zone.K(k))).Inverse().ImaginaryPart() / -Math.PI;
        double expected = Enumerable
            .Range(0, 9)
            .Average(k => (model.Velocity(zone.K(k), new(1)) * A(k, 0.4) * model.Velocity(zone.K(k), new(0, 1)) * A(k, 0.1)).Trace().Real);
        TransportDistribution gamma = new Transport { Directions = ["xy"], Frequencies = [0.31] }
            .Solve(bands.On(mesh) with { Eta = 0.2 })
            .ThrowIfFail();
        Near.Zero(gamma.Frequencies[0] - 0.3, 1e-12);
        Near.Zero(gamma.Values["xy"][0][9] * bands.CellVolume!.Value * Math.Pow(27.211386245988 * 0.529177210903, 2) / 2 - expected, 1e-7);
    }

    [Fact]
    public void AContinuedSelfEnergyGivesTheSpectrumOfTheTrueOne()
    {
        TightBinding model = TightBinding.FromBonds(BravaisLattice.Chain, (new(1), Matrix.Diagonal(0.3, 0.3, 0.5)));
        ProjectedBands bands = ProjectedBands.Of(model, new(model.Lattice, 40), 3).ThrowIfFail();
        CorrelatedBands<TMesh> On<TMesh>(TMesh mesh)
            where TMesh : IFrequencyMesh =>
            bands
                .With(
                    Blocks.Of(
                        bands.Spins.Select(spin =>
                            (spin, SelfEnergy.Of(0.4, mesh.Sample(z => ModelLattice.Bethe(3).Green(z) * Matrix.Diagonal(1, 1, 2))))
                        )
                    )
                )
                .ThrowIfFail() with
            {
                Mu = 0.3,
            };
        var window = new RealFrequency(-1, 1, 41);
        (CorrelatedBands<RealFrequency> continued, var evidence) = On(new Matsubara<Fermion>(20, 300)).Continue(window).ThrowIfFail();
        Near.Equal(
            On(window).DensityOfStates().ThrowIfFail().Total["down"].Values,
            continued.DensityOfStates().ThrowIfFail().Total["down"].Values,
            1e-3
        );
        Assert.Equal(["up_0", "up_2"], evidence.Select(one => one.Block));
    }

    [Fact]
    public void WhatDoesNotSuitTheBandsIsRefusedWithBothSides()
    {
        TightBinding model = TightBinding.FromBonds(BravaisLattice.Chain, (new(1), Matrix.Of([1, 0, 0.2], [0, 1, 0], [0.2, 0, 1])));
        ProjectedBands bands = ProjectedBands.Of(model, new(model.Lattice, 4), 3).ThrowIfFail();
        SelfEnergy<RealFrequency> Sigma(int size, double max = 1) =>
            SelfEnergy.Of(size, new RealFrequency(-1, max, 11).Tabulate(_ => new Complex(0, -0.1) * Matrix.Identity(size)));
        bands
            .With(Blocks.Of(("up", Sigma(2)), ("down", Sigma(2))))
            .Fails(Cause.UnsuitableData, "up (2x2)", "up_0 (2x2), up_1 (1x1)", "up (3x3)");
        bands.With(Blocks.Of(("up", Sigma(3)), ("down", Sigma(3, 2)))).Fails(Cause.UnsuitableData, "to 1", "to 2");
        var lattice = bands
            .With(Blocks.Of(("down_1", Sigma(1)), ("up_0", Sigma(2)), ("up_1", Sigma(1)), ("down_0", Sigma(2))))
            .ThrowIfFail();
        Assert.Equal(Matrix.Diagonal(2, 1, 2), lattice.SelfEnergies[0]["down"].Static);
        new Transport { Frequencies = [0.8] }
            .Solve(lattice)
            .Fails(Cause.UnsuitableData, "-1.3 to 1.3", "from -1 to 1");
        lattice.AlongPath().Fails(Cause.UnsuitableData, "no path");
        lattice.DensityOfStates(Projection.Partial).Fails(Cause.UnsuitableData, "no partial projectors");
        bands.On(lattice.Mesh).DensityOfStates().Fails(Cause.UnsuitableData, "broadening");
        Assert.Throws<ArgumentException>(() => lattice with { DoubleCounting = [Blocks.Of(("ud", Matrix.Identity(3)))] });
        ProjectedBands.Of(model, new(model.Lattice, 4), 7).Fails(Cause.UnsuitableData, "6 states");
    }
}
