using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Gf.Typed.IO;

/// <summary>Reads a dataset whose bytes lie in segments of plain files beside the archive.</summary>
internal static class Hdf5ExternalStorage
{
    /// <param name="file">The archive.</param>
    /// <param name="message">The list of the segments.</param>
    /// <param name="offset">The first byte of the dataset that is wanted.</param>
    /// <param name="length">How many are wanted.</param>
    public static Hdf5Located Locate(Hdf5File file, byte[] message, long offset, long length)
    {
        var fields = new Hdf5Fields(message);
        int count = fields.Skip(6).Short();
        var names = new Hdf5LocalHeap(file.Bytes, fields.Long());

        List<(string Path, long Start, long Length)> pieces = [];
        long missing = length;
        for (int i = 0; i < count && missing > 0; i++)
        {
            string name = Encoding.UTF8.GetString(names.Name(fields.Long()));
            long start = fields.Long();
            long size = fields.Long() is >= 0 and var limited ? limited : long.MaxValue;
            long skipped = Math.Min(offset, size);
            long taken = Math.Min(missing, size - skipped);
            offset -= skipped;
            missing -= taken;
            if (taken == 0)
                continue;
            string path = file.Neighbour(name);
            using SafeFileHandle handle = File.OpenHandle(path);
            if (start < 0 || RandomAccess.GetLength(handle) - start - skipped < taken)
                throw new NotSupportedException($"the values lie in the file '{name}', which is too short");
            pieces.Add((path, start + skipped, taken));
        }
        return missing == 0
            ? new(length, length, buffer => Read(pieces, buffer))
            : throw new InvalidDataException("the external files do not hold all values");
    }

    private static void Read(List<(string Path, long Start, long Length)> pieces, Hdf5Buffer buffer)
    {
        foreach ((string path, long start, long length) in pieces)
        {
            using FileStream stream = File.OpenRead(path);
            stream.Position = start;
            for (long offset = 0; offset < length; offset += Hdf5Buffer.Piece)
                stream.ReadExactly(buffer.Part(0, length).PieceAt(offset));
            buffer = buffer.From(length);
        }
    }
}
