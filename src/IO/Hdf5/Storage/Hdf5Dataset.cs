namespace Gf.Typed.IO;

/// <summary>
/// Values that were found in a file and are not yet read, so that their size can be judged before memory is taken for them.
/// </summary>
/// <param name="StoredBytes">What they take in the file.</param>
/// <param name="UnpackedBytes">What must be unpacked to get them, which with large chunks is more than the values.</param>
/// <param name="CopyTo">Reads them, in their stored type, into a buffer of exactly their size.</param>
internal sealed record Hdf5Located(double StoredBytes, double UnpackedBytes, Action<Hdf5Buffer> CopyTo);

/// <summary>The type and the shape of a dataset, and the way to its bytes in each layout.</summary>
internal sealed class Hdf5Dataset(Hdf5File file, Hdf5Header header)
{
    public Hdf5File File => file;

    public Hdf5Type Type => field ??= Hdf5Type.Decoded(Required(Hdf5Part.Datatype));

    public Hdf5Space Space => field ??= Hdf5Space.Decoded(Required(Hdf5Part.Dataspace));

    public Hdf5Layout Layout => field ??= Hdf5Layout.Decoded(Required(Hdf5Part.Layout));

    /// <summary>The length of the first axis. A scalar is one row.</summary>
    public long Rows => Space.Shape is [var rows, ..] ? rows : 1;

    /// <summary>Where the values start, if they are doubles that lie in one piece and can be taken as they are.</summary>
    public long? PlainAddress =>
        Type.Number is { IsPlainDouble: true } && Layout is Hdf5Layout.Contiguous { Address: not Hdf5Bytes.Undefined } contiguous
            ? Start(contiguous)
            : null;

    /// <summary>The element that stands for all that was never written. It is empty for zeros.</summary>
    public byte[] FillValue
    {
        get
        {
            byte[] value = Hdf5FillValue.Of(Message(Hdf5Part.FillValue), Message(Hdf5Part.OldFillValue));
            return value.Length == 0 || value.Length == Type.Size
                ? value
                : throw new InvalidDataException("the fill value is of another type");
        }
    }

    private long RowBytes => Space.Shape.Skip(1).Aggregate((long)Type.Size, (bytes, length) => checked(bytes * length));

    private long TotalBytes => checked(Rows * RowBytes);

    /// <summary>Finds some rows, and checks all that can be checked without reading them.</summary>
    /// <param name="firstRow">The first row.</param>
    /// <param name="rows">How many.</param>
    /// <param name="bytesInMemory">What the caller will make of them, which counts against the limit on unpacking.</param>
    public Hdf5Located Locate(long firstRow, long rows, double bytesInMemory = 0)
    {
        Hdf5Located located = InLayout(firstRow, rows);
        file.Allowance.Take(located.StoredBytes, Math.Max(located.UnpackedBytes, bytesInMemory));
        return located;
    }

    /// <summary>As <see cref="Locate"/>, for all rows.</summary>
    public Hdf5Located LocateAll(double bytesInMemory) => Locate(0, Rows, bytesInMemory);

    /// <summary>All values in their stored type, in an array that holds at most 2 GB.</summary>
    public byte[] StoredBytes(double bytesInMemory = 0)
    {
        Hdf5Located located = LocateAll(bytesInMemory);
        if (Space.Count * Type.Size > Array.MaxLength)
            throw new NotSupportedException("more than 2 GB of text, or of one source of a virtual dataset, are not supported");
        byte[] bytes = new byte[(int)(Space.Count * Type.Size)];
        located.CopyTo(Hdf5Buffer.Of(bytes));
        return bytes;
    }

    private Hdf5Located InLayout(long firstRow, long rows)
    {
        if (Space.Count == 0 || rows == 0)
            return new(0, 0, _ => { });
        long offset = checked(firstRow * RowBytes);
        long length = checked(rows * RowBytes);
        switch (Layout)
        {
            case Hdf5Layout.Compact compact:
                RequireLength(compact.Data.Length);
                return new(length, length, buffer => compact.Data.AsSpan((int)offset, (int)length).CopyTo(buffer.PieceAt(0)));
            case Hdf5Layout.Contiguous when Message(Hdf5Part.ExternalFiles) is { } list:
                return Hdf5ExternalStorage.Locate(file, list, offset, length);
            case Hdf5Layout.Contiguous { Address: Hdf5Bytes.Undefined }:
                return new(0, length, buffer => buffer.Fill(FillValue));
            case Hdf5Layout.Contiguous contiguous:
                long address = Start(contiguous) + offset;
                return new(length, length, buffer => file.Bytes.Read(address, buffer));
            case Hdf5Layout.Chunked chunked:
                return new Hdf5ChunkedStorage(this, chunked, Hdf5Pipeline.Decoded(Message(Hdf5Part.Filters)), firstRow, rows).Locate();
            default:
                return Hdf5VirtualStorage.Locate(this, (Hdf5Layout.Virtual)Layout, offset, length);
        }
    }

    private long Start(Hdf5Layout.Contiguous contiguous)
    {
        RequireLength(contiguous.Length ?? TotalBytes);
        file.Bytes.RequireInside(contiguous.Address, TotalBytes);
        return contiguous.Address;
    }

    private void RequireLength(long stored)
    {
        if (stored != TotalBytes)
            throw new InvalidDataException("the data are not as long as their shape says");
    }

    private byte[]? Message(Hdf5Part part) => header[part] is { } message ? Hdf5SharedMessages.DataOf(file.Bytes, message) : null;

    private byte[] Required(Hdf5Part part) =>
        Message(part) ?? throw new InvalidDataException($"the dataset has no {part.ToString().ToLowerInvariant()}");
}
