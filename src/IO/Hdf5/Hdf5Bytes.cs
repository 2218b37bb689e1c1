using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Gf.Typed.IO;

/// <summary>The bytes of an HDF5 file by address, after its file format specification. No read passes the end of the file.</summary>
internal sealed class Hdf5Bytes
{
    public const long Undefined = -1;

    public Hdf5Bytes(SafeFileHandle handle)
    {
        (Handle, Base) = (handle, SignatureAt(handle) ?? throw new FileProblem("this is no HDF5 file."));
        Length = RandomAccess.GetLength(handle) - Base;
        if (Length < 96)
            throw new FileProblem($"the file is truncated: it ends inside the HDF5 header, after {Base + Length} bytes.");
        byte[] start = Read(0, 96);
        Version = start[8];
        if (Version > 3 || start.AsSpan(Version < 2 ? 13 : 9, 2) is not [8, 8])
            throw new FileProblem("the HDF5 header is damaged, or has addresses of other than 8 bytes, which are not supported.");

        if (Version >= 2 && PureHdfInternals.Checksum(start.AsSpan(0, 44)) != BitConverter.ToUInt32(start, 44))
            throw new FileProblem("the HDF5 header is damaged: it has the wrong checksum.");
        if (BitConverter.ToInt64(start, EndField) is var stated && stated > Base + Length)
            throw new FileProblem($"the file is truncated: it has {Base + Length} of {stated} bytes. Copy it again.");
        Root = BitConverter.ToInt64(start, RootField);
        Extension = Version < 2 ? Undefined : BitConverter.ToInt64(start, 20);
    }

    public SafeFileHandle Handle { get; }

    /// <summary>The place of the superblock in the file, from which addresses count.</summary>
    public long Base { get; }

    public long Length { get; }

    /// <summary>Of the superblock.</summary>
    public int Version { get; }

    public long Root { get; }

    /// <summary>The address of the header that extends the superblock, or <see cref="Undefined"/>.</summary>
    public long Extension { get; }

    /// <summary>Where the superblock states the end of the file.</summary>
    public int EndField => Version < 2 ? 40 + 4 * Version : 28;

    /// <summary>Where it states the address of the root group.</summary>
    public int RootField => EndField + (Version < 2 ? 24 : 8);

    /// <summary>The signature stands at 0, or after a user block of 512 bytes times a power of two.</summary>
    public static long? SignatureAt(SafeFileHandle handle)
    {
        Span<byte> start = stackalloc byte[8];
        for (long offset = 0, length = RandomAccess.GetLength(handle); offset + 8 <= length; offset = Math.Max(512, 2 * offset))
            if (RandomAccess.Read(handle, start, offset) == 8 && start is [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10])
                return offset;
        return null;
    }

    public byte[] Read(long address, long count)
    {
        RequireInside(address, count);
        byte[] bytes = new byte[count];
        Read(address, bytes);
        return bytes;
    }

    public void Read(long address, Span<byte> into)
    {
        RequireInside(address, into.Length);
        for (int done = 0; done < into.Length;)
            done += RandomAccess.Read(Handle, into[done..], Base + address + done) is > 0 and var got
                ? got
                : throw new EndOfStreamException();
    }

    /// <summary>Fills a buffer of any length, with its pieces in parallel.</summary>
    public void Read(long address, Hdf5Buffer into)
    {
        const long Piece = Hdf5Buffer.Piece;
        int pieces = (int)((into.Length + Piece - 1) / Piece);
        Threads.For(pieces, Piece / 2, i => Read(address + i * Piece, into.PieceAt(i * Piece)));
    }

    /// <summary>
    /// The fields after the signature of a record that a checksum follows. The length counts the signature, and not the checksum.
    /// </summary>
    public Hdf5Fields Checked(long address, long length, ReadOnlySpan<byte> signature)
    {
        RequireInside(address, length);
        byte[] record = Read(address, length + 4);
        if (!record.AsSpan().StartsWith(signature))
            throw new InvalidDataException($"a record of an index or a heap lacks its signature {Encoding.ASCII.GetString(signature)}");
        if (PureHdfInternals.Checksum(record.AsSpan(..^4)) != BitConverter.ToUInt32(record.AsSpan(^4)))
            throw new InvalidDataException("a record of an index or a heap has the wrong checksum");
        return new(record[signature.Length..^4]);
    }

    /// <summary>The file from an address on, with a position of its own.</summary>
    public FileStream From(long address) =>
        new(new SafeFileHandle(Handle.DangerousGetHandle(), ownsHandle: false), FileAccess.Read, 1 << 16) { Position = Base + address };

    /// <summary>The children of the lowest level of a B-tree of version 1, in order, each with the key before it.</summary>
    public IEnumerable<(byte[] Key, long Child)> Leaves(long tree, int keySize) => Leaves(tree, keySize, []);

    private IEnumerable<(byte[] Key, long Child)> Leaves(long tree, int keySize, HashSet<long> seen, int above = 64)
    {
        byte[] start = Read(tree, 24);
        if (!start.AsSpan().StartsWith("TREE"u8) || start[5] >= above || !seen.Add(tree))
            throw new InvalidDataException("an index is broken");
        return Read(tree + 24, BitConverter.ToUInt16(start, 6) * (keySize + 8L))
            .Chunk(keySize + 8)
            .Select(entry => (Key: entry, Child: BitConverter.ToInt64(entry, keySize)))
            .SelectMany(entry => start[5] == 0 ? [entry] : Leaves(entry.Child, keySize, seen, start[5]));
    }

    public void RequireInside(long address, long count)
    {
        if (address < 0 || count < 0 || count > Length - address)
            throw new InvalidDataException("an address lies outside the file");
    }
}
