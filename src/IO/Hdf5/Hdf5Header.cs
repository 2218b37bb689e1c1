namespace Gf.Typed.IO;

/// <summary>The messages of an object header that are told apart here, by their numbers in the specification.</summary>
internal enum Hdf5Part
{
    Nothing = 0,
    Dataspace = 1,
    LinkInfo = 2,
    Datatype = 3,
    OldFillValue = 4,
    FillValue = 5,
    Link = 6,
    ExternalFiles = 7,
    Layout = 8,
    GroupInfo = 10,
    Filters = 11,
    Attribute = 12,
    SharedMessageTable = 15,
    Continuation = 16,
    SymbolTable = 17,
    AttributeInfo = 21,
    ReferenceCount = 22,
}

/// <summary>One message of an object header; <paramref name="Order"/> counts attributes as they were made.</summary>
internal sealed record Hdf5Message(Hdf5Part Part, byte[] Data, byte Flags = 0, ushort Order = 0)
{
    /// <summary>Where the data lie in the file.</summary>
    public long Address { get; init; }

    /// <summary>The block of the header that holds the message, without its checksum.</summary>
    public (long Address, long Length) Block { get; init; }
}

/// <summary>The header of a group or a dataset: its messages, uninterpreted.</summary>
/// <param name="Messages">Without padding and continuations.</param>
/// <param name="Ordering">The flags that say whether attributes keep their order.</param>
/// <param name="Names">The number of hard links to the object.</param>
internal sealed record Hdf5Header(List<Hdf5Message> Messages, int Ordering, long Names)
{
    private const int Ordered = 4;

    /// <summary>Whether the header is of version 2, in which each block ends with a checksum.</summary>
    public bool HasChecksums { get; private init; }

    public Hdf5Message? this[Hdf5Part part] => Messages.Find(message => message.Part == part);

    public static Hdf5Header At(Hdf5Bytes file, long address)
    {
        byte[] start = file.Read(address, Math.Clamp(file.Length - address, 16, 34));
        bool old = start[0] == 1;
        if (!old && !start.AsSpan().StartsWith("OHDR\x02"u8))
            throw new InvalidDataException("an object has no header");
        int flags = old ? 0 : start[5],
            sizeAt = old ? 8 : 6 + (flags & 32) / 2 + (flags & 16) / 4,
            width = old ? 4 : 1 << (flags & 3),
            prefix = old ? 16 : sizeAt + width,
            front = old ? 8 : 4 + (flags & Ordered) / 2,
            checksum = old ? 0 : 4;
        long first = prefix + Unsigned(start.AsSpan(sizeAt, width));

        List<Hdf5Message> messages = [];
        List<(long Address, long Length, int Start)> blocks = [(address, first + checksum, prefix)];
        for (int i = 0; i < blocks.Count; i++)
        {
            byte[] block = file.Read(blocks[i].Address, blocks[i].Length);
            int end = block.Length - checksum;
            if (!old && PureHdfInternals.Checksum(block.AsSpan(0, end)) != BitConverter.ToUInt32(block, end))
                throw new InvalidDataException("a header has the wrong checksum");
            for (int at = blocks[i].Start; at + front <= end;)
            {
                int size = BitConverter.ToUInt16(block, at + (old ? 2 : 1));
                var message = new Hdf5Message(
                    (Hdf5Part)block[at],
                    block[(at + front)..(at + front + size)],
                    block[at + (old ? 4 : 3)],
                    front == 6 ? BitConverter.ToUInt16(block, at + 4) : default
                )
                {
                    Address = blocks[i].Address + at + front,
                    Block = (blocks[i].Address, end),
                };
                at += front + size;
                if (message.Part == Hdf5Part.Continuation)
                {
                    long next = BitConverter.ToInt64(message.Data);
                    blocks.Add(
                        blocks.Exists(known => known.Address == next)
                            ? throw new InvalidDataException("a header runs in a circle")
                            : (next, BitConverter.ToInt64(message.Data, 8), checksum)
                    );
                }
                else if (message.Part != Hdf5Part.Nothing)
                    messages.Add(message);
            }
        }
        long names =
            old ? BitConverter.ToUInt32(start, 4)
            : messages.Find(message => message.Part == Hdf5Part.ReferenceCount) is { } count ? BitConverter.ToUInt32(count.Data, 1)
            : 1;
        return new(messages, flags & 12, names) { HasChecksums = !old };
    }

    /// <summary>A little-endian number of any width.</summary>
    public static long Unsigned(ReadOnlySpan<byte> bytes) => (long)new System.Numerics.BigInteger(bytes, isUnsigned: true);

    public static byte[] WithChecksum(byte[] block) => [.. block, .. BitConverter.GetBytes(PureHdfInternals.Checksum(block))];

    /// <summary>As one block of version 2.</summary>
    public byte[] Encoded()
    {
        // Version 2 counts its attributes in a message that version 1 lacks.
        IEnumerable<Hdf5Message> all =
            this[Hdf5Part.Attribute] is not null && this[Hdf5Part.AttributeInfo] is null
                ? Messages.Prepend(new(Hdf5Part.AttributeInfo, [0, 0, .. Enumerable.Repeat(byte.MaxValue, 16)]))
                : Messages;
        List<byte> body = [];
        foreach (Hdf5Message message in all)
        {
            body.AddRange([(byte)message.Part, .. BitConverter.GetBytes(checked((ushort)message.Data.Length)), message.Flags]);
            body.AddRange([.. (Ordering & Ordered) == 0 ? [] : BitConverter.GetBytes(message.Order), .. message.Data]);
        }
        return WithChecksum([.. "OHDR\x02"u8, (byte)(Ordering | 2), .. BitConverter.GetBytes(body.Count), .. body]);
    }
}
