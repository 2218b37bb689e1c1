using Gf.Typed.Numerics;

namespace Gf.Typed;

/// <summary>
/// The processes that share a calculation: one, unless the program runs inside <c>MpiJob.Run</c> under a launcher. All of them make the same calls
/// and get the same results, which are bit for bit those of one process. Only the thread that started the job shares its work.
/// </summary>
public static class Ranks
{
    /// <summary>Below this many arithmetic operations, a round of messages costs more than it saves.</summary>
    private const double WorthSharing = 5e6;

    [ThreadStatic]
    private static IRanks? current;

    /// <summary>How many share the work here. Inside a piece of work they are those that it was given.</summary>
    public static int Count => Current.Count;

    internal static IRanks Current => current ?? OneRank.Instance;

    /// <summary>
    /// Applies a costly pure function to every item, on all ranks and their threads, and keeps the order. With fewer items than ranks, each item gets
    /// several. The results travel, so they must be data: numbers, text, functions on meshes, and records, tuples, lists and arrays of those.
    /// </summary>
    public static ImmutableArray<TResult> Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> function) =>
        [.. Dealt(items.Count, own => Threads.Map(own, i => function(items[i])))];

    /// <summary>
    /// Runs <paramref name="effect"/> on the first rank alone, when all have come this far, and gives all its result. It is for writing a file of your
    /// own, and for a decision by the clock.
    /// </summary>
    public static T Once<T>(Func<T> effect)
    {
        Any(false);
        return On(0, effect);
    }

    /// <summary>The same without a result.</summary>
    public static void Once(Action effect) =>
        Once(() =>
        {
            effect();
            return 0;
        });

    /// <summary>For work that takes all the pieces of a rank together.</summary>
    internal static IReadOnlyList<T> Dealt<T>(int pieces, Func<int[], IReadOnlyList<T>> work) =>
        (pieces == 0 ? OneRank.Instance : Current).Map(pieces, work);

    /// <summary>The same for work that may be too little to share.</summary>
    internal static IReadOnlyList<T> Dealt<T>(int pieces, double operationsEach, Func<int[], IReadOnlyList<T>> work) =>
        Shares(pieces, operationsEach) ? Dealt(pieces, work) : Alone(() => Dealt(pieces, work));

    /// <summary>The same, but the results stay where they were made until their turn comes to be combined, so no rank holds them all.</summary>
    internal static T Reduce<T>(int pieces, Func<int[], IReadOnlyList<T>> work, Func<T, T, T> combine)
    {
        (IReadOnlyList<T> kept, int count) = ([], Count);
        Dealt<bool>(pieces, own => new bool[(kept = work(own)).Count]);
        return Enumerable.Range(0, pieces).Select(i => On(i % count, () => kept[i / count])).Aggregate(combine);
    }

    /// <summary>Results that are too large to exist together: each rank makes one at a time, on all its threads.</summary>
    internal static IEnumerable<TResult> InRounds<T, TResult>(IEnumerable<T> items, Func<T, TResult> function) =>
        items.Chunk(Count).SelectMany(round => Map(round, function));

    /// <summary>Runs pieces that each fill their parts of some arrays, and leaves all parts filled on every rank.</summary>
    internal static TResult[] Fill<T, TResult>(int pieces, double operationsEach, Func<int, Dense<T>[]> parts, Func<int, TResult> piece)
        where T : unmanaged, System.Numerics.INumberBase<T>
    {
        var results = new TResult[pieces];
        if (!Shares(pieces, operationsEach))
        {
            Threads.For(pieces, operationsEach, i => results[i] = piece(i));
            return results;
        }
        (TResult, Dense<T>[]) Filled(int i) => (piece(i), Array.ConvertAll(parts(i), part => part.Copy()));
        foreach ((int i, (TResult result, Dense<T>[] filled)) in Map([.. Enumerable.Range(0, pieces)], Filled).Index())
        {
            results[i] = result;
            foreach ((Dense<T> from, Dense<T> to) in filled.Zip(parts(i)))
                from.CopyTo(to);
        }
        return results;
    }

    /// <summary>The same for one part and no result.</summary>
    internal static void Fill<T>(int pieces, double operationsEach, Func<int, Dense<T>> part, Action<int> piece)
        where T : unmanaged, System.Numerics.INumberBase<T> =>
        Fill<T, int>(
            pieces,
            operationsEach,
            i => [part(i)],
            i =>
            {
                piece(i);
                return i;
            }
        );

    internal static bool Shares(int pieces, double operationsEach) => Count > 1 && pieces > 1 && pieces * operationsEach >= WorthSharing;

    /// <summary>What one rank computes, on all.</summary>
    internal static T On<T>(int rank, Func<T> calculation) =>
        Current.Map<T?>(Count, own => [own[0] == rank ? calculation() : default])[rank]!;

    /// <summary>A signal or a timer reaches the ranks at different moments, and they must all take the same branch.</summary>
    internal static bool Cancelled(CancellationToken token) => token.CanBeCanceled && Any(token.IsCancellationRequested);

    /// <summary>Without sharing. What is computed on first use needs this, since one rank may have used it already.</summary>
    internal static T Alone<T>(Func<T> calculation)
    {
        using (Use(null))
            return calculation();
    }

    internal static Scope Use(IRanks? ranks)
    {
        var scope = new Scope(current);
        current = ranks;
        return scope;
    }

    private static bool Any(bool condition) => Current.Map<bool>(Count, _ => [condition]).Contains(true);

    internal readonly struct Scope(IRanks? outer) : IDisposable
    {
        public void Dispose() => current = outer;
    }
}
