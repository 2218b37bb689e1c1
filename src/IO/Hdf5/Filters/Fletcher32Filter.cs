using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Gf.Typed.IO;

/// <summary>HDF5's Fletcher-32 filter: the chunk, and then a checksum of its big-endian words of 16 bits.</summary>
internal static class Fletcher32Filter
{
    /// <summary>The sums of so many words cannot overflow 64 bits.</summary>
    private const int WordsBetweenReductions = 1 << 20;

    public static int Undo(ReadOnlySpan<byte> summed, Span<byte> room)
    {
        if (summed.Length < 4 || summed.Length - 4 > room.Length)
            throw new InvalidDataException("a chunk is not as long as its shape says");
        ReadOnlySpan<byte> data = summed[..^4];
        uint stated = BitConverter.ToUInt32(summed[^4..]);
        uint found = Checksum(data);

        // HDF5 before 1.6.3 swapped the bytes of each half.
        uint swapped = ((found & 0x00ff00ff) << 8) | ((found >> 8) & 0x00ff00ff);
        if (stated != found && stated != swapped)
            throw new InvalidDataException("a chunk has the wrong Fletcher-32 checksum");
        data.CopyTo(room);
        return data.Length;
    }

    private static uint Checksum(ReadOnlySpan<byte> data)
    {
        ReadOnlySpan<ushort> words = MemoryMarshal.Cast<byte, ushort>(data);
        ulong sum = 0;
        ulong sumOfSums = 0;
        for (int first = 0; first < words.Length; first += WordsBetweenReductions)
        {
            foreach (ushort word in words.Slice(first, Math.Min(WordsBetweenReductions, words.Length - first)))
            {
                sum += BinaryPrimitives.ReverseEndianness(word);
                sumOfSums += sum;
            }
            (sum, sumOfSums) = (Reduced(sum), Reduced(sumOfSums));
        }
        if (data.Length % 2 == 1)
        {
            sum += (ulong)data[^1] << 8;
            sumOfSums += sum;
        }
        return (uint)((Reduced(sumOfSums) << 16) | Reduced(sum));
    }

    /// <summary>Modulo 65535 in ones' complement, where only a sum of zeros is 0.</summary>
    private static ulong Reduced(ulong sum) => sum == 0 ? 0 : (sum - 1) % ushort.MaxValue + 1;
}
