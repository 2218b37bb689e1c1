using System.Buffers.Binary;
using System.IO.Compression;

namespace Gf.Typed.IO;

/// <summary>The whole content of a file that is read at once, unpacked if it is gzip, and within the limits on its size.</summary>
internal static class FileBytes
{
    /// <summary>The most bytes that packed input may unpack to.</summary>
    public const int LargestUnpacked = 1 << 28;

    private const int LargestFile = 1 << 29;

    /// <summary>A line costs far more memory than its bytes, and a small packed file can hold very many.</summary>
    private const int MostPackedLines = 1 << 22;

    /// <summary>The content of a gzip member that is put after the file.</summary>
    private static ReadOnlySpan<byte> EndMark => "\0the end of the packed data\0"u8;

    public static ArraySegment<byte> Read(string file)
    {
        using FileStream stream = File.OpenRead(file);
        var tooLarge = new FileProblem($"a text file can have up to {LargestFile >> 20} MB. Split it, or use an archive.");
        ArraySegment<byte> bytes = (stream.CanSeek && stream.Length > LargestFile ? null : UpTo(stream, LargestFile)) ?? throw tooLarge;
        return bytes.AsSpan() switch
        {
            [0x1f, 0x8b, ..] => Unpacked(bytes),
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31, 0x41, ..] => throw PackedBy("bzip2"),
            [0xfd, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => throw PackedBy("xz"),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => throw PackedBy("zstd"),
            _ => bytes,
        };
    }

    /// <summary>All that a stream holds; null if that is more than the limit.</summary>
    public static ArraySegment<byte>? UpTo(Stream stream, int limit)
    {
        using var bytes = new MemoryStream();
        byte[] piece = new byte[1 << 16];
        for (int got; (got = stream.Read(piece)) > 0; bytes.Write(piece, 0, got))
            if (bytes.Length + got > limit)
                return null;
        return new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    public static FileProblem UnpacksTooLarge() =>
        new($"a packed file can unpack to {LargestUnpacked >> 20} MB, and this one is larger. Unpack it, or use an archive.");

    private static FileProblem PackedBy(string program) => new($"this is packed by {program}. Unpack it, or pack it with gzip.");

    /// <summary>
    /// GZipStream ends without a word where a file was cut. It reaches a member after the file only if the file is whole.
    /// </summary>
    private static ArraySegment<byte> Unpacked(ArraySegment<byte> packed)
    {
        using var marked = new MemoryStream();
        marked.Write(packed);
        using (var last = new GZipStream(marked, CompressionLevel.Fastest, leaveOpen: true))
            last.Write(EndMark);
        marked.Position = 0;

        var damaged = new FileProblem("the gzip data are damaged or truncated.");
        ArraySegment<byte> bytes;
        try
        {
            using var unpacking = new GZipStream(marked, CompressionMode.Decompress);
            bytes = UpTo(unpacking, LargestUnpacked + EndMark.Length) ?? throw UnpacksTooLarge();
        }
        catch (InvalidDataException)
        {
            throw damaged;
        }
        if (!bytes.AsSpan().EndsWith(EndMark))
            throw damaged;
        bytes = bytes[..^EndMark.Length];

        if (bytes.Count >= 4 && BinaryPrimitives.ReadUInt32BigEndian(bytes) == 0x89484446)
            throw new FileProblem("this is an HDF5 archive packed by gzip. Unpack it first.");
        if (!NpyArray.HasSignature(bytes) && Math.Max(bytes.AsSpan().Count((byte)'\n'), bytes.AsSpan().Count((byte)'\r')) > MostPackedLines)
            throw new FileProblem($"a packed file can have up to {MostPackedLines} lines. Unpack it, or use an archive.");
        return bytes;
    }
}
