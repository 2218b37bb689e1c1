using System.Numerics;

namespace Gf.Typed.Impurity;

/// <summary>Runs the chains in rounds, so that under a limit of time all get their turn however few the threads are.</summary>
internal sealed class Simulation(Diagrams diagrams, Layout layout)
{
    /// <summary>The batches of all chains together, which give the error bars a scatter of a tenth.</summary>
    private const int Batches = 64;

    private const int ShortestBatch = 16,
        FewestRounds = 8;

    /// <summary>No stage of warming up begins after this share of a limit of time, and none lasts beyond twice that.</summary>
    private const double WarmUpShare = 0.2;

    private readonly CtHyb options = diagrams.Options;
    private readonly double start = WallClock.Seconds;
    private long done;

    public RunStatus Status { get; private set; }

    private long Budget => options.Cycles ?? (options.Seconds is null ? CtHyb.DefaultCycles : long.MaxValue);

    private int Chains => (int)Math.Min(options.Chains, Budget);

    private double Elapsed => (WallClock.Seconds - start) / options.Seconds ?? 0;

    /// <summary>The ranks exchange nothing until all their chains have ended.</summary>
    public MonteCarloSamples Run()
    {
        MonteCarloSamples all = Ranks.Reduce<MonteCarloSamples>(
            Chains,
            own => diagrams.IsComplex ? Run<Complex>(own) : Run<double>(own),
            (earlier, next) => MonteCarloSamples.Merged([earlier, next])
        );
        Status =
            all.Cycles == Budget ? RunStatus.Finished
            : Ranks.Cancelled(options.Cancellation) ? RunStatus.Cancelled
            : RunStatus.OutOfTime;
        return all;
    }

    private MonteCarloSamples[] Run<T>(int[] own)
        where T : unmanaged, INumberBase<T>
    {
        var delta = new HybridizationTable<T>(diagrams);
        Func<Worldline, LocalWeight> local = diagrams.UsesSegments ? Segments.For(diagrams) : MatrixTrace.For(diagrams);
        var transforms = new CellTransforms(diagrams);

        // Chains that go on from earlier ones get random numbers of their own.
        ChainState[] earlier = [.. options.Earlier.SelectMany(samples => samples.Chains)],
            starts = options.WarmStart is { } warm ? [.. warm.Chains] : earlier;
        int count = Chains,
            firstIndex = earlier.Where(state => state.Seed == options.Seed).Select(state => state.Index + 1).DefaultIfEmpty().Max();
        Runner<T> Start(int c)
        {
            var chain = new MarkovChain<T>(
                diagrams,
                delta,
                local,
                new(options.Seed, firstIndex + c),
                starts.Length == 0 ? null : starts[^(1 + c % starts.Length)]
            );
            return new(diagrams, chain, new(diagrams, layout, transforms, chain));
        }
        Runner<T>[] runners = [.. own.Select(Start)];
        void Round(Action<int> each) => Threads.For(own.Length, 1e9, each);

        long perChain = Budget / count,
            warmUp = options.WarmUpCycles ?? Math.Clamp(perChain / 10, 100, 2000);
        for (long reached = 0, stage; reached < warmUp && !Stops(WarmUpShare); reached += stage)
        {
            // No stage at the end is too short to tune by.
            stage = Math.Max(5, reached / 2) is var usual && reached + 2 * usual > warmUp ? warmUp - reached : usual;
            Round(c => runners[c].WarmUp(stage, () => Stops(2 * WarmUpShare)));
        }

        // A long run starts with short batches, so that it has error bars whenever it is stopped.
        int each = Math.Max(FewestRounds, Batches / count);
        long longest = Math.Max(perChain / each + 1, Math.Min(ShortestBatch, (perChain + 1) / 2)),
            shortest = options.Seconds is null ? 256 : 4;
        long Left(int c) => perChain + (own[c] < Budget % count ? 1 : 0) - runners[c].Cycles;
        while (Enumerable.Range(0, own.Length).Any(c => Left(c) > 0) && !Stops(1))
            Round(c =>
                runners[c]
                    .Measure(Math.Min(Math.Min(longest, Left(c)), Math.Max(shortest, 2 * runners[c].Cycles / each)), () =>
                        StopsOrCounts((double)count / own.Length)
                    )
            );

        // Very many chains need not hand in all their batches.
        int most = count * FewestRounds > Batches ? (Batches + count - 1) / count : int.MaxValue;
        return [.. runners.Select((runner, c) => runner.Samples(layout.Signature, firstIndex + own[c], most))];
    }

    private bool Stops(double share) => options.Cancellation.IsCancellationRequested || (options.Seconds is not null && Elapsed >= share);

    /// <summary>A rank takes its own cycles, times a factor, for those of all.</summary>
    private bool StopsOrCounts(double factor)
    {
        if (options.Progress is { } progress && Interlocked.Increment(ref done) is var cycles && cycles % 64 == 0)
            progress.Report(((long)(factor * cycles), Math.Min(1, Math.Max(factor * cycles / Budget, Elapsed))));
        return Stops(1);
    }
}
