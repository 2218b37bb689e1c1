using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Gf.Typed.IO;

/// <summary>How a real or whole number is stored, and its conversion to a double or a long.</summary>
/// <param name="Size">Its bytes: 1, 2, 4 or 8.</param>
/// <param name="IsFloat">Whether it is a float of IEEE 754.</param>
/// <param name="IsBigEndian">Whether the highest byte comes first.</param>
/// <param name="IsSigned">Whether it can be negative.</param>
/// <param name="LowestBit">The first of the bits that count.</param>
/// <param name="Bits">How many bits count.</param>
internal sealed record Hdf5Number(int Size, bool IsFloat, bool IsBigEndian, bool IsSigned, int LowestBit, int Bits)
{
    /// <summary>The numbers that are converted at a time; they stay in the cache.</summary>
    private const int Piece = 4096;

    private delegate void Conversion<T>(ReadOnlySpan<byte> littleEndian, Span<T> into);

    /// <summary>Whether the stored bytes are a double as they are.</summary>
    public bool IsPlainDouble => this is { IsFloat: true, Size: 8, IsBigEndian: false };

    /// <summary>From the rest of a datatype message. Null for an unusual width.</summary>
    public static Hdf5Number? Integer(int size, int flags, Hdf5Fields fields)
    {
        int lowestBit = fields.Short();
        int bits = fields.Short();
        if (bits == 0 || lowestBit + bits > 8L * size)
            throw new InvalidDataException("the bits of an integer lie outside it");
        return size is 1 or 2 or 4 or 8 ? new(size, IsFloat: false, (flags & 1) != 0, IsSigned: (flags & 8) != 0, lowestBit, bits) : null;
    }

    /// <summary>From the rest of a datatype message. Null unless it describes IEEE's half, single or double.</summary>
    public static Hdf5Number? Float(int size, int flags, Hdf5Fields fields)
    {
        const int OrderAndNormalisation = 0x70,
            ImpliedLeadingOne = 0x20;
        (int Lowest, int Count) bits = (fields.Short(), fields.Short());
        (int Lowest, int Count) exponent = (fields.Byte(), fields.Byte());
        (int Lowest, int Count) mantissa = (fields.Byte(), fields.Byte());
        long bias = fields.Number(4);
        int signBit = flags >> 8;

        bool isIeee =
            (size, exponent.Count) is (2, 5) or (4, 8) or (8, 11)
            && (flags & OrderAndNormalisation) == ImpliedLeadingOne
            && bits == (0, 8 * size)
            && signBit == 8 * size - 1
            && mantissa == (0, signBit - exponent.Count)
            && exponent.Lowest == mantissa.Count
            && bias == (1 << (exponent.Count - 1)) - 1;
        return isIeee ? new(size, IsFloat: true, (flags & 1) != 0, IsSigned: true, 0, 8 * size) : null;
    }

    /// <summary>
    /// The end of a buffer of 8 bytes for each number, into which the stored numbers must be read before they are widened.
    /// </summary>
    public Hdf5Buffer StoredPart(Hdf5Buffer buffer) => buffer.From(buffer.Length / 8 * (8 - Size));

    /// <summary>Turns the numbers in <see cref="StoredPart"/> into doubles that fill the buffer.</summary>
    public void WidenToDoubles(Hdf5Buffer buffer)
    {
        if (!IsFloat || Size < 8)
            Widen<double>(buffer, ToDoubles);
        else if (IsBigEndian)
            for (long offset = 0; offset < buffer.Length; offset += Hdf5Buffer.Piece)
                Reverse(buffer.PieceAt(offset), Size);
    }

    /// <summary>Turns the numbers in <see cref="StoredPart"/> into longs that fill the buffer. Refuses any that is no long.</summary>
    public void WidenToLongs(Hdf5Buffer buffer) => Widen<long>(buffer, ToLongs);

    /// <summary>Changes big-endian numbers into little-endian ones, or back.</summary>
    public static void Reverse(Span<byte> numbers, int size)
    {
        if (size == 8)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(numbers), MemoryMarshal.Cast<byte, long>(numbers));
        else if (size == 4)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(numbers), MemoryMarshal.Cast<byte, int>(numbers));
        else if (size == 2)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, short>(numbers), MemoryMarshal.Cast<byte, short>(numbers));
    }

    /// <summary>Goes from the front, so that a result never covers a stored number that is still to come.</summary>
    private void Widen<T>(Hdf5Buffer buffer, Conversion<T> convert)
        where T : unmanaged
    {
        long total = buffer.Length / 8;
        Hdf5Buffer stored = StoredPart(buffer);
        byte[] scratch = new byte[Math.Min(Piece, total) * Size];
        for (long first = 0; first < total; first += Piece)
        {
            int count = (int)Math.Min(Piece, total - first);
            Span<byte> piece = scratch.AsSpan(0, count * Size);
            stored.Slice(first * Size, piece.Length).CopyTo(piece);
            if (IsBigEndian)
                Reverse(piece, Size);
            convert(piece, MemoryMarshal.Cast<byte, T>(buffer.Slice(8 * first, 8 * count)));
        }
    }

    private void ToDoubles(ReadOnlySpan<byte> stored, Span<double> into)
    {
        if (!IsFloat)
            for (int i = 0; i < into.Length; i++)
                into[i] = IsSigned ? Whole(stored, i) : (double)(ulong)Whole(stored, i);
        else if (Size == 8)
            MemoryMarshal.Cast<byte, double>(stored).CopyTo(into);
        else if (Size == 4)
            TensorPrimitives.ConvertChecked(MemoryMarshal.Cast<byte, float>(stored), into);
        else
            TensorPrimitives.ConvertChecked(MemoryMarshal.Cast<byte, Half>(stored), into);
    }

    private void ToLongs(ReadOnlySpan<byte> stored, Span<long> into)
    {
        if (!IsFloat)
        {
            for (int i = 0; i < into.Length; i++)
                into[i] = Whole(stored, i);
            if (!IsSigned && into.ContainsAnyInRange(long.MinValue, -1))
                throw new NotSupportedException($"a whole number is above {long.MaxValue}");
            return;
        }
        Span<double> reals = MemoryMarshal.Cast<long, double>(into);
        ToDoubles(stored, reals);
        for (int i = 0; i < into.Length; i++)
            into[i] =
                double.IsInteger(reals[i]) && Math.Abs(reals[i]) < long.MaxValue
                    ? (long)reals[i]
                    : throw new NotSupportedException(Invariant($"whole numbers are expected here, and {reals[i]} is none"));
    }

    /// <summary>An unsigned number of 64 bits comes back with its bits unchanged.</summary>
    private long Whole(ReadOnlySpan<byte> stored, int index)
    {
        long all = Size switch
        {
            1 => stored[index],
            2 => MemoryMarshal.Cast<byte, ushort>(stored)[index],
            4 => MemoryMarshal.Cast<byte, uint>(stored)[index],
            _ => MemoryMarshal.Cast<byte, long>(stored)[index],
        };
        long atTheTop = all << (64 - Bits - LowestBit);
        return IsSigned ? atTheTop >> (64 - Bits) : atTheTop >>> (64 - Bits);
    }
}
