using System.Numerics;

namespace Gf.Typed.IO;

/// <summary>
/// An extensible array, which indexes the chunks of a dataset with one unlimited axis. Its index block holds the first entries. The
/// others lie in levels of data blocks, where from level to level the length of the blocks and their number double in turn. The index
/// block lists the data blocks of the first levels itself, and names a super block for each later level.
/// </summary>
internal sealed class Hdf5ExtensibleArray
{
    private const int HeaderLength = 68;

    /// <summary>The signature, the version, the client and the address of the header, in front of every block.</summary>
    private const int BlockPrefix = 14;

    private readonly Hdf5Bytes file;
    private readonly HashSet<long> visited = [];
    private readonly Hdf5ArrayPages pages;
    private readonly int inIndexBlock;
    private readonly int smallestBlock;
    private readonly int levels;
    private readonly int directLevels;
    private readonly long indexBlock;

    /// <summary>A super block or a data block states the number of its first entry in so many bytes.</summary>
    private readonly int numberWidth;

    private Hdf5ExtensibleArray(Hdf5Bytes file, long address)
    {
        this.file = file;
        Hdf5Fields header = file.Checked(address, HeaderLength, "EAHD"u8).Skip(2);
        int entrySize = header.Byte();
        int numberBits = header.Byte();
        inIndexBlock = header.Byte();
        smallestBlock = header.Byte();
        int fewestInSuperBlock = header.Byte();
        pages = new(file, entrySize, pageBits: header.Byte());

        // Six numbers about the use of the array come between.
        indexBlock = header.Skip(48).Long();
        numberWidth = (numberBits + 7) / 8;
        levels = 1 + numberBits - BitOperations.Log2((uint)smallestBlock);
        directLevels = 2 * BitOperations.Log2((uint)fewestInSuperBlock);
        if (!BitOperations.IsPow2(smallestBlock) || !BitOperations.IsPow2(fewestInSuperBlock) || numberBits > 60 || levels < directLevels)
            throw new InvalidDataException("an index of chunks has impossible sizes");
    }

    /// <summary>The entries that are stored, each with its number.</summary>
    public static IEnumerable<(long Number, byte[] Entry)> Entries(Hdf5Bytes file, long address) =>
        new Hdf5ExtensibleArray(file, address).All();

    private static long BlocksOf(int level) => 1L << (level / 2);

    private long BlockLengthOf(int level) => (long)smallestBlock << ((level + 1) / 2);

    private List<(long Number, byte[] Entry)> All()
    {
        if (indexBlock == Hdf5Bytes.Undefined)
            return [];
        long addresses = Enumerable.Range(0, directLevels).Sum(BlocksOf) + levels - directLevels;
        Hdf5Fields index = Block(indexBlock, "EAIB"u8, inIndexBlock * pages.EntrySize + 8 * addresses);
        List<(long Number, byte[] Entry)> entries = [.. pages.InRecord(index, first: 0, inIndexBlock)];
        long first = inIndexBlock;
        for (int level = 0; level < levels; level++)
        {
            bool isDirect = level < directLevels;
            entries.AddRange(isDirect ? InDataBlocks(index, level, first, written: []) : InSuperBlock(index.Long(), level, first));
            first += BlocksOf(level) * BlockLengthOf(level);
        }
        return entries;
    }

    private List<(long Number, byte[] Entry)> InSuperBlock(long address, int level, long first)
    {
        if (address == Hdf5Bytes.Undefined)
            return [];
        long bitmapLength = BlocksOf(level) * ((pages.PagesFor(BlockLengthOf(level)) + 7) / 8);
        Hdf5Fields block = Block(address, "EASB"u8, numberWidth + bitmapLength + 8 * BlocksOf(level)).Skip(numberWidth);
        byte[] written = block.Bytes(bitmapLength);
        return InDataBlocks(block, level, first, written);
    }

    /// <param name="addresses">A record whose next fields are the addresses of the data blocks of the level.</param>
    /// <param name="level">The level.</param>
    /// <param name="first">The number of the first entry of the level.</param>
    /// <param name="written">A bit for each page of the level.</param>
    private List<(long Number, byte[] Entry)> InDataBlocks(Hdf5Fields addresses, int level, long first, byte[] written)
    {
        long length = BlockLengthOf(level);
        long pageCount = pages.PagesFor(length);
        List<(long Number, byte[] Entry)> entries = [];
        for (long i = 0; i < BlocksOf(level); i++)
        {
            long address = addresses.Long();
            if (address == Hdf5Bytes.Undefined)
                continue;
            Hdf5Fields block = Block(address, "EADB"u8, numberWidth + (pageCount > 0 ? 0 : length * pages.EntrySize)).Skip(numberWidth);
            entries.AddRange(
                pageCount > 0
                    ? pages.InPages(address + BlockPrefix + numberWidth + 4, first + i * length, length, written, firstBit: i * pageCount)
                    : pages.InRecord(block, first + i * length, length)
            );
        }
        return entries;
    }

    /// <summary>The fields of a block after its prefix.</summary>
    private Hdf5Fields Block(long address, ReadOnlySpan<byte> signature, long length) =>
        visited.Add(address)
            ? file.Checked(address, BlockPrefix + length, signature).Skip(BlockPrefix - signature.Length)
            : throw new InvalidDataException("an index of chunks names one block twice");
}
