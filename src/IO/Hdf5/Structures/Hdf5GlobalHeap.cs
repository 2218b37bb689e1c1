using System.Text;

namespace Gf.Typed.IO;

/// <summary>The global heap of a file, which holds strings of variable length. Each of its collections is read once.</summary>
internal sealed class Hdf5GlobalHeap(Hdf5Bytes file)
{
    /// <summary>The length of the header of a collection, and of that of an object.</summary>
    private const int Prefix = 16;

    private readonly Dictionary<long, Dictionary<long, byte[]>> collections = [];

    /// <summary>Any number of elements may refer to one long string, which then takes its memory once.</summary>
    private readonly Dictionary<(long Collection, long Index), string> texts = [];

    public byte[] Object(long collection, long index)
    {
        if (!collections.TryGetValue(collection, out Dictionary<long, byte[]>? objects))
            collections[collection] = objects = ObjectsOf(collection);
        return objects.GetValueOrDefault(index) ?? throw new InvalidDataException("the global heap has lost an object");
    }

    /// <summary>The string that an element refers to by its length, its collection and its index there.</summary>
    public string Text(ReadOnlySpan<byte> element)
    {
        uint length = BitConverter.ToUInt32(element);
        (long Collection, long Index) place = (BitConverter.ToInt64(element[4..]), BitConverter.ToUInt32(element[12..]));
        if (length == 0 || place.Collection == 0)
            return "";
        byte[] bytes = Object(place.Collection, place.Index);
        if (bytes.Length != length)
            throw new InvalidDataException("a string is not as long as stated");
        if (!texts.TryGetValue(place, out string? text))
            texts[place] = text = Encoding.UTF8.GetString(bytes).Split('\0', 2)[0];
        return text;
    }

    private Dictionary<long, byte[]> ObjectsOf(long collection)
    {
        byte[] header = file.Read(collection, Prefix);
        if (!header.AsSpan().StartsWith("GCOL"u8))
            throw new InvalidDataException("a collection of the global heap is missing");
        var fields = new Hdf5Fields(file.Read(collection + Prefix, BitConverter.ToInt64(header, 8) - Prefix));
        Dictionary<long, byte[]> objects = [];

        // The index 0 marks the free space at the end.
        while (fields.Remaining >= Prefix && fields.Short() is > 0 and var index)
        {
            long length = fields.Skip(6).Long();
            objects[index] = fields.Bytes(length);
            fields.Skip(Math.Min(fields.Remaining, -length & 7));
        }
        return objects;
    }
}
