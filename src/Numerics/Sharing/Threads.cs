using System.Runtime.ExceptionServices;

namespace Gf.Typed;

/// <summary>
/// How many threads the library may use; by default, all. Work is cut into pieces by its size alone, so their number
/// changes the time and never a bit of the result.
/// </summary>
public static class Threads
{
    /// <summary>Below this many arithmetic operations, waking a thread costs more than it saves.</summary>
    private const double WorthSharing = 5e5;

    private static readonly AsyncLocal<int> Most = new();

    /// <summary>Inside a piece of parallel work, its part of the threads that the user allowed; 0 for no limit.</summary>
    private static readonly AsyncLocal<int> Share = new();

    internal static bool IsSerial => Most.Value == 1;

    /// <summary>Runs <paramref name="calculation"/> on at most <paramref name="count"/> threads.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is below 1.</exception>
    public static T AtMost<T>(int count, Func<T> calculation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return Within(count, count, calculation);
    }

    /// <summary>
    /// Applies a costly pure function to every item in parallel, and keeps the order. If it throws, the exception of the
    /// first such item is passed on.
    /// </summary>
    public static ImmutableArray<TResult> Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> function)
    {
        var results = new TResult[items.Count];
        For(items.Count, WorthSharing, i => results[i] = function(items[i]));
        return [.. results];
    }

    /// <summary>The same for very many long pieces, which also take the threads that a few outer pieces leave idle.</summary>
    internal static ImmutableArray<TResult> MapWidely<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> function) =>
        Within(Share.Value, Share.Value, () => Map(items, function));

    /// <summary>Runs independent pieces. If some throw, the exception of the first of them is passed on.</summary>
    internal static void For(int pieces, double operationsEach, Action<int> piece)
    {
        bool few = pieces < 2 || pieces * operationsEach < WorthSharing;

        // Ranks may differ in their threads, so what could run on another thread is never shared among them.
        using Ranks.Scope scope = Ranks.Use(few ? Ranks.Current : null);
        if (few || IsSerial)
        {
            for (int i = 0; i < pieces; i++)
                piece(i);
            return;
        }

        var failures = new ExceptionDispatchInfo?[pieces];
        var options = new ParallelOptions { MaxDegreeOfParallelism = Most.Value == 0 ? -1 : Most.Value };
        Within(
            1,
            Most.Value == 0 ? 0 : Math.Max(1, Most.Value / pieces),
            () =>
                Parallel.For(
                    0,
                    pieces,
                    options,
                    i =>
                    {
                        try
                        {
                            piece(i);
                        }
                        catch (Exception failure)
                        {
                            failures[i] = ExceptionDispatchInfo.Capture(failure);
                        }
                    }
                )
        );
        Array.Find(failures, failure => failure is not null)?.Throw();
    }

    /// <summary>Runs over [0, count) in ranges of a fixed length, passed as start and length.</summary>
    internal static void ForRanges(int count, int length, double operationsPerItem, Action<int, int> range) =>
        For((count + length - 1) / length, operationsPerItem * length, i => range(i * length, Math.Min(length, count - i * length)));

    private static T Within<T>(int most, int share, Func<T> calculation)
    {
        (int, int) outer = (Most.Value, Share.Value);
        (Most.Value, Share.Value) = (most, share);
        try
        {
            return calculation();
        }
        finally
        {
            (Most.Value, Share.Value) = outer;
        }
    }
}
