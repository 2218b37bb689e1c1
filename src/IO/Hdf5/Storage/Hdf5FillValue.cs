namespace Gf.Typed.IO;

/// <summary>The fill value message of a dataset, which says what unwritten elements are, and when the HDF5 library writes them.</summary>
internal static class Hdf5FillValue
{
    /// <summary>Times at which the fill value is written.</summary>
    private const int Never = 1,
        IfSet = 2;

    /// <summary>In version 3 one byte holds the time of allocation, the time of filling, and whether a value follows.</summary>
    private const int AllocationBits = 3,
        FillTimeShift = 2,
        HasValue = 32;

    /// <summary>The value from the message, or else from its form before HDF5 1.6. It is empty for zeros.</summary>
    public static byte[] Of(byte[]? message, byte[]? oldMessage)
    {
        if (message is null)
            return oldMessage is null ? [] : Value(new(oldMessage));
        var fields = new Hdf5Fields(message);
        int version = fields.Byte();
        if (version is < 1 or > 3)
            throw new InvalidDataException("the fill value is of no known version");
        int flags = fields.Byte();
        int time = version == 3 ? FillTime(flags) : fields.Byte();
        bool hasValue = version == 3 ? (flags & HasValue) != 0 : fields.Byte() != 0;
        return hasValue && time != Never ? Value(fields) : [];
    }

    /// <summary>
    /// PureHDF states that strings are never filled. The HDF5 library reads such a dataset but refuses to create one, so h5repack
    /// fails on it. This gives the header with the library's default, or null if the object is no such dataset.
    /// </summary>
    public static Hdf5Patch? DefinedForStrings(Hdf5Bytes file, Hdf5Header header)
    {
        const int VariableLength = 9;
        if (!header.HasChecksums || header[Hdf5Part.Datatype] is not { Data: [var kind, ..] } || (kind & 15) != VariableLength)
            return null;
        if (header[Hdf5Part.FillValue] is not { Data: [3, var flags] } message || FillTime(flags) != Never)
            return null;
        return Hdf5Patch.Of(file, message, index: 1, (byte)((flags & AllocationBits) | (IfSet << FillTimeShift)));
    }

    private static int FillTime(int flags) => (flags >> FillTimeShift) & 3;

    private static byte[] Value(Hdf5Fields fields) => (int)fields.Number(4) is > 0 and var length ? fields.Bytes(length) : [];
}
