using System.Collections.Concurrent;
using Gf.Typed.Continuation;
using Gf.Typed.Disorder;
using Gf.Typed.Gw;
using Gf.Typed.Impurity;
using Gf.Typed.IO;
using Gf.Typed.Lattices;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests.Sharing;

/// <summary>Every rank has the bits of one process, and got a part of them from the others.</summary>
public sealed class SharedMethodLaws
{
    private static readonly Matsubara<Fermion> Mesh = new(10, 40, positiveOnly: true);
    private static readonly RealFrequency Window = new(-3, 3, 41);
    private static readonly ImpurityProblem Dot = Impurities.Kanamori(
        5,
        2,
        0,
        Impurities.Sites(
            Matrix.Diagonal(-1),
            [-0.4, 0.5],
            Matrix.Of([
                [0.5, 0.4],
            ])
        )
    );

    [Law(4)]
    public void MonteCarloChains(Seed seed)
    {
        Random random = seed.Random();
        var solver = new CtHyb
        {
            Cycles = random.Next(500, 900),
            Chains = random.Next(2, 6),
            Seed = seed.Value,
        };
        Same(random.Next(2, 5), () =>
        {
            CtHybSolution solution = (solver with { Earlier = [solver.Solve(Dot).ThrowIfFail().Samples] }).Solve(Dot).ThrowIfFail();
            return (solution.Green.Value, solution.SelfEnergy.Error["up"], solution.Status, solution.Samples.Cycles);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(100)]
    public void RanksAgreeOnARunThatEachEndsAtAnotherMoment(int chains)
    {
        (long Cycles, Matrix Density) Run(int rank)
        {
            using var source = new CancellationTokenSource();
            int reports = 0;
            var solver = new CtHyb
            {
                Chains = chains,
                WarmUpCycles = 5,
                Cycles = 100_000_000,
                Cancellation = source.Token,
                Progress = new Told<(long, double)>(() =>
                {
                    if (Interlocked.Increment(ref reports) > 15 + 5 * rank)
                        source.Cancel();
                }),
            };
            CtHybSolution solution = solver.Solve(Dot).ThrowIfFail();
            Assert.Equal(RunStatus.Cancelled, solution.Status);
            return (solution.Samples.Cycles, solution.Density.Value["up"]);
        }
        Assert.Single(LocalRanks.Run(3, Run).Distinct());
    }

    [Fact]
    public void ManyChainsHandInOneBatchEachWithoutLosingTheErrorBars()
    {
        CtHybSolution solution = new CtHyb { Chains = 80, Cycles = 16_000 }
            .Solve(Dot)
            .ThrowIfFail();
        Assert.Equal((80, 16_000), (solution.Samples.Batches.Length, solution.Samples.Cycles));
        Impurities.Within(new ExactDiagonalisation().Solve(Dot).ThrowIfFail().Green.Value, solution.Green, 0.02);
    }

    [Law(3)]
    public void SumsOverTheZone(Seed seed)
    {
        Random random = seed.Random();
        Gf<BrillouinZone> h = TightBinding
            .FromBonds(BravaisLattice.Square, [((1, 0), random.Gaussian(3, 3)), ((0, 1), random.Gaussian(3, 3))])
            .On(new BrillouinZone(BravaisLattice.Square, 70));
        Same(random.Next(2, 6), () => h.LocalGreen(SelfEnergy.Of(0, Mesh.Sample(z => Matrix.Identity(3) / z))));
        Same(random.Next(2, 6), () => h.DensityOfStates(Window).Values);
    }

    [Fact]
    public void AnAlloyOnAMesh()
    {
        var alloy = new Alloy(
            TightBinding.Neighbours(BravaisLattice.Square, 0.25).On(new BrillouinZone(BravaisLattice.Square, 40)),
            new Species(0.3, -1),
            new Species(0.7, 0.5)
        );
        Same(3, () =>
            Cpa.Solve(new RealFrequency(-3, 3, 600), alloy, eta: 0.1)
                .Map(g => (g.Average, g.SelfEnergy, g.Components[1], g.Residual))
                .ThrowIfFail()
        );
    }

    [Theory]
    [MemberData(nameof(Methods.Names), MemberType = typeof(Methods))]
    public void ManyFunctionsAreContinuedAndCanBeAskedAnywhere(string name)
    {
        var g = new BrillouinZone(BravaisLattice.Chain, 2).Stack(Noisy);
        ImmutableArray<Continued> Continued() => g.ContinueEach(Methods.Named(name), Noise.Uniform(1e-6)).ThrowIfFail();
        static object Facts(Continued one) => (one.ToString(), one.DefaultMesh, one.Poles, one.EtaFor(Window), one.On(Window, 0.1));
        object[] expected = [.. Continued().Select(Facts)];
        var ranks = LocalRanks.Run(3, _ => Continued() is var all ? (all, Together: all.Select(Facts).ToArray()) : default);
        Assert.All(ranks, rank => Assert.Equal(expected, rank.Together));

        // The second rank has made only the second fit, and the job is over.
        Assert.Equal(expected, ranks[1].all.Select(Facts));
    }

    [Fact]
    public void EachFunctionIsFittedByOneRankAlsoForItsErrorBand()
    {
        ConcurrentBag<int> fitted = [];
        var method = new MaxEnt();
        Blocks<Spectrum> Spectra() =>
            Blocks.Of(
                method
                    .Each([0, 1, 2], k =>
                    {
                        fitted.Add(k);
                        return Noisy(k).Continue(method);
                    })
                    .Select((one, k) => ($"{k}", one.ThrowIfFail().SpectrumOn(Window, 0.1)))
            );
        Same(2, () => Spectra().Map(a => (a.Values, a.Errors)));
        Assert.Equal([0, 0, 1, 1, 2, 2], fitted.Order());
    }

    [Fact]
    public void TheSolutionsOfEveryOrbitalAreShared()
    {
        Gf<Matsubara<Fermion>> g = Mesh.Tabulate(i => Matrix.Diagonal(Noisy(0)[i].Scalar, Noisy(1)[i].Scalar));
        ConcurrentBag<int> finders = [];
        SolutionPool Pool(int rank) =>
            g.Continue(
                    new Som
                    {
                        Search = new()
                        {
                            Solutions = 6,
                            GlobalUpdates = 20,
                            Progress = new Told<ParticularSolution>(() => finders.Add(rank)),
                        },
                    },
                    Noise.Uniform(1e-3)
                )
                .ThrowIfFail()
                .Evidence[1]
                .Pools[0];
        SolutionPool[] pools = LocalRanks.Run(3, Pool);
        Assert.Equal([4, 4, 4], finders.CountBy(rank => rank).Select(count => count.Value));
        Assert.Equal(Pool(0), Assert.Single(pools.Distinct()));
    }

    [Theory]
    [InlineData("shifted", 2)]
    [InlineData("metal", 3)]
    [InlineData("diamond-311", 5)]
    public void Crystals(string name, int count)
    {
        var few = new FixedPoint { Tolerance = 3e-3 };
        string Run(GwMethod method) =>
            Bits(method.Solve(new CrystalPropagator(CrystalFile.Read(Places.Crystal(name)).ThrowIfFail())).ThrowIfFail().States);
        Same(count, () => Run(
                name == "metal" ? new G0W0()
                : name == "shifted" ? new EvGw { Iteration = few }
                : new QsGw { Iteration = few }
            ));
    }

    [Fact]
    public void ARankReadsOnlyTheIntegralsOfItsOwnPieces()
    {
        CrystalMeanField field = CrystalFile.Read(Places.Crystal("diamond-222")).ThrowIfFail();
        int Blocks(int _)
        {
            int read = 0;
            void Counted((int, int)[] pairs, Action<int, Typed.Numerics.Dense<Complex>> use)
            {
                Interlocked.Add(ref read, pairs.Length);
                field.Stored(pairs, use);
            }
            new G0W0().Solve(new CrystalPropagator(field with { Stored = Counted }) { FiniteSize = FiniteSize.None }).ThrowIfFail();
            return read;
        }
        Assert.Equal(Enumerable.Repeat(Blocks(0) / 4, 4), LocalRanks.Run(4, Blocks));
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(1, 3)]
    public void Molecules(int charge, int count) => Same(count, () =>
        {
            Propagator g0 = Specimens.Water(charge).Field(Functional.Pbe0).Start();
            GwSolution result = (charge == 0 ? new QsGw { Iteration = new() { Tolerance = 3e-3 } } : (GwMethod)new G0W0())
                .Solve(g0)
                .ThrowIfFail();
            return (
                g0.Field.Energy,
                Bits(result.States),
                result.RpaEnergy(),
                result.GalitskiiMigdalEnergy(),
                result.SelfEnergies[0].LinearDensity()
            );
        });

    private static string Bits(IEnumerable<Quasiparticle> states) => string.Join(' ', states.Select(state => (state.Energy, state.Weight)));

    private static Gf<Matsubara<Fermion>> Noisy(int k) => Mesh.Sample(z => 0.4 / (z - 1 - 0.1 * k) + 0.6 / (z + 0.7)).WithNoise(1e-6, k);

    private static void Same<T>(int count, Func<T> calculation)
    {
        T expected = calculation();
        Assert.All(LocalRanks.Try(count, _ => calculation()), rank =>
        {
            Assert.Null(rank.Thrown);
            Assert.Equal(expected, rank.Value);
            Assert.InRange(rank.Received, 1000, long.MaxValue);
        });
    }

    private sealed class Told<T>(Action tell) : IProgress<T>
    {
        public void Report(T value) => tell();
    }
}
