namespace Gf.Typed.IO;

/// <summary>
/// The entries of a data block of a fixed or an extensible array. A long block is cut into pages, each with its checksum.
/// </summary>
internal sealed class Hdf5ArrayPages
{
    private readonly Hdf5Bytes file;
    private readonly long perPage;

    public Hdf5ArrayPages(Hdf5Bytes file, int entrySize, int pageBits)
    {
        if (entrySize < 8 || pageBits > 31)
            throw new InvalidDataException("an index of chunks has impossible sizes");
        this.file = file;
        EntrySize = entrySize;
        perPage = 1L << pageBits;
    }

    public int EntrySize { get; }

    /// <summary>The pages of a block of so many entries, or 0 if the block holds them itself.</summary>
    public long PagesFor(long entries) => entries > perPage ? (entries - 1) / perPage + 1 : 0;

    /// <summary>The next entries of a record, numbered from <paramref name="first"/>.</summary>
    public IEnumerable<(long Number, byte[] Entry)> InRecord(Hdf5Fields record, long first, long count) =>
        record.Bytes(checked(count * EntrySize)).Chunk(EntrySize).Select((entry, i) => (first + i, entry));

    /// <summary>The entries in the pages that were written.</summary>
    /// <param name="address">The address of the first page.</param>
    /// <param name="first">The number of the first entry.</param>
    /// <param name="count">The entries of the block.</param>
    /// <param name="written">A bit for each page, from the highest bit of each byte.</param>
    /// <param name="firstBit">The bit of the first page.</param>
    public IEnumerable<(long Number, byte[] Entry)> InPages(long address, long first, long count, byte[] written, long firstBit)
    {
        for (long page = 0; page < PagesFor(count); page++)
        {
            long bit = firstBit + page;
            if ((written[bit / 8] & (0x80 >> (int)(bit % 8))) == 0)
                continue;
            long inPage = Math.Min(perPage, count - page * perPage);
            Hdf5Fields record = file.Checked(address + page * (perPage * EntrySize + 4), inPage * EntrySize, signature: []);
            foreach ((long Number, byte[] Entry) entry in InRecord(record, first + page * perPage, inPage))
                yield return entry;
        }
    }
}
