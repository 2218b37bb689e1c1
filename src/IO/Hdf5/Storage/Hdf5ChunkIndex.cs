namespace Gf.Typed.IO;

/// <summary>A chunk that was written.</summary>
/// <param name="Position">Its place along each axis, counted in chunks.</param>
/// <param name="Address">Where it is stored.</param>
/// <param name="Length">Its stored bytes.</param>
/// <param name="SkippedFilters">A bit for each filter of the pipeline that was not applied to it.</param>
internal readonly record struct Hdf5Chunk(long[] Position, long Address, long Length, uint SkippedFilters);

/// <summary>Lists the chunks of a dataset from any of the six kinds of index.</summary>
/// <param name="file">The file.</param>
/// <param name="layout">The layout of the dataset.</param>
/// <param name="space">The shape of the dataset.</param>
/// <param name="chunkBytes">The length of a chunk without filters.</param>
internal sealed class Hdf5ChunkIndex(Hdf5Bytes file, Hdf5Layout.Chunked layout, Hdf5Space space, long chunkBytes)
{
    private int Axes => space.Shape.Length;

    /// <summary>An array numbers the chunks of the largest shape that the dataset may take, not those of its present shape.</summary>
    private long[] LargestCounts => field ??= [.. space.Largest.Zip(layout.Lengths, ChunksAlong)];

    /// <summary>The chunks in no particular order. Some can lie outside the present shape.</summary>
    public IEnumerable<Hdf5Chunk> Chunks()
    {
        if (layout.Address == Hdf5Bytes.Undefined)
            return [];
        return layout.Index switch
        {
            Hdf5IndexKind.BTree1 => file.Leaves(layout.Address, keySize: 16 + 8 * Axes).Select(leaf => FromKey(leaf.Key, leaf.Child)),
            Hdf5IndexKind.SingleChunk => [Single()],
            Hdf5IndexKind.Implicit => InOneRun(),
            Hdf5IndexKind.FixedArray => FromArray(Hdf5FixedArray.Entries(file, layout.Address), unlimitedAxes: 0),
            Hdf5IndexKind.ExtensibleArray => FromArray(Hdf5ExtensibleArray.Entries(file, layout.Address), unlimitedAxes: 1),
            _ => Hdf5BTree2.Records(file, layout.Address).Select(FromRecord),
        };
    }

    private static long ChunksAlong(long length, long chunk) => length == Hdf5Space.Unlimited ? length : (length - 1) / chunk + 1;

    /// <summary>A key holds the stored length, the skipped filters, and the first element along each axis.</summary>
    private Hdf5Chunk FromKey(byte[] key, long address)
    {
        var fields = new Hdf5Fields(key);
        long length = fields.Number(4);
        uint skipped = (uint)fields.Number(4);
        long[] position = fields.Numbers(Axes, 8);
        for (int axis = 0; axis < Axes; axis++)
        {
            (position[axis], long rest) = Math.DivRem(position[axis], layout.Lengths[axis]);
            if (rest != 0)
                throw new InvalidDataException("a chunk lies between the places of chunks");
        }
        return new(position, address, length, skipped);
    }

    private Hdf5Chunk Single()
    {
        if (space.Shape.Where((length, axis) => length > layout.Lengths[axis]).Any())
            throw new InvalidDataException("the only chunk is smaller than the dataset");
        return FromEntry(new long[Axes], [.. BitConverter.GetBytes(layout.Address), .. layout.Parameters]);
    }

    /// <summary>Without an index all chunks were made at once, and follow one another.</summary>
    private IEnumerable<Hdf5Chunk> InOneRun()
    {
        int[] order = AxesFromSlowest(unlimitedAxes: 0);
        long count = LargestCounts.Aggregate(1L, (product, along) => checked(product * along));
        file.RequireInside(layout.Address, checked(count * chunkBytes));
        for (long number = 0; number < count; number++)
            yield return new(PositionOf(number, order), layout.Address + number * chunkBytes, chunkBytes, 0);
    }

    private IEnumerable<Hdf5Chunk> FromArray(IEnumerable<(long Number, byte[] Entry)> entries, int unlimitedAxes)
    {
        int[] order = AxesFromSlowest(unlimitedAxes);
        return entries
            .Where(each => BitConverter.ToInt64(each.Entry) != Hdf5Bytes.Undefined)
            .Select(each => FromEntry(PositionOf(each.Number, order), each.Entry));
    }

    /// <summary>A record is an entry as in an array, followed by the position.</summary>
    private Hdf5Chunk FromRecord(byte[] record)
    {
        var fields = new Hdf5Fields(record);
        byte[] entry = fields.Bytes(record.Length - 8 * Axes);
        return FromEntry(fields.Numbers(Axes, 8), entry);
    }

    /// <summary>
    /// An entry is an address; with filters also the stored length and the skipped filters. The width of the length depends on the
    /// size of a chunk in version 4 of the layout, and is 8 in version 5, so it is taken from the length of the entry.
    /// </summary>
    private Hdf5Chunk FromEntry(long[] position, byte[] entry)
    {
        var fields = new Hdf5Fields(entry);
        long address = fields.Long();
        return fields.Remaining == 0
            ? new(position, address, chunkBytes, 0)
            : new(position, address, Length: fields.Number(fields.Remaining - 4), SkippedFilters: (uint)fields.Number(4));
    }

    /// <summary>An unlimited axis is the slowest in the numbering, wherever it stands in the shape.</summary>
    private int[] AxesFromSlowest(int unlimitedAxes) =>
        space.Largest.Count(length => length == Hdf5Space.Unlimited) == unlimitedAxes
            ? [.. Enumerable.Range(0, Axes).OrderBy(axis => space.Largest[axis] != Hdf5Space.Unlimited)]
            : throw new InvalidDataException("the index of the chunks does not suit the unlimited axes");

    private long[] PositionOf(long number, int[] axesFromSlowest)
    {
        long[] position = new long[Axes];
        for (int i = Axes - 1; i > 0; i--)
            (number, position[axesFromSlowest[i]]) = Math.DivRem(number, LargestCounts[axesFromSlowest[i]]);
        position[axesFromSlowest[0]] = number;
        return position;
    }
}
