using System.Numerics;
using System.Text;

namespace Gf.Typed.IO;

/// <summary>
/// Takes the fields of a record of an HDF5 file one after another. Numbers are little-endian, and no field passes the end.
/// </summary>
internal sealed class Hdf5Fields(byte[] record)
{
    private int position;

    public int Remaining => record.Length - position;

    /// <summary>The bytes that the format spends on a number that can be as large as <paramref name="largest"/>.</summary>
    public static int WidthFor(long largest) => BitOperations.Log2((ulong)largest) / 8 + 1;

    public int Byte() => Take(1)[0];

    public int Short() => (int)Number(2);

    /// <summary>An unsigned number of up to 8 bytes. Eight bytes of ones give <see cref="Hdf5Bytes.Undefined"/>.</summary>
    public long Number(int width)
    {
        if (width is < 0 or > 8)
            throw new InvalidDataException($"a number is {width} bytes wide");
        Span<byte> padded = stackalloc byte[8];
        Take(width).CopyTo(padded);
        return BitConverter.ToInt64(padded);
    }

    /// <summary>An address or a length.</summary>
    public long Long() => Number(8);

    public long[] Numbers(int count, int width)
    {
        long[] numbers = new long[count];
        for (int i = 0; i < count; i++)
            numbers[i] = Number(width);
        return numbers;
    }

    public byte[] Bytes(long count) => Take(count).ToArray();

    /// <summary>Bytes that are followed by padding up to a multiple of <paramref name="alignment"/>.</summary>
    public byte[] Padded(long count, int alignment)
    {
        byte[] bytes = Bytes(count);
        Skip((alignment - count % alignment) % alignment);
        return bytes;
    }

    /// <summary>Text that ends with a zero byte, which counts towards the alignment.</summary>
    public string Name(int alignment = 1)
    {
        int length = record.AsSpan(position).IndexOf((byte)0);
        if (length < 0)
            throw new InvalidDataException("a name has no end");
        return Encoding.UTF8.GetString(Padded(length + 1, alignment), 0, length);
    }

    public Hdf5Fields Skip(long count)
    {
        Take(count);
        return this;
    }

    private ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > Remaining)
            throw new InvalidDataException("a record ends too early");
        position += (int)count;
        return record.AsSpan(position - (int)count, (int)count);
    }
}
