using System.Buffers.Binary;

namespace Gf.Typed.IO;

/// <summary>A number in an item of a NumPy array.</summary>
/// <param name="Name">Its name in a record; otherwise empty.</param>
/// <param name="Kind">NumPy's letter: f for real, c for complex, i and u for integers.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal sealed record NpyField(string Name, char Kind, int Size, bool BigEndian)
{
    public int Parts => Kind == 'c' ? 2 : 1;

    /// <summary>The field of a type such as <c>&lt;f8</c>; null for a type that is not read.</summary>
    public static NpyField? Of(string name, string type) =>
        type is ['<' or '>' or '|' or '=', _, ..]
        && type[1..] is "f2" or "f4" or "f8" or "c8" or "c16" or ['i' or 'u', '1' or '2' or '4' or '8']
            ? new(name, type[1], (int)Cells.Number(type[2..])!, type[0] == '>')
            : null;

    /// <summary>One part as text that gives its exact value back, with the digits of its own precision.</summary>
    public string Text(ReadOnlySpan<byte> stored)
    {
        Span<byte> bytes = stackalloc byte[8];
        stored.CopyTo(bytes);
        if (BigEndian)
            bytes[..stored.Length].Reverse();
        int unused = 64 - 8 * stored.Length;
        return (Kind, stored.Length) switch
        {
            ('u', _) => Invariant($"{BinaryPrimitives.ReadUInt64LittleEndian(bytes)}"),
            ('i', _) => Invariant($"{BinaryPrimitives.ReadInt64LittleEndian(bytes) << unused >> unused}"),
            (_, 2) => Invariant($"{BinaryPrimitives.ReadHalfLittleEndian(bytes)}"),
            (_, 4) => Invariant($"{BinaryPrimitives.ReadSingleLittleEndian(bytes)}"),
            _ => Invariant($"{BinaryPrimitives.ReadDoubleLittleEndian(bytes):e16}"),
        };
    }
}
