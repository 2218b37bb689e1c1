using Gf.Typed.Gw;
using Gf.Typed.IO;
using Gf.Typed.Numerics;

namespace Gf.Typed.Tests.Gw;

public sealed class CrystalLaws
{
    private static readonly FixedPoint Tight = new() { Tolerance = 1e-7 };

    private static readonly GwMethod[] Methods =
    [
        new G0W0(),
        new EvGw { Iteration = Tight },
        new QsGw { Iteration = Tight },
        new QsGw { Iteration = Tight, Mode = StaticMode.A },
        new QsGw { Iteration = Tight, Mode = StaticMode.C },
    ];

    [Law(10)]
    public void PhasesOfTheOrbitalsAndTheOrderOfTheKPointsChangeNothing(Seed seed)
    {
        Random random = seed.Random();
        int which = random.Next(3);
        CrystalMeanField field = Read(((string[])["shifted", "diamond-311", "metal"])[which]);
        GwMethod method = Methods[which == 0 ? random.Next(5) : 0] with { Equation = new() { Eta = 0.05 } };
        (CrystalMeanField scrambled, int[] order) = Scrambled(field, random);
        FiniteSize correction = field.IsMetal ? FiniteSize.None : (FiniteSize)random.Next(3);
        CrystalGwSolution Run(CrystalMeanField one) => method.Solve(new CrystalPropagator(one) { FiniteSize = correction }).ThrowIfFail();
        (CrystalGwSolution plain, CrystalGwSolution other) = (Run(field), Run(scrambled));
        Assert.All(other.States, state =>
            Near.Equal(plain.States.Single(s => (s.K, s.Orbital) == (order[state.K!.Value], state.Orbital)).Energy, state.Energy, 2e-6)
        );
        Near.Equal(plain.Hamiltonian(), other.Hamiltonian(), 1e-5);
    }

    [Law(6)]
    public void UnrestrictedEqualsRestrictedWithoutMagnetisation(Seed seed)
    {
        Random random = seed.Random();
        CrystalMeanField field = Read("shifted");
        GwMethod method = Methods[random.Next(5)];
        CrystalGwSolution one = method.Solve(new CrystalPropagator(field)).ThrowIfFail(),
            two = method.Solve(new CrystalPropagator(field with { Spins = [field.Spins[0], field.Spins[0]] })).ThrowIfFail();
        Assert.Equal(2 * one.States.Length, two.States.Length);
        Assert.All(two.States, (state, i) => Near.Equal(one.States[i % one.States.Length].Energy, state.Energy, 1e-6));
    }

    [Theory]
    [InlineData("diamond-311", FiniteSize.FirstDirection)]
    [InlineData("hydrogen-311", FiniteSize.Averaged)]
    [InlineData("metal", FiniteSize.None)]
    public void TimeReversalSavesWorkAndChangesNothing(string name, FiniteSize correction)
    {
        var g0 = new CrystalPropagator(Read(name)) { FiniteSize = correction };
        var method = new G0W0 { Frequency = new ExactFrequency(), Orbitals = 0..4 };
        CrystalPropagator without = g0 with { TimeReversal = false };
        Assert.True(g0.Screen(_ => method.Frequency).ThrowIfFail().Length < without.Screen(_ => method.Frequency).ThrowIfFail().Length);
        Assert.Equal(method.Solve(without).ThrowIfFail().States, method.Solve(g0).ThrowIfFail().States, (a, b) =>
            Math.Abs(a.Energy - b.Energy) < 1e-6
        );
    }

    /// <summary>Diamond is cubic, so the head has no direction; and freezing a band takes away its screening and its poles.</summary>
    [Fact]
    public void TheMeanOverDirectionsAndFrozenBandsBehave()
    {
        var g0 = new CrystalPropagator(Read("hydrogen-311"));
        double Gap(CrystalPropagator one) => new G0W0().Solve(one).ThrowIfFail().Gap!.Value;
        Assert.InRange(Math.Abs(Gap(g0 with { Active = ..^4 }) - Gap(g0)), 1e-5, 0.02);
        Assert.Throws<ArgumentException>(() => g0 with { Active = 2.. });
        Assert.Throws<ArgumentException>(() => new CrystalPropagator(Read("metal")) { FiniteSize = FiniteSize.Averaged });
        Assert.Throws<ArgumentException>(() => new CrystalPropagator(Read("shifted")) { TimeReversal = true });
        g0 = new(Read("diamond-222"));
        Near.Equal(Gap(g0), Gap(g0 with { FiniteSize = FiniteSize.Averaged }), 2e-5);
    }

    [Fact]
    public void TheGreensFunctionHasTheDensityAndTheBandsPassThroughTheStates()
    {
        CrystalMeanField field = Read("shifted");
        CrystalGwSolution result = new QsGw().Solve(new CrystalPropagator(field)).ThrowIfFail();
        Matrix root = field.Overlap[1].Apply(Complex.Sqrt);
        Near.Equal(
            root * result.G0.Field.Spins[0][1].Density * root,
            result.Green(new Ir<Fermion>(300, 10).Frequencies).At(field.KPoints[1]).Density(),
            1e-7
        );
        var path = new KPath(field.Zone.Lattice, [("A", field.KPoints[2]), ("B", field.KPoints[0])], 9);
        Assert.All(result.States.Where(state => state.K == 2), state =>
            Near.Equal(state.Energy, result.Bands(path)[0, state.Orbital], 1e-10)
        );
        Near.Equal(2 * field.Size, result.Spectrum(path, new(-30, 30, 6001), 0.03)[4].Weight().Scalar, 0.01);
    }

    /// <summary>Two k-points along each axis cannot tell a neighbour from its opposite; the centres can.</summary>
    [Law(6)]
    public void WithItsCentresGrapheneIsExactFromTheCoarsestMesh(Seed seed)
    {
        Random random = seed.Random();
        var lattice = new BravaisLattice(new(1, 0, 0), new(0.5, Math.Sqrt(0.75), 0), new(0, 0, 5));
        BrillouinZone zone = new BrillouinZone(lattice, 2, 2, 1).Shifted((random.NextDouble(), random.NextDouble(), 0));
        static Matrix At(KPoint k) => Matrix.Of([0.3, 2 * (1 + k.Phase((-1, 0, 0)) + k.Phase((0, -1, 0)))], [0, 0]).HermitianPart();
        var path = new KPath(lattice, "G M K G", 12);
        ImmutableArray<Cartesian> centres = [default, 1.0 / 3 * lattice.Position((1, 1, 0))];
        Near.Equal(path.Tabulate(i => At(path.K(i))), NearestImages.Interpolated(zone.Tabulate(k => At(zone.K(k))), centres, path), 1e-12);
    }

    [Fact]
    public void NoMoreBlocksAreReadAtOnceThanThereAreKPoints()
    {
        CrystalMeanField field = Read("diamond-222");
        System.Collections.Concurrent.ConcurrentBag<int> counts = [];
        void Counted((int, int)[] pairs, Action<int, Dense<Complex>> use)
        {
            counts.Add(pairs.Length);
            field.Stored(pairs, use);
        }
        new G0W0().Solve(new CrystalPropagator(field with { Stored = Counted })).ThrowIfFail();
        Assert.Equal(field.KPoints.Length, counts.Max());
    }

    [Law(5)]
    public void ARunResumesFromAnyCheckpointToTheSameBits(Seed seed)
    {
        Random random = seed.Random();
        using var folder = new TemporaryFolder();
        var g0 = new CrystalPropagator(Read("shifted"));
        var method = (SelfConsistentGw)Methods[1 + random.Next(4)];
        var kept = new Kept();
        CrystalGwSolution whole = (method with { Iteration = Tight with { Checkpoints = kept } }).Solve(g0).ThrowIfFail();
        CheckpointFile.Write(folder["c.h5"], kept[random.Next(kept.Count)]).ThrowIfFail();
        method = method with { Iteration = Tight with { Resume = CheckpointFile.Read(folder["c.h5"]).ThrowIfFail() } };
        CrystalGwSolution resumed = method.Solve(g0).ThrowIfFail();
        Assert.Equal<double>(whole.Residuals, resumed.Residuals);
        Assert.Equal(whole.States.Select(state => state.Energy), resumed.States.Select(state => state.Energy));
        method.Solve(g0 with { FiniteSize = FiniteSize.None }).Fails(Cause.UnsuitableData, "The checkpoint is of", "finite size None");
        method.Solve(whole.G0).Fails(Cause.UnsuitableData, "another start");
        CheckpointFile.Write(folder.With("other.h5", "data"), kept[0]).Fails(Cause.Unwritable, "would be lost");
    }

    internal static CrystalMeanField Read(string name) => CrystalFile.Read(Places.Crystal(name)).ThrowIfFail();

    /// <summary>With random phases, and the k-points in a random order and moved by reciprocal vectors.</summary>
    internal static (CrystalMeanField Field, int[] Order) Scrambled(CrystalMeanField field, Random random)
    {
        int[] order = [.. Enumerable.Range(0, field.KPoints.Length).OrderBy(_ => random.Next())];
        BlochOrbitals Turned(BlochOrbitals own) =>
            own with
            {
                Coefficients =
                    own.Coefficients
                    * Matrix.Diagonal([.. own.Energies.Select(_ => Complex.FromPolarCoordinates(1, 7 * random.NextDouble()))]),
            };
        return (
            new(field.Zone.Lattice, [.. order.Select(k => field.KPoints[k] + new KPoint(random.Next(-1, 2), random.Next(-1, 2), 0))])
            {
                Spins = [.. field.Spins.Select(spin => order.Select(k => Turned(spin[k])).ToImmutableArray())],
                Overlap = [.. order.Select(k => field.Overlap[k])],
                Core = [.. order.Select(k => field.Core[k])],
                Gradient = [.. order.Select(k => field.Gradient[k])],
                Stored = (pairs, use) =>
                    field.Integrals([.. pairs.Select(pair => (order[pair.Item1], order[pair.Item2]))], (i, l, _) =>
                        use(i, l.FirstTwoSwapped(field.Size, l.Columns / field.Size).InRowsOf(field.Size))
                    ),
            },
            order
        );
    }

    private sealed class Kept : List<Checkpoint>, IProgress<Checkpoint>
    {
        public void Report(Checkpoint value) => Add(value);
    }
}
