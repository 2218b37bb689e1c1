using System.Text;

namespace Gf.Typed.IO;

/// <summary>An attribute of a group or a dataset. Its type and its shape are decoded only when its value is asked for.</summary>
internal sealed class Hdf5Attribute
{
    private readonly Hdf5File file;
    private readonly Hdf5Message type;
    private readonly Hdf5Message space;
    private readonly byte[] data;

    private Hdf5Attribute(Hdf5File file, byte[] message)
    {
        this.file = file;
        var fields = new Hdf5Fields(message);
        int version = fields.Byte();
        int flags = fields.Byte();
        if (version is < 1 or > 3)
            throw new InvalidDataException("an attribute is of no known version");
        long[] lengths = fields.Numbers(3, 2);
        int alignment = version == 1 ? 8 : 1;
        byte SharedIf(int bit) => (byte)(version > 1 && (flags & bit) != 0 ? Hdf5SharedMessages.Flag : 0);

        // Version 3 states the encoding of the name, and ASCII is a part of UTF-8.
        fields.Skip(version == 3 ? 1 : 0);
        Name = Encoding.UTF8.GetString(fields.Padded(lengths[0], alignment)).TrimEnd('\0');
        type = new(Hdf5Part.Datatype, fields.Padded(lengths[1], alignment), SharedIf(1));
        space = new(Hdf5Part.Dataspace, fields.Padded(lengths[2], alignment), SharedIf(2));
        data = fields.Bytes(fields.Remaining);
    }

    public string Name { get; }

    private Hdf5Type Type => field ??= Hdf5Type.Decoded(Hdf5SharedMessages.DataOf(file.Bytes, type));

    private double Count => Hdf5Space.Decoded(Hdf5SharedMessages.DataOf(file.Bytes, space)).Count;

    /// <summary>The attributes in a header, and those in the heap that it names.</summary>
    public static Hdf5Attribute[] Of(Hdf5File file, Hdf5Header header)
    {
        IEnumerable<byte[]> inHeader = header
            .Messages.Where(message => message.Part == Hdf5Part.Attribute)
            .Select(message => Hdf5SharedMessages.DataOf(file.Bytes, message));
        return [.. inHeader.Concat(InHeap(file.Bytes, header)).Select(message => new Hdf5Attribute(file, message))];
    }

    /// <summary>The first string, or null if the attribute holds none.</summary>
    public string? Text() => Type.Content == Hdf5Content.Text && Count > 0 ? Type.Text(FirstElement(), file.GlobalHeap) : null;

    /// <summary>Null unless the attribute is one real or whole number.</summary>
    public double? Number()
    {
        if (Type is not { Content: not Hdf5Content.Complex, Number: { } number } || Count != 1)
            return null;
        double[] value = [0];
        var buffer = Hdf5Buffer.Of(value);
        FirstElement().CopyTo(number.StoredPart(buffer).PieceAt(0));
        number.WidenToDoubles(buffer);
        return value[0];
    }

    private static IEnumerable<byte[]> InHeap(Hdf5Bytes file, Hdf5Header header)
    {
        if (header[Hdf5Part.AttributeInfo] is not { } info)
            return [];
        var fields = new Hdf5Fields(info.Data);
        bool countsOrder = (fields.Skip(1).Byte() & 1) != 0;
        long address = fields.Skip(countsOrder ? 2 : 0).Long();
        if (address == Hdf5Bytes.Undefined)
            return [];

        // A record of the index begins with the identifier in the heap and the flags of the message.
        var heap = new Hdf5FractalHeap(file, address);
        return Hdf5BTree2
            .Records(file, fields.Long())
            .Select(record =>
                (record[8] & Hdf5SharedMessages.Flag) == 0
                    ? heap.Object(record[..8])
                    : Hdf5SharedMessages.InTable(file, Hdf5Part.Attribute, record[..8])
            );
    }

    private byte[] FirstElement() => new Hdf5Fields(data).Bytes(Type.Size);
}
