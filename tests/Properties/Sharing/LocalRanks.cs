using System.Collections.Concurrent;
using Gf.Typed.Mpi;

namespace Gf.Typed.Tests.Sharing;

/// <summary>Threads that stand in for the processes of MPI, so that everything above its few calls is tested without it.</summary>
internal sealed class LocalRanks(LocalRanks.Table table, int rank) : ICommunicator
{
    private int splits;

    public int Rank => rank;

    public int Size => table.Slots.Length;

    /// <summary>What each rank returned or threw, and the bytes that it received.</summary>
    public static (T? Value, Exception? Thrown, long Received)[] Try<T>(int count, Func<int, T> program)
    {
        var table = new Table(count);
        (T?, Exception?, long) Run(int rank)
        {
            var ranks = new MpiRanks(new LocalRanks(table, rank), table.Abort);
            T? value = default;
            Exception? thrown = Record.Exception(() =>
            {
                // Ranks may differ in their threads.
                using (Ranks.Use(ranks))
                    value = Threads.AtMost(1 + rank % 2, () => program(rank));
            });
            return (value, thrown, ranks.Received);
        }
        return Task.WhenAll(
            Enumerable.Range(0, count).Select(rank => Task.Factory.StartNew(() => Run(rank), TaskCreationOptions.LongRunning))
        ).Result;
    }

    public static T[] Run<T>(int count, Func<int, T> program) =>
        [.. Try(count, program).Select(rank => rank.Thrown is null ? rank.Value! : throw new AggregateException(rank.Thrown))];

    public Note[]? Meet(Note own, TimeSpan patience) => Shared(own);

    public void Gather(Span<byte> buffer, int[] counts) =>
        Shared(buffer.Slice(counts[..rank].Sum(), counts[rank]).ToArray()).SelectMany(bytes => bytes).ToArray().CopyTo(buffer);

    public ICommunicator Split(int group)
    {
        int[] groups = Shared(group);
        return new LocalRanks(
            table.Parts.GetOrAdd((splits++, group), _ => new(groups.Count(group), table.End)),
            groups.AsSpan(..rank).Count(group)
        );
    }

    private T[] Shared<T>(T own)
    {
        table.Slots[rank] = own;
        table.Wait();
        T[] all = [.. table.Slots.Cast<T>()];
        table.Wait();
        return all;
    }

    internal sealed record Table(int Count, CancellationTokenSource End)
    {
        public Table(int count)
            : this(count, new(TimeSpan.FromMinutes(10))) { }

        public object?[] Slots { get; } = new object?[Count];

        public ConcurrentDictionary<(int, int), Table> Parts { get; } = new();

        private Barrier Meeting { get; } = new(Count);

        public void Wait() => Meeting.SignalAndWait(End.Token);

        public void Abort(Exception _) => End.Cancel();
    }
}
