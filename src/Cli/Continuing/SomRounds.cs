using System.Diagnostics;
using Gf.Typed.Continuation;

namespace Gf.Typed.Cli;

/// <summary>
/// Accumulates for all orbitals in rounds, each of which extends the pools of the one before. So a time budget is shared fairly, and
/// a run that is killed has saved most of its work.
/// </summary>
internal static class SomRounds
{
    private const string PoolsPath = "/som_pools";
    private const int FirstRound = 4;

    /// <summary>The method with all its solutions found.</summary>
    public static Som Run(ParseResult call, Som som, double? seconds, string? file, Func<Som, IEnumerable<Continued>> continueAll)
    {
        SolutionPool[] stored = file is null ? [] : Load(file),
            pools = [];
        using var progress = new ProgressLine(call, "som");
        using var deadline = new CancellationTokenSource();
        var clock = Stopwatch.StartNew();
        if (seconds < int.MaxValue / 1000)
            deadline.CancelAfter(TimeSpan.FromSeconds(seconds.Value));
        int ranks = Ranks.Count,
            kept = 0,
            found = 0,
            wanted = som.Search.Solutions;
        void Count()
        {
            int done = kept + ranks * Interlocked.Increment(ref found);
            if (pools.Length > 0)
                progress.Show(
                    Math.Max((double)done / wanted / pools.Length, clock.Elapsed.TotalSeconds / (seconds ?? double.PositiveInfinity)),
                    $"{done} solutions"
                );
        }

        for (int count = Math.Min(FirstRound, wanted); ;)
        {
            (kept, found, double start) = (pools.Sum(pool => pool.Solutions.Length), 0, clock.Elapsed.TotalSeconds);
            Som round = som with
            {
                Search = som.Search with
                {
                    Solutions = count,
                    Progress = new Told<ParticularSolution>(_ => Count()),
                    Cancellation = deadline.Token,
                },
                Earlier = [.. pools, .. stored],
                Constraints = null,
                GoodAbsolute = null,
            };
            pools = [.. continueAll(round).SelectMany(result => result.Evidence).SelectMany(evidence => evidence.Pools).Distinct()];

            if (file is not null && pools.Except(stored).Any())
                Save(file, stored = [.. pools, .. stored.Where(old => !pools.Any(pool => pool.Solutions.Contains(old.Best)))]);

            int least = pools.Select(pool => pool.Solutions.Length).DefaultIfEmpty(wanted).Min();
            if (least >= wanted || Ranks.Once(() => deadline.IsCancellationRequested))
                return som with { Search = som.Search with { Solutions = 1 }, Earlier = pools };

            // With a budget, a round is planned for half of the time that is left.
            double now = clock.Elapsed.TotalSeconds,
                affordable = Ranks.Once(() => (seconds - now) / 2 / (now - start) * ranks * found / pools.Length ?? wanted);
            count =
                seconds is null && file is null
                    ? wanted
                    : (int)Math.Min(wanted, least + Math.Clamp(affordable, FirstRound, 8.0 * Math.Max(least, FirstRound)));
        }
    }

    private static SolutionPool[] Load(string file) =>
        File.Exists(file) && Refusal.Unless(Archive.Browse(file, depth: 1)).Any(entry => entry.Path == PoolsPath)
            ? Refusal.Unless(Archive.Read<SolutionPool[]>(file, PoolsPath))
            : [];

    private static void Save(string file, SolutionPool[] pools) => Refusal.Unless(Archive.Write(file, PoolsPath, pools, replace: true));
}
