using System.Buffers;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Gf.Typed.Mpi;

/// <summary>Deals pieces out, and gives every rank all results. Nothing is added up on the way, so no sum depends on the number of ranks.</summary>
/// <param name="world">The ranks.</param>
/// <param name="abort">Ends the job for a fault of this rank alone.</param>
internal sealed class MpiRanks(ICommunicator world, Action<Exception> abort) : IRanks
{
    /// <summary>MPI counts bytes in 32 bits, and a small buffer stays in the cache.</summary>
    private const int RoundBytes = 1 << 24;

    private readonly Dictionary<int, MpiRanks> groups = [];
    private long exchanges,
        received;

    public int Count => world.Size;

    /// <summary>The time that this rank spent on its own pieces.</summary>
    public TimeSpan Busy { get; private set; }

    /// <summary>The bytes that this rank got from the others.</summary>
    public long Received => received + groups.Values.Sum(group => group.Received);

    public IReadOnlyList<T> Map<T>(int pieces, Func<int[], IReadOnlyList<T>> work)
    {
        // Ranks beyond the pieces help those that have one.
        MpiRanks? group = pieces < Count ? Group(pieces) : null;
        int[] own = [.. Enumerable.Range(0, pieces).Where(i => i % Count == world.Rank % pieces)];
        (T[] results, ExceptionDispatchInfo? thrown, long start) = ([], null, Stopwatch.GetTimestamp());
        Parcel parcel = new();
        try
        {
            try
            {
                using (Ranks.Use(group))
                    results = [.. work(own)];
            }
            catch (Exception failure) when (Thrown.Travels(failure))
            {
                thrown = ExceptionDispatchInfo.Capture(failure);
            }
            group?.Exchange(nameof(group), new());
            Busy += Stopwatch.GetElapsedTime(start);
            if (world.Rank < pieces)
                parcel = Ranks.Alone(() => Packer.Packed(thrown is null ? results : Thrown.Of(thrown.SourceException)));
        }
        catch (Exception fault)
        {
            abort(fault);
            throw;
        }

        Parcel[] parcels = Exchange($"{pieces} of {typeof(T)}", parcel);
        var all = new T[pieces];
        for (int rank = 0; rank < Math.Min(pieces, Count); rank++)
        {
            bool isOwn = rank == world.Rank;
            if (isOwn)
                thrown?.Throw();
            object theirs = isOwn ? results : Unpacker.Unpacked<object>(parcels[rank]);
            foreach ((int i, T result) in (theirs as T[] ?? throw ((Thrown)theirs).Rebuilt()).Index())
                all[rank + i * Count] = result;
        }
        return all;
    }

    /// <summary>Waits for the notes of all ranks, which must be of the same step.</summary>
    public Note[] Meet(Note own)
    {
        Note[] notes = world.Meet(own, Timeout.InfiniteTimeSpan)!;
        int other = Array.FindIndex(notes, note => note.Step != own.Step);
        return other < 0 ? notes : throw new OutOfStepException(notes, world.Rank, other);
    }

    /// <summary>The parcels of the other ranks.</summary>
    private Parcel[] Exchange(string subject, Parcel own)
    {
        long step = subject.Aggregate(++exchanges, (hash, letter) => unchecked(hash * 1_000_003 + letter)) & long.MaxValue;
        Note[] notes = Meet(new(step, own.Length));
        long[] left = [.. notes.Select(note => note.Length)];
        Parcel[] parcels = [.. notes.Select(_ => new Parcel())];
        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)Math.Min(left.Sum(), RoundBytes));
        for (int senders; (senders = left.Count(bytes => bytes > 0)) > 0;)
        {
            int[] counts = [.. left.Select(bytes => (int)Math.Min(bytes, RoundBytes / senders))];
            own.Read(buffer.AsSpan(counts[..world.Rank].Sum(), counts[world.Rank]));
            world.Gather(buffer, counts);
            for (int rank = 0, at = 0; rank < Count; at += counts[rank++])
            {
                left[rank] -= counts[rank];
                if (rank != world.Rank)
                    parcels[rank].Write(buffer.AsSpan(at, counts[rank]));
            }
        }
        ArrayPool<byte>.Shared.Return(buffer);
        received += parcels.Sum(parcel => parcel.Length);
        return parcels;
    }

    private MpiRanks Group(int pieces)
    {
        if (groups.TryGetValue(pieces, out MpiRanks? known))
            return known;

        // Splitting cannot tell that a rank is elsewhere, and would wait for ever.
        Exchange($"{pieces} groups", new());
        return groups[pieces] = new(world.Split(world.Rank % pieces), abort);
    }
}
