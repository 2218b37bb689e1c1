using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>One chain with its measurements: it tunes itself while it warms up, and then measures batch after batch.</summary>
internal sealed class Runner<T>(Diagrams diagrams, MarkovChain<T> chain, Measurements<T> measurements)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>In warming up, in moves, and in measuring.</summary>
    private readonly double[] seconds = new double[3];
    private double movesForLine = 20;

    public long WarmUpCycles { get; private set; }

    public long Cycles { get; private set; }

    /// <summary>Runs some cycles, and tunes the chain by what they showed.</summary>
    public void WarmUp(long cycles, Func<bool> stop)
    {
        (double start, double lines, int done) = (WallClock.Seconds, 0, 0);
        double[] shares = [0.5, 0.5 * Tuning.WormOdds, 0.5 * Tuning.WormOdds];
        chain.SumOfLogDistances = Math.Log(chain.Tuning.Reach / 2);
        for (; done < cycles && !stop(); done++, WarmUpCycles++)
        {
            Lengthen(chain.Line.Count / 2);
            chain.Walk();
            Vectors.AddScaled<double>(1, chain.Snapshot.Shares, shares);
            lines += chain.Line.Count / 2;
            chain.Jump();
        }
        if (done > 0)
        {
            double inserted = chain.Counts[2 * (int)Move.Insert + 1],
                moves = chain.Counts.Where((_, i) => i % 2 == 0).Sum();
            double Factor(int worms) => worms > diagrams.MostWorms ? 1 : Math.Clamp(Tuning.WormOdds * shares[0] / shares[worms], 0.1, 10);
            movesForLine = Math.Clamp(moves / (inserted + 1), 5, 100);
            chain.Tuning = new(
                0,
                2 * Math.Exp(chain.SumOfLogDistances.Value / (inserted + 1)),
                chain.Tuning.OneWorm * Factor(1),
                chain.Tuning.TwoWorms * Factor(2)
            );
            Lengthen(lines / done);
        }
        chain.SumOfLogDistances = null;
        Array.Clear(chain.Counts);
        seconds[0] += WallClock.Seconds - start;
    }

    /// <summary>Measures one batch.</summary>
    [MethodImpl(Simd.Hot)]
    public void Measure(long cycles, Func<bool> stop)
    {
        chain.Tuning = chain.Tuning with { CycleLength = diagrams.Options.CycleLength ?? chain.Tuning.CycleLength };
        (double start, double measuring, long done) = (WallClock.Seconds, 0, 0);
        for (; done < cycles && !stop(); done++)
        {
            chain.Walk();
            measuring -= WallClock.Seconds;
            measurements.Add();
            measuring += WallClock.Seconds;
            chain.Jump();
        }
        seconds[1] += WallClock.Seconds - start - measuring;
        measuring -= WallClock.Seconds;
        if (done > 0)
            measurements.CloseBatch();
        (seconds[2], Cycles) = (seconds[2] + measuring + WallClock.Seconds, Cycles + done);
    }

    /// <summary>With neighbouring batches joined until there are no more than <paramref name="most"/>.</summary>
    public MonteCarloSamples Samples(ImmutableArray<double> signature, int index, int most) =>
        new(
            signature,
            [chain.State(diagrams.Options.Seed, index)],
            [.. measurements.Batches.Chunk(1 + Math.Max(0, measurements.Batches.Count - 1) / most).Select(rows => rows.Aggregate(Joined))],
            measurements.Sums.Add(SumNames.Moves, chain.Counts).Add(SumNames.Drift, chain.Drift).Add(SumNames.Seconds, seconds)
        );

    private static Complex[] Joined(Complex[] first, Complex[] second) => [.. first.Zip(second, Complex.Add)];

    private void Lengthen(double lines) =>
        chain.Tuning = chain.Tuning with
        {
            CycleLength = diagrams.Options.CycleLength ?? (int)Math.Min(1e8, movesForLine * (lines + diagrams.Flavours)),
        };
}
