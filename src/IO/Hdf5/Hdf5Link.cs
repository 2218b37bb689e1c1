using System.Text;

namespace Gf.Typed.IO;

/// <summary>A name in a group: a hard link to an address, a soft link to a path, or with neither a link to another file.</summary>
/// <param name="Name">The name.</param>
/// <param name="Address">Of the header of the object.</param>
/// <param name="Target">The path.</param>
/// <param name="Message">The link as a message of a header.</param>
internal sealed record Hdf5Link(string Name, long? Address, string? Target, byte[] Message)
{
    private const byte Hard = 0,
        Soft = 1;

    private const byte HasOrder = 4,
        HasKind = 8,
        HasEncoding = 16;

    /// <summary>The links of a group in any of its three forms: in its header, in a fractal heap, or in a symbol table.</summary>
    public static IEnumerable<Hdf5Link> Of(Hdf5Bytes file, Hdf5Header group)
    {
        if (group[Hdf5Part.LinkInfo] is not { } info)
            return group[Hdf5Part.SymbolTable] is { } table ? InTable(file, table.Data) : [];
        var fields = new Hdf5Fields(info.Data);
        bool countsOrder = (fields.Skip(1).Byte() & 1) != 0;
        long address = fields.Skip(countsOrder ? 8 : 0).Long();
        if (address == Hdf5Bytes.Undefined)
            return group.Messages.Where(message => message.Part == Hdf5Part.Link).Select(message => Decoded(message.Data));

        // A record of the index is the hash of the name, and then the identifier in the heap.
        var heap = new Hdf5FractalHeap(file, address);
        return Hdf5BTree2.Records(file, fields.Long()).Select(record => Decoded(heap.Object(record[4..])));
    }

    public static Hdf5Link To(string name, long address, long? order) =>
        Of(Encoding.UTF8.GetBytes(name), Hard, BitConverter.GetBytes(address), order);

    private static Hdf5Link Of(byte[] name, byte kind, byte[] value, long? order) =>
        Decoded([
            1,
            (byte)(1 | HasKind | HasEncoding | (order is null ? 0 : HasOrder)),
            kind,
            .. order is { } index ? BitConverter.GetBytes(index) : [],
            Ascii.IsValid(name) ? (byte)0 : (byte)1,
            .. BitConverter.GetBytes(checked((ushort)name.Length)),
            .. name,
            .. kind == Hard ? [] : BitConverter.GetBytes(checked((ushort)value.Length)),
            .. value,
        ]);

    /// <summary>The same hard link, in the same place of its group's order, to another object.</summary>
    public Hdf5Link Moved(long address) =>
        To(Name, address, (Message[1] & HasOrder) == 0 ? null : BitConverter.ToInt64(Message, 2 + (Message[1] & HasKind) / HasKind));

    private static Hdf5Link Decoded(byte[] message)
    {
        int flags = message[1],
            kind = (flags & HasKind) == 0 ? Hard : message[2],
            lengthAt = 2 + (flags & HasKind) / HasKind + 2 * (flags & HasOrder) + (flags & HasEncoding) / HasEncoding,
            nameAt = lengthAt + (1 << (flags & 3)),
            valueAt = checked(nameAt + (int)Hdf5Header.Unsigned(message.AsSpan(lengthAt..nameAt)));
        return new(
            Encoding.UTF8.GetString(message.AsSpan(nameAt..valueAt)),
            kind == Hard ? BitConverter.ToInt64(message, valueAt) : null,
            kind == Soft ? Encoding.UTF8.GetString(message, valueAt + 2, BitConverter.ToUInt16(message, valueAt)) : null,
            message
        );
    }

    private static IEnumerable<Hdf5Link> InTable(Hdf5Bytes file, byte[] table)
    {
        var names = new Hdf5LocalHeap(file, BitConverter.ToInt64(table, 8));
        byte[] Entries(long node) =>
            file.Read(node, 8) is var start && start.AsSpan().StartsWith("SNOD"u8)
                ? file.Read(node + 8, 40 * BitConverter.ToUInt16(start, 6))
                : throw new InvalidDataException("the index of a group is broken");
        return file.Leaves(BitConverter.ToInt64(table), keySize: 8)
            .SelectMany(leaf => Entries(leaf.Child).Chunk(40))
            .Select(entry =>
                entry[16] == 2
                    ? Of(names.Name(BitConverter.ToInt64(entry)), Soft, names.Name(BitConverter.ToUInt32(entry, 24)), null)
                    : Of(names.Name(BitConverter.ToInt64(entry)), Hard, entry[8..16], null)
            );
    }
}
