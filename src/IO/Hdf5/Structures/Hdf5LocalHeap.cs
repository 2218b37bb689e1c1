namespace Gf.Typed.IO;

/// <summary>A local heap, which holds the names in a group of the old kind, or the names of external files.</summary>
internal sealed class Hdf5LocalHeap
{
    private readonly byte[] names;

    public Hdf5LocalHeap(Hdf5Bytes file, long address)
    {
        byte[] header = file.Read(address, 32);
        if (!header.AsSpan().StartsWith("HEAP"u8))
            throw new InvalidDataException("a heap of names is missing");
        names = file.Read(address: BitConverter.ToInt64(header, 24), count: BitConverter.ToInt64(header, 8));
    }

    /// <summary>The bytes from an offset to the next zero.</summary>
    public byte[] Name(long offset)
    {
        int end = offset >= 0 && offset < names.Length ? Array.IndexOf(names, (byte)0, (int)offset) : -1;
        return end >= 0 ? names[(int)offset..end] : throw new InvalidDataException("a name lies outside its heap");
    }
}
