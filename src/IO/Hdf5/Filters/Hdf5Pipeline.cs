using System.Buffers;
using System.Text;

namespace Gf.Typed.IO;

/// <summary>Filters by their registered numbers. The first five are read; the others are only named in a refusal.</summary>
internal enum Hdf5FilterId
{
    Deflate = 1,
    Shuffle = 2,
    Fletcher32 = 3,
    ScaleOffset = 6,
    Lzf = 32000,

    Szip = 4,
    Nbit = 5,
    Bzip2 = 307,
    Blosc = 32001,
    Lz4 = 32004,
    Bitshuffle = 32008,
    Zfp = 32013,
    Zstd = 32015,
    Blosc2 = 32026,
}

/// <summary>A filter with the name and the parameters that the file gives it.</summary>
internal sealed record Hdf5Filter(Hdf5FilterId Id, string Name, long[] Parameters);

/// <summary>The filters that the chunks of a dataset went through when they were written, and the way back.</summary>
internal sealed class Hdf5Pipeline
{
    /// <summary>As in the HDF5 library, which has a bit for each in the mask of a chunk.</summary>
    private const int MostFilters = 32;

    private readonly Hdf5Filter[] filters;
    private readonly bool allKnown;

    private Hdf5Pipeline(Hdf5Filter[] filters)
    {
        this.filters = filters;
        allKnown = filters.All(filter => InverseOf(filter.Id) is not null);
    }

    /// <summary>Undoes a filter, and returns the length of the result, which must fit the room that is given.</summary>
    private delegate int Inverse(ArraySegment<byte> filtered, Span<byte> room, long[] parameters);

    /// <summary>From the filter pipeline message, if the dataset has one.</summary>
    public static Hdf5Pipeline Decoded(byte[]? message)
    {
        if (message is null)
            return new([]);
        var fields = new Hdf5Fields(message);
        int version = fields.Byte();
        var filters = new Hdf5Filter[fields.Byte()];
        if (version is not (1 or 2) || filters.Length > MostFilters)
            throw new InvalidDataException("the list of filters is of no known kind");
        fields.Skip(version == 1 ? 6 : 0);
        for (int i = 0; i < filters.Length; i++)
        {
            // Version 2 has no padding, and no names for the library's own filters.
            int id = fields.Short();
            int nameLength = version == 1 || id >= 256 ? fields.Short() : 0;
            int parameters = fields.Skip(2).Short();
            string name = Encoding.UTF8.GetString(fields.Bytes(nameLength)).Split('\0')[0];
            filters[i] = new((Hdf5FilterId)id, name, fields.Numbers(parameters, 4));
            fields.Skip(version == 1 ? 4 * (parameters % 2) : 0);
        }
        return new(filters);
    }

    /// <summary>The values of a chunk, at the start of an array that was rented from the shared pool.</summary>
    public static byte[] Unpacked(Hdf5Bytes file, Hdf5Chunk chunk, Hdf5Filter[] applied, long chunkBytes)
    {
        // Between two filters a chunk can be a little longer than its values: by a checksum, or by packing what does not shrink.
        long most = chunkBytes + chunkBytes / 7 + 1024;
        if (Math.Max(chunkBytes, chunk.Length) > Array.MaxLength)
            throw new NotSupportedException("a chunk above 2 GB is not supported, unless it holds whole rows and is at most deflated");
        int room = (int)Math.Min(most, Array.MaxLength);

        int length = (int)chunk.Length;
        byte[] bytes = ArrayPool<byte>.Shared.Rent(length);
        file.Read(chunk.Address, bytes.AsSpan(0, length));
        for (int i = applied.Length - 1; i >= 0; i--)
        {
            byte[] next = ArrayPool<byte>.Shared.Rent(room);
            length = InverseOf(applied[i].Id)!(new(bytes, 0, length), next.AsSpan(0, room), applied[i].Parameters);
            ArrayPool<byte>.Shared.Return(bytes);
            bytes = next;
        }
        return length == chunkBytes ? bytes : throw new InvalidDataException("a chunk is not as long as its shape says");
    }

    /// <summary>The filters that a chunk with this mask went through, in that order. Refuses one that cannot be undone.</summary>
    public Hdf5Filter[] Applied(uint skipped)
    {
        Hdf5Filter[] applied = skipped == 0 ? filters : [.. filters.Where((_, i) => (skipped >> i & 1) == 0)];
        if (allKnown || Array.Find(applied, filter => InverseOf(filter.Id) is null) is not { } unknown)
            return applied;
        string name = Enum.IsDefined(unknown.Id) ? unknown.Id.ToString().ToLowerInvariant() : unknown.Name;
        throw new NotSupportedException(
            $"the filter '{name}' (number {(int)unknown.Id}) is not supported. Remove it from a copy: h5repack -f NONE old.h5 new.h5"
        );
    }

    private static Inverse? InverseOf(Hdf5FilterId id) =>
        id switch
        {
            Hdf5FilterId.Deflate => (filtered, room, _) => DeflateFilter.Undo(filtered, room),
            Hdf5FilterId.Shuffle => (filtered, room, parameters) => ShuffleFilter.Undo(filtered, room, parameters),
            Hdf5FilterId.Fletcher32 => (filtered, room, _) => Fletcher32Filter.Undo(filtered, room),
            Hdf5FilterId.ScaleOffset => (filtered, room, parameters) => ScaleOffsetFilter.Undo(filtered, room, parameters),
            Hdf5FilterId.Lzf => (filtered, room, _) => LzfFilter.Undo(filtered, room),
            _ => null,
        };
}
