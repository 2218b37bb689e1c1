namespace Gf.Typed.IO;

/// <summary>A fixed array, which indexes the chunks of a dataset without an unlimited axis. It has one data block.</summary>
internal static class Hdf5FixedArray
{
    private const int HeaderLength = 24;

    /// <summary>The signature, the version, the client and the address of the header.</summary>
    private const int BlockPrefix = 14;

    /// <summary>The entries that are stored, each with its number.</summary>
    public static IEnumerable<(long Number, byte[] Entry)> Entries(Hdf5Bytes file, long address)
    {
        Hdf5Fields header = file.Checked(address, HeaderLength, "FAHD"u8).Skip(2);
        var pages = new Hdf5ArrayPages(file, entrySize: header.Byte(), pageBits: header.Byte());
        long count = header.Long();
        long block = header.Long();
        if (block == Hdf5Bytes.Undefined)
            return [];

        long bitmapLength = (pages.PagesFor(count) + 7) / 8;
        long length = BlockPrefix + (bitmapLength > 0 ? bitmapLength : checked(count * pages.EntrySize));
        Hdf5Fields record = file.Checked(block, length, "FADB"u8).Skip(BlockPrefix - 4);
        return bitmapLength > 0
            ? pages.InPages(block + length + 4, first: 0, count, written: record.Bytes(bitmapLength), firstBit: 0)
            : pages.InRecord(record, first: 0, count);
    }
}
