using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Gf.Typed.IO;

/// <summary>HDF5's shuffle filter: the first bytes of all elements, then their second bytes, and so on.</summary>
internal static class ShuffleFilter
{
    private const int Lanes = 16;

    public static int Undo(ReadOnlySpan<byte> shuffled, Span<byte> room, long[] parameters)
    {
        if (parameters is not [> 0 and <= int.MaxValue and var width, ..] || shuffled.Length > room.Length)
            throw new InvalidDataException("a shuffled chunk has impossible sizes");
        int size = (int)width;
        int count = shuffled.Length / size;
        int done = size % 4 == 0 ? InVectors(shuffled, room, size, count) : 0;
        for (int element = done; element < count; element++)
            for (int place = 0; place < size; place++)
                room[element * size + place] = shuffled[place * count + element];

        // Bytes that make no whole element stay at the end.
        shuffled[(count * size)..].CopyTo(room[(count * size)..]);
        return shuffled.Length;
    }

    /// <summary>Joins four bytes of 16 elements at a time. Returns how many elements are done.</summary>
    private static int InVectors(ReadOnlySpan<byte> shuffled, Span<byte> room, int size, int count)
    {
        Span<uint> words = MemoryMarshal.Cast<byte, uint>(room);
        Span<uint> joined = stackalloc uint[Lanes];
        int wordsEach = size / 4;
        int first = 0;
        for (; first + Lanes <= count; first += Lanes)
            for (int word = 0; word < wordsEach; word++)
            {
                ReadOnlySpan<byte> planes = shuffled[(4 * word * count + first)..];
                var low = Pairs(Vector128.Create(planes), Vector128.Create(planes[count..]));
                var high = Pairs(Vector128.Create(planes[(2 * count)..]), Vector128.Create(planes[(3 * count)..]));
                Join(low.Lower, high.Lower, joined);
                Join(low.Upper, high.Upper, joined[(Lanes / 2)..]);
                for (int lane = 0; lane < Lanes; lane++)
                    words[(first + lane) * wordsEach + word] = joined[lane];
            }
        return first;
    }

    private static (Vector128<ushort> Lower, Vector128<ushort> Upper) Pairs(Vector128<byte> low, Vector128<byte> high) =>
        (Vector128.WidenLower(low) | (Vector128.WidenLower(high) << 8), Vector128.WidenUpper(low) | (Vector128.WidenUpper(high) << 8));

    private static void Join(Vector128<ushort> low, Vector128<ushort> high, Span<uint> into)
    {
        (Vector128.WidenLower(low) | (Vector128.WidenLower(high) << 16)).CopyTo(into);
        (Vector128.WidenUpper(low) | (Vector128.WidenUpper(high) << 16)).CopyTo(into[4..]);
    }
}
