namespace Gf.Typed.IO;

/// <summary>
/// HDF5's scale-offset filter: each value less the minimum of its chunk, in as few bits as the largest needs. Floats are first
/// multiplied by a power of ten and rounded. If the dataset has a fill value, a code of all ones stands for it.
/// </summary>
internal static class ScaleOffsetFilter
{
    private const int HeaderLength = 21;

    private const int DecimalScaling = 0,
        Integers = 2;

    public static int Undo(ReadOnlySpan<byte> packed, Span<byte> room, long[] parameters)
    {
        if (parameters is not [var method, var scale, var count, _, var width, _, var order, var hasFill, var fillLow, var fillHigh, ..])
            throw new InvalidDataException("the scale-offset filter has too few parameters");
        if (width is not (1 or 2 or 4 or 8))
            throw new InvalidDataException("the scale-offset filter has an impossible width");
        if (method != Integers && (method != DecimalScaling || width < 4))
            throw new NotSupportedException("the filter 'scaleoffset' is not supported with this kind of scaling");
        int size = (int)width;
        if (count * size > room.Length)
            throw new InvalidDataException("a chunk unpacks to more than its shape holds");
        Span<byte> values = room[..(int)(count * size)];

        // A filter that was told to keep all bits does nothing.
        if (method == Integers && scale == 8 * size)
        {
            packed.CopyTo(room);
            return packed.Length;
        }

        int bits = packed.Length < HeaderLength ? -1 : BitConverter.ToInt32(packed);
        if (bits < 0 || bits > 8 * size || count * bits > 8L * (packed.Length - HeaderLength))
            throw new InvalidDataException("a chunk is not as long as its shape says");
        long minimum = BitConverter.ToInt64(packed[5..]);
        ReadOnlySpan<byte> codes = packed[HeaderLength..];
        if (bits == 8 * size)
            codes[..values.Length].CopyTo(values);
        else
            for (int i = 0; i < count; i++)
            {
                long code = Code(codes, (long)i * bits, bits);
                long value =
                    hasFill == 1 && code == (1L << bits) - 1 ? (fillHigh << 32) | fillLow
                    : method == Integers ? code + minimum
                    : Unscaled(code, (int)scale, minimum, size);
                for (int place = 0; place < size; place++)
                    values[i * size + place] = (byte)(value >> (8 * place));
            }
        if (order == 1)
            Hdf5Number.Reverse(values, size);
        return values.Length;
    }

    /// <summary>The bits of a float, computed in its own precision as the HDF5 library does.</summary>
    private static long Unscaled(long code, int digits, long minimum, int size) =>
        size == 8
            ? BitConverter.DoubleToInt64Bits(code / Math.Pow(10, digits) + BitConverter.Int64BitsToDouble(minimum))
            : BitConverter.SingleToInt32Bits(code / MathF.Pow(10, digits) + BitConverter.Int32BitsToSingle((int)minimum));

    /// <summary>The codes follow one another without gaps, each from its highest bit.</summary>
    private static long Code(ReadOnlySpan<byte> codes, long firstBit, int bits)
    {
        long code = 0;
        for (long bit = firstBit, end = firstBit + bits; bit < end;)
        {
            int leftInByte = 8 - (int)(bit % 8);
            int taken = (int)Math.Min(leftInByte, end - bit);
            code = (code << taken) | (long)((codes[(int)(bit / 8)] >> (leftInByte - taken)) & ((1 << taken) - 1));
            bit += taken;
        }
        return code;
    }
}
