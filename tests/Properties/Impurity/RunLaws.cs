using Gf.Typed.Impurity;
using Gf.Typed.IO;
using static Gf.Typed.Tests.Impurities;

namespace Gf.Typed.Tests;

/// <summary>Seeds, threads, budgets, merging and warnings.</summary>
public class RunLaws
{
    private static readonly ImpurityProblem OneOrbital = Kanamori(20, 2, 0, new(-0.7, (-0.4, 0.45), (0.55, 0.5))),
        Hund = Kanamori(10, 2, 0.35, Sites(Matrix.Diagonal(-2, -1.75), [0.2, -0.25], Matrix.Diagonal(0.55, 0.65)));

    private static readonly CtHyb Short = new() { Cycles = 1001, Times = 21 };

    [Fact]
    public void TheResultDependsOnTheSeedAndNotOnTheThreads()
    {
        CtHybSolution one = Threads.AtMost(1, () => Short.Solve(Hund).ThrowIfFail()),
            many = Short.Solve(Hund).ThrowIfFail();
        Assert.Equal(
            (one.Green, one.GreenInTime, one.SelfEnergy, one.OrderHistogram),
            (many.Green, many.GreenInTime, many.SelfEnergy, many.OrderHistogram)
        );
        Assert.NotEqual(one.Green, (Short with { Seed = 1 }).Solve(Hund).ThrowIfFail().Green);
        Assert.Equal((1001, RunStatus.Finished, false), (one.Samples.Cycles, one.Status, one.UsesSegments));
        double Mean(Histogram orders) => orders.Counts.Select((count, k) => count * k).Sum() / 1001;
        Near.Zero(Mean(one.OrderHistogram) - one.OrderHistograms.Values.Sum(Mean), 1e-9);
        Near.Zero(Mean(one.OrderHistogram) - one.Order.Value, 0.01);
        Assert.Equal(Enum.GetValues<Move>(), one.Moves.Select(move => move.Move));
    }

    [Fact]
    public void RunsMergeAlsoThroughAnArchive()
    {
        using var folder = new TemporaryFolder();
        CtHybSolution first = Short.Solve(Hund).ThrowIfFail(),
            second = (Short with { Seed = 1 }).Solve(Hund).ThrowIfFail(),
            both = first.Merge(second).ThrowIfFail();
        Assert.InRange(both.GreenInTime.Error["up"][10, 0, 0].Real / first.GreenInTime.Error["up"][10, 0, 0].Real, 0.5, 0.95);
        ImpurityArchive.Write(folder["run.h5"], first).ThrowIfFail();
        MonteCarloSamples stored = Archive.Read<MonteCarloSamples>(folder["run.h5"], ImpurityArchive.Samples).ThrowIfFail();
        CtHybSolution again = (Short with { Cycles = 0, Earlier = [stored, second.Samples] }).Solve(Hund).ThrowIfFail();
        Assert.Equal((both.Green, both.GreenInTime, 2002), (again.Green, again.GreenInTime, again.Samples.Cycles));
        Assert.Equal(first.Green.Value, GfFile.ReadBlocks<Matsubara<Fermion>>(folder["run.h5"], "/G_iw").ThrowIfFail());
        Assert.Equal(first.Green.Error["up"], GfFile.ReadStored(folder["run.h5"], "/G_iw", "up").ThrowIfFail()[0].Errors);
        Assert.Empty(
            Archive
                .Browse(folder["run.h5"], depth: 1)
                .ThrowIfFail()
                .Select(entry => entry.Path[1..])
                .Except([.. ImpurityArchive.Names, "", "gf_typed_errors"])
        );
        ImpurityArchive.Write(folder["run.h5"], second).Fails(Cause.Unwritable, "already holds");

        Assert.Equal(2002, (Short with { Earlier = [stored] }).Solve(Hund).ThrowIfFail().Samples.Cycles);
        first.Merge(first).Fails(Cause.UnsuitableData, "seed 0");
        first.Merge((Short with { Seed = 1, LegendreCount = 5 }).Solve(Hund).ThrowIfFail()).Fails(Cause.UnsuitableData, "differ");
        (Short with { Earlier = [stored] })
            .Solve(Kanamori(10, 2.01, 0.35, Hund.Bath!["up"]))
            .Fails(Cause.UnsuitableData, "another problem");
    }

    [Fact]
    public void AWarmStartNeedsNoWarmingUp()
    {
        ImpurityProblem cold = Kanamori(100, 2, 0, OneOrbital.Bath!["up"]);
        var few = new CtHyb
        {
            Cycles = 32,
            CycleLength = 1,
            WarmUpCycles = 0,
        };
        CtHybSolution settled = Short.Solve(cold).ThrowIfFail();
        Assert.InRange((few with { WarmStart = settled.Samples }).Solve(cold).ThrowIfFail().Order.Value / settled.Order.Value, 0.75, 1.25);
        Assert.InRange(few.Solve(cold).ThrowIfFail().Order.Value / settled.Order.Value, 0, 0.1);
        Assert.Equal(0, (few with { WarmStart = settled.Samples }).Solve(Kanamori(100, 2, 0, new(-1))).ThrowIfFail().Order.Value, 1e-3);
        (few with { WarmStart = settled.Samples }).Solve(Hund).Fails(Cause.UnsuitableData, "2 flavours");
    }

    [Fact]
    public void CancellingKeepsWhatWasMeasured()
    {
        using var source = new CancellationTokenSource();
        var solver = new CtHyb
        {
            Cycles = 1L << 40,
            WarmUpCycles = 100,
            Cancellation = source.Token,
            Progress = new CancelAt(10_000, source),
        };
        CtHybSolution found = solver.Solve(OneOrbital).ThrowIfFail();
        Assert.Equal(RunStatus.Cancelled, found.Status);
        Assert.InRange(found.Samples.Cycles, 9900, 11_000);
        Within(new ExactDiagonalisation().Solve(OneOrbital).ThrowIfFail().Green.Value, found.Green, 0.05);
        solver.Solve(OneOrbital).Fails(Cause.NoSolution, "0 cycles");
    }

    [Fact]
    public void ALimitOfTimeEndsARunWithoutOneOfCycles() =>
        Assert.Equal(
            RunStatus.OutOfTime,
            new CtHyb
            {
                Seconds = 3,
                Chains = 1,
                WarmUpCycles = 10,
            }
                .Solve(OneOrbital)
                .ThrowIfFail()
                .Status
        );

    [Fact]
    public void AChainThatDoesNotMixIsReported()
    {
        ImpurityProblem moment = Kanamori(60, 8, 0, new(-4, (-3, 0.9), (3, 0.9)));
        string[] Failing(CtHyb solver) =>
            [.. solver.Solve(moment).ThrowIfFail().Checks.Where(check => !check.Passed).Select(check => check.Name)];
        Assert.Contains("mixing", Failing(new() { Cycles = 2000, GlobalMoves = [] }));
        Assert.Contains(
            "equation-of-motion",
            Failing(
                new()
                {
                    Cycles = 400,
                    Chains = 50,
                    CycleLength = 1,
                    WarmUpCycles = 0,
                }
            )
        );
        Assert.Empty(Failing(new() { Cycles = 2000 }));
    }

    [Fact]
    public void APoorSignIsReported()
    {
        ImpurityProblem frustrated = Kanamori(
            26,
            1.8,
            0.25,
            Sites(Matrix.Of([-1.85, 0.2], [0.2, -1.6]), [-0.3, 0.35], Matrix.Of([0.6, 0.2], [0.15, 0.55]))
        );
        Check sign = new CtHyb { Cycles = 4000 }
            .Solve(frustrated)
            .ThrowIfFail()
            .Checks[0];
        Assert.Equal(("sign", false), (sign.Name, sign.Passed));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AMoveAllocatesNothing(bool matrices)
    {
        ImpurityProblem problem = matrices ? Hund : OneOrbital;
        var diagrams = new Diagrams(problem, new() { DoubleMoves = true }, problem.Atom().ThrowIfFail());
        var chain = new MarkovChain<double>(
            diagrams,
            new(diagrams),
            matrices ? MatrixTrace.For(diagrams) : Segments.For(diagrams),
            new(1, 0),
            null
        );
        long Allocated(int cycles)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int cycle = 0; cycle < cycles; cycle++)
            {
                chain.Walk();
                chain.Jump();
            }
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Allocated(3000);
        Assert.Equal(0, Allocated(1000));
        Assert.All(chain.Counts, count => Assert.True(count > 0));
    }

    private sealed class CancelAt(long cycles, CancellationTokenSource source) : IProgress<(long Cycles, double Share)>
    {
        public void Report((long Cycles, double Share) value)
        {
            if (value.Cycles >= cycles)
                source.Cancel();
        }
    }
}
