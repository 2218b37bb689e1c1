using System.Buffers;
using System.Runtime.InteropServices;

namespace Gf.Typed.Mpi;

/// <summary>A queue of bytes in pages, so that its length is not bound by that of an array. A page that has been read is given back.</summary>
internal sealed class Parcel
{
    private const int Shortest = 1 << 8,
        Longest = 1 << 24;

    private readonly Queue<byte[]> pages = new();
    private byte[] last = [];

    /// <summary>The places in the last and in the first page.</summary>
    private int written,
        read;

    /// <summary>The bytes that have not been read.</summary>
    public long Length { get; private set; }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        for (int count; !bytes.IsEmpty; bytes = bytes[count..])
        {
            if (written == last.Length)
            {
                (last, written) = (ArrayPool<byte>.Shared.Rent((int)Math.Clamp(Math.Max(Length, bytes.Length), Shortest, Longest)), 0);
                pages.Enqueue(last);
            }
            count = Math.Min(bytes.Length, last.Length - written);
            bytes[..count].CopyTo(last.AsSpan(written));
            (written, Length) = (written + count, Length + count);
        }
    }

    public void Read(Span<byte> bytes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bytes.Length, Length);
        for (int count; !bytes.IsEmpty; bytes = bytes[count..])
        {
            count = Math.Min(bytes.Length, pages.Peek().Length - read);
            pages.Peek().AsSpan(read, count).CopyTo(bytes);
            (read, Length) = (read + count, Length - count);
            if (read < pages.Peek().Length && Length > 0)
                continue;
            ArrayPool<byte>.Shared.Return(pages.Dequeue());
            (read, written) = (0, Length == 0 ? last.Length : written);
        }
    }

    public void WriteNumber(int number) => Write(MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in number)));

    public int ReadNumber()
    {
        int number = 0;
        Read(MemoryMarshal.AsBytes(new Span<int>(ref number)));
        return number;
    }

    public void WriteText(string text)
    {
        WriteNumber(text.Length);
        Write(MemoryMarshal.AsBytes(text.AsSpan()));
    }

    public string ReadText() => string.Create(ReadNumber(), this, (text, parcel) => parcel.Read(MemoryMarshal.AsBytes(text)));
}
