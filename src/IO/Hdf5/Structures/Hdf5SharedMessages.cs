namespace Gf.Typed.IO;

/// <summary>Finds a message that several objects share: a named datatype, or an entry of the file's table of shared messages.</summary>
internal static class Hdf5SharedMessages
{
    /// <summary>The flag of a message whose data only say where the message is.</summary>
    public const int Flag = 2;

    private const int IndexLength = 30;

    /// <summary>The data of a message, wherever they lie.</summary>
    public static byte[] DataOf(Hdf5Bytes file, Hdf5Message message) =>
        (message.Flags & Flag) == 0 ? message.Data : Followed(file, message.Part, message.Data);

    /// <summary>The data of the message that a reference leads to.</summary>
    public static byte[] Followed(Hdf5Bytes file, Hdf5Part part, byte[] reference)
    {
        var fields = new Hdf5Fields(reference);
        int version = fields.Byte();
        bool inTable = fields.Byte() == 1 && version == 3;
        if (inTable)
            return InTable(file, part, fields.Bytes(8));
        long owner = fields.Skip(version == 1 ? 14 : 0).Long();
        return Hdf5Header.At(file, owner)[part] is { } message && (message.Flags & Flag) == 0
            ? message.Data
            : throw new InvalidDataException("a shared message is missing");
    }

    /// <summary>The table has an index for some kinds of message each, and the heap of that index holds them.</summary>
    public static byte[] InTable(Hdf5Bytes file, Hdf5Part part, byte[] identifier)
    {
        Hdf5Message pointer =
            Hdf5Header.At(file, file.Extension)[Hdf5Part.SharedMessageTable]
            ?? throw new InvalidDataException("the table of shared messages is missing");
        var fields = new Hdf5Fields(pointer.Data);
        long address = fields.Skip(1).Long();
        int indices = fields.Byte();

        // Both forms of the fill value go by the bit of the newer one.
        int bit = 1 << (int)(part == Hdf5Part.OldFillValue ? Hdf5Part.FillValue : part);
        Hdf5Fields table = file.Checked(address, 4 + indices * IndexLength, "SMTB"u8);
        for (int i = 0; i < indices; i++)
        {
            int kinds = table.Skip(2).Short();
            long heap = table.Skip(18).Long();
            if ((kinds & bit) != 0)
                return new Hdf5FractalHeap(file, heap).Object(identifier);
        }
        throw new InvalidDataException("a shared message is missing");
    }
}
