using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Gf.Typed.IO;

/// <summary>
/// Reads doubles straight into their final array, in parallel, where they are contiguous or deflated in whole rows, as TRIQS has
/// them. PureHDF holds such a chunk a second time, overflows past 2 GB, and knows one byte order.
/// </summary>
internal static class Hdf5Doubles
{
    private const int Piece = 1 << 20;

    /// <summary>The description of an IEEE double in a datatype message, after its byte order.</summary>
    private static ReadOnlySpan<byte> Ieee => [63, 0, 8, 0, 0, 0, 0, 0, 64, 0, 52, 11, 0, 52, 255, 3, 0, 0];

    /// <summary>False, and nothing read, for any other type or layout.</summary>
    /// <param name="file">The file.</param>
    /// <param name="header">The dataset.</param>
    /// <param name="shape">Its shape.</param>
    /// <param name="parts">The doubles in an element.</param>
    /// <param name="target">Room for exactly all.</param>
    public static bool TryRead(Hdf5Bytes file, Hdf5Header header, int[] shape, int parts, Func<Span<double>> target)
    {
        ReadOnlySpan<byte> type = header[Hdf5Part.Datatype]!.Data;
        if (
            type.Count(Ieee) != parts
            || type[type.IndexOf(Ieee) - 1] is not ((32 or 33) and var order)
            || type[type.LastIndexOf(Ieee) - 1] != order
        )
            return false;
        byte[] layout = header[Hdf5Part.Layout]!.Data;
        bool read = layout switch
        {
            [3 or 4, 1, ..] => Contiguous(file, BitConverter.ToInt64(layout, 2), BitConverter.ToInt64(layout, 10), target),
            [3, 2, ..] => Deflated(file, layout, header[Hdf5Part.Filters]?.Data, shape, target),
            _ => false,
        };
        if (read && order == 33)
        {
            Span<long> bits = MemoryMarshal.Cast<double, long>(target());
            BinaryPrimitives.ReverseEndianness(bits, bits);
        }
        return read;
    }

    /// <summary>Where the elements of so many doubles each start, if they lie in one piece and can be taken as they are.</summary>
    public static long? PlainAddress(Hdf5Header header, int parts) =>
        header[Hdf5Part.Datatype]!.Data.AsSpan().Count<byte>([32, .. Ieee]) == parts
        && header[Hdf5Part.Layout]!.Data is [3 or 4, 1, ..] layout
        && BitConverter.ToInt64(layout, 2) is var address and not Hdf5Bytes.Undefined
            ? address
            : null;

    /// <summary>Some rows of a table of doubles. False, and nothing read, unless it lies in one piece.</summary>
    public static bool TryReadRows(Hdf5Bytes file, Hdf5Header header, int first, Numerics.Dense<double> rows)
    {
        if (
            header[Hdf5Part.Datatype]!.Data is not [_, (32 or 33) and var order, .. var rest]
            || !rest.StartsWith(Ieee)
            || header[Hdf5Part.Layout]!.Data is not ([3 or 4, 1, ..] and var layout)
            || BitConverter.ToInt64(layout, 2) is not (not Hdf5Bytes.Undefined and var start)
        )
            return false;
        for (int i = 0; i < rows.Rows; i++)
        {
            Span<long> bits = MemoryMarshal.Cast<double, long>(rows.Row(i));
            file.Read(start + 8L * (first + i) * rows.Columns, MemoryMarshal.AsBytes(bits));
            if (order == 33)
                BinaryPrimitives.ReverseEndianness(bits, bits);
        }
        return true;
    }

    private static bool Contiguous(Hdf5Bytes file, long address, long bytes, Func<Span<double>> target)
    {
        if (address == Hdf5Bytes.Undefined)
            return false;
        if (bytes != 8L * target().Length)
            throw new InvalidDataException("the data are not as long as their shape says");
        Threads.ForRanges(
            target().Length,
            Piece,
            4,
            (start, count) => file.Read(address + 8L * start, MemoryMarshal.AsBytes(target().Slice(start, count)))
        );
        return true;
    }

    private static bool Deflated(Hdf5Bytes file, byte[] layout, byte[]? filters, int[] shape, Func<Span<double>> target)
    {
        long tree = BitConverter.ToInt64(layout, 3);
        int[] chunk = MemoryMarshal.Cast<byte, int>(layout.AsSpan(11, 4 * shape.Length)).ToArray();
        if (
            filters is not ([1, 1, _, _, _, _, _, _, 1, 0, ..] or [2, 1, 1, 0, ..])
            || tree == Hdf5Bytes.Undefined
            || chunk is not [> 0, ..]
            || !chunk.AsSpan(1).SequenceEqual(shape.AsSpan(1))
        )
            return false;

        // A key holds the stored length, the filters that were skipped, and the first row.
        (byte[] Key, long Child)[] chunks = [.. file.Leaves(tree, 16 + 8 * shape.Length)];
        if (
            chunks.Length != (shape[0] - 1) / chunk[0] + 1
            || chunks.Where((c, i) => BitConverter.ToInt32(c.Key, 4) != 0 || BitConverter.ToInt64(c.Key, 8) != (long)i * chunk[0]).Any()
        )
            return false;
        long each = (long)target().Length / shape[0] * chunk[0];
        Threads.For(
            chunks.Length,
            50.0 * each,
            i =>
            {
                using var inflated = new ZLibStream(file.From(chunks[i].Child), CompressionMode.Decompress);
                for (long at = i * each, end = Math.Min(at + each, target().Length); at < end; at += Piece)
                    inflated.ReadExactly(MemoryMarshal.AsBytes(target().Slice((int)at, (int)Math.Min(Piece, end - at))));

                // The checksum follows the padding of the last chunk.
                inflated.CopyTo(Stream.Null);
            }
        );
        return true;
    }
}
