using System.IO.Compression;

namespace Gf.Typed.IO;

/// <summary>HDF5's deflate filter, which h5py calls gzip: a zlib stream, with its checksum at the end.</summary>
internal static class DeflateFilter
{
    public static int Undo(ArraySegment<byte> packed, Span<byte> room)
    {
        using var inflated = new ZLibStream(new WholeInput(packed), CompressionMode.Decompress);
        int length = inflated.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        return length < room.Length ? length : throw new InvalidDataException("a chunk unpacks to more than its shape holds");
    }

    /// <summary><see cref="ZLibStream"/> takes the end of its input for the end of the data, and would then skip the checksum.</summary>
    private sealed class WholeInput(ArraySegment<byte> bytes) : MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            Position < Length ? base.Read(buffer, offset, count) : throw new InvalidDataException("a deflated chunk ends too early");
    }
}
