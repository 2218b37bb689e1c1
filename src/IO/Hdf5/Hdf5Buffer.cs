using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gf.Typed.IO;

/// <summary>The bytes of an array, or of its end. A span of bytes stops at 2 GB, and a dataset does not.</summary>
internal readonly struct Hdf5Buffer
{
    /// <summary>The length of the pieces in which a long run of bytes is handled.</summary>
    public const int Piece = 1 << 23;

    private readonly Array array;
    private readonly long start;

    private Hdf5Buffer(Array array, long start, long length) => (this.array, this.start, Length) = (array, start, length);

    public long Length { get; }

    public static Hdf5Buffer Of<T>(T[] array)
        where T : unmanaged => new(array, 0, (long)array.Length * Unsafe.SizeOf<T>());

    public Hdf5Buffer From(long offset) => Part(offset, Length - offset);

    public Hdf5Buffer Part(long offset, long length) =>
        offset >= 0 && length >= 0 && length <= Length - offset
            ? new(array, start + offset, length)
            : throw new InvalidDataException("values lie outside their dataset");

    public Span<byte> Slice(long offset, int length) =>
        MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)Part(offset, length).start), length);

    /// <summary>The piece that begins at an offset.</summary>
    public Span<byte> PieceAt(long offset) => Slice(offset, (int)Math.Min(Piece, Length - offset));

    /// <summary>Repeats one element to the end. No element stands for zeros.</summary>
    public void Fill(ReadOnlySpan<byte> element)
    {
        if (element.ContainsAnyExcept((byte)0))
            for (long offset = 0; offset < Length; offset += element.Length)
                element.CopyTo(Slice(offset, element.Length));
        else
            for (long offset = 0; offset < Length; offset += Piece)
                PieceAt(offset).Clear();
    }
}
