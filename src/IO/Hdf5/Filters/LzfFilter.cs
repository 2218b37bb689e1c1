namespace Gf.Typed.IO;

/// <summary>
/// The LZF filter of h5py. The upper three bits of a control byte are 0 for up to 32 literal bytes; otherwise they give the length
/// of a repeat of earlier output, and its lower five bits begin the distance.
/// </summary>
internal static class LzfFilter
{
    private const int LengthContinues = 7;

    public static int Undo(ReadOnlySpan<byte> packed, Span<byte> room)
    {
        int read = 0;
        int written = 0;
        while (read < packed.Length)
        {
            int control = packed[read++];
            int length = control >> 5;
            if (length == 0)
            {
                length = control + 1;
                Require(length <= packed.Length - read && length <= room.Length - written);
                packed.Slice(read, length).CopyTo(room[written..]);
                read += length;
                written += length;
                continue;
            }

            Require(packed.Length - read >= (length == LengthContinues ? 2 : 1));
            length += 2 + (length == LengthContinues ? packed[read++] : 0);
            int distance = ((control & 31) << 8) + packed[read++] + 1;
            Require(distance <= written && length <= room.Length - written);

            // A repeat may overlap what it writes, so it goes byte by byte.
            for (int end = written + length; written < end; written++)
                room[written] = room[written - distance];
        }
        return written;
    }

    private static void Require(bool sound)
    {
        if (!sound)
            throw new InvalidDataException("a chunk is not valid LZF");
    }
}
