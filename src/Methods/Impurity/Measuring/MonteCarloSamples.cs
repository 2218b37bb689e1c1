namespace Gf.Typed.Impurity;

/// <summary>
/// The raw sums of Monte Carlo runs and their last diagrams: what <see cref="CtHyb.Earlier"/> and <see cref="CtHyb.WarmStart"/> take. It can be
/// stored in an archive.
/// </summary>
public sealed class MonteCarloSamples
{
    internal MonteCarloSamples(
        ImmutableArray<double> signature,
        ImmutableArray<ChainState> chains,
        ImmutableArray<Complex[]> batches,
        ImmutableSortedDictionary<string, double[]> sums
    ) =>
        (Signature, Chains, Batches, Sums, Cycles) = (
            signature,
            chains,
            batches,
            sums,
            (long)batches.Sum(row => row[Layout.CyclesAt].Real)
        );

    /// <summary>The number of measurements.</summary>
    public long Cycles { get; }

    /// <summary>The number of flavours, and then numbers that tell problems and measurements apart.</summary>
    internal ImmutableArray<double> Signature { get; }

    internal int Flavours => (int)Signature[0];

    internal ImmutableArray<ChainState> Chains { get; }

    /// <summary>Rows as <see cref="Layout"/> describes them.</summary>
    internal ImmutableArray<Complex[]> Batches { get; }

    /// <summary>By <see cref="SumNames"/>, all that merges by addition.</summary>
    internal ImmutableSortedDictionary<string, double[]> Sums { get; }

    /// <summary>The cycles and the chains.</summary>
    public override string ToString() => $"{Cycles} cycles of {Chains.Length} chains";

    internal static Failure? Repeated(IEnumerable<MonteCarloSamples> runs) =>
        runs.SelectMany(run => run.Chains).GroupBy(chain => (chain.Seed, chain.Index)).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? new(Cause.UnsuitableData, $"Two of the runs have the seed {twice.Key.Seed}, so they are not independent. Give each its own.")
            : null;

    internal static MonteCarloSamples Merged(ImmutableArray<MonteCarloSamples> runs)
    {
        double[] Total(string name)
        {
            double[] total = new double[runs.Max(run => run.Sums[name].Length)];
            foreach (double[] part in runs.Select(run => run.Sums[name]))
                Vectors.AddScaled<double>(1, part, total.AsSpan(0, part.Length));
            return total;
        }
        return new(
            runs[0].Signature,
            [.. runs.SelectMany(run => run.Chains)],
            [.. runs.SelectMany(run => run.Batches)],
            runs[0].Sums.Keys.ToImmutableSortedDictionary(name => name, Total, StringComparer.Ordinal)
        );
    }
}

/// <summary>Where a chain ended, and which stream of random numbers it used.</summary>
internal sealed record ChainState(int Seed, int Index, Tuning Tuning, Vertex[] Vertices);

internal static class SumNames
{
    public const string Moves = "moves",
        Drift = "drift",
        Seconds = "seconds",
        Probes = "probes",
        Times = "times";

    /// <summary>The block after the last stands for all.</summary>
    public static string Orders(int block) => Invariant($"orders_{block}");

    public static string Of(TwoParticleForms form, int first, int second) => Invariant($"{form}_{first}_{second}");
}
