namespace Gf.Typed.IO;

/// <summary>The ways of finding the chunks of a dataset, by their numbers in the specification.</summary>
internal enum Hdf5IndexKind
{
    BTree1,
    SingleChunk,
    Implicit,
    FixedArray,
    ExtensibleArray,
    BTree2,
}

/// <summary>The data layout message, versions 1 to 5: where the values of a dataset lie.</summary>
internal abstract record Hdf5Layout
{
    public static Hdf5Layout Decoded(byte[] message)
    {
        var fields = new Hdf5Fields(message);
        int version = fields.Byte();
        if (version is 1 or 2)
            return DecodedEarly(fields);
        if (version is not (3 or 4 or 5))
            throw new NotSupportedException($"version {version} of the data layout is not supported");
        return fields.Byte() switch
        {
            0 => new Compact(fields.Bytes(fields.Short())),
            1 => new Contiguous(Address: fields.Long(), Length: fields.Long()),
            2 when version == 3 => InBTree1(axes: fields.Byte(), fields),
            2 => Indexed(fields),
            3 => new Virtual(Collection: fields.Long(), Index: fields.Number(4)),
            _ => throw new InvalidDataException("the layout is of no known kind"),
        };
    }

    /// <summary>As HDF5 wrote it before version 1.6.3.</summary>
    private static Hdf5Layout DecodedEarly(Hdf5Fields fields)
    {
        int axes = fields.Byte();
        int kind = fields.Byte();
        fields.Skip(5);
        return kind switch
        {
            0 => new Compact(fields.Bytes(fields.Skip(4 * axes).Number(4))),
            1 => new Contiguous(fields.Long(), Length: null),
            2 => InBTree1(axes, fields),
            _ => throw new InvalidDataException("the layout is of no known kind"),
        };
    }

    private static Chunked InBTree1(int axes, Hdf5Fields fields) =>
        new(Hdf5IndexKind.BTree1, Address: fields.Long(), Lengths: fields.Numbers(axes, 4));

    private static Chunked Indexed(Hdf5Fields fields)
    {
        int flags = fields.Byte();
        long[] lengths = fields.Numbers(count: fields.Byte(), width: fields.Byte());
        var index = (Hdf5IndexKind)fields.Byte();

        // The arrays and the B-tree repeat their parameters in their own headers.
        byte[] parameters = fields.Bytes(
            index switch
            {
                Hdf5IndexKind.SingleChunk => (flags & 2) == 0 ? 0 : 12,
                Hdf5IndexKind.Implicit => 0,
                Hdf5IndexKind.FixedArray => 1,
                Hdf5IndexKind.ExtensibleArray => 5,
                Hdf5IndexKind.BTree2 => 6,
                _ => throw new NotSupportedException($"the chunk index of type {(int)index} is not supported"),
            }
        );
        return new(index, fields.Long(), lengths) { EdgesUnfiltered = (flags & 1) != 0, Parameters = parameters };
    }

    /// <summary>The values lie in the header.</summary>
    public sealed record Compact(byte[] Data) : Hdf5Layout;

    /// <summary>The values lie in one piece, whose length the early versions do not state.</summary>
    public sealed record Contiguous(long Address, long? Length) : Hdf5Layout;

    /// <summary>The values lie in blocks of one shape.</summary>
    /// <param name="Index">The kind of their index.</param>
    /// <param name="Address">The address of the index.</param>
    /// <param name="Lengths">The shape of a chunk, and then the bytes of an element.</param>
    public sealed record Chunked(Hdf5IndexKind Index, long Address, long[] Lengths) : Hdf5Layout
    {
        /// <summary>Whether a chunk that reaches past the end of the dataset is stored without its filters.</summary>
        public bool EdgesUnfiltered { get; init; }

        /// <summary>For a single chunk with filters, its stored length and the filters that were skipped.</summary>
        public byte[] Parameters { get; init; } = [];
    }

    /// <summary>The values are those of other datasets, which an object of the global heap lists.</summary>
    public sealed record Virtual(long Collection, long Index) : Hdf5Layout;
}
