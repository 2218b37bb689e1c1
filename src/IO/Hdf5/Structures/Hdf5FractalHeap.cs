using System.Numerics;

namespace Gf.Typed.IO;

/// <summary>
/// A fractal heap, which holds the links of a large group, many attributes, or shared messages. Its blocks form a table whose first two
/// rows have blocks of one size, and each later row blocks of twice the size before. A block above a certain size is such a table again.
/// </summary>
internal sealed class Hdf5FractalHeap
{
    private const int HeaderLength = 142;

    /// <summary>The signature, the version and the address of the heap, in front of every block.</summary>
    private const int BlockPrefix = 13;

    private readonly Hdf5Bytes file;
    private readonly Dictionary<long, byte[]> blocks = [];
    private readonly bool blocksHaveChecksums;
    private readonly long hugeObjects;
    private readonly int columns;
    private readonly long smallestBlock;
    private readonly long largestDirectBlock;
    private readonly int offsetWidth;
    private readonly int lengthWidth;
    private readonly long root;
    private readonly int rootRows;

    public Hdf5FractalHeap(Hdf5Bytes file, long address)
    {
        this.file = file;
        if (BitConverter.ToUInt16(file.Read(address + 7, 2)) != 0)
            throw new NotSupportedException("a compressed heap of links is not supported");
        Hdf5Fields header = file.Checked(address, HeaderLength, "FRHP"u8).Skip(5);
        blocksHaveChecksums = (header.Byte() & 2) != 0;
        long largestManaged = header.Number(4);
        hugeObjects = header.Skip(8).Long();

        // Ten numbers about the use of space come between.
        columns = header.Skip(80).Short();
        smallestBlock = header.Long();
        largestDirectBlock = header.Long();
        offsetWidth = (header.Short() + 7) / 8;
        root = header.Skip(2).Long();
        rootRows = header.Short();
        if (!BitOperations.IsPow2(columns) || !BitOperations.IsPow2(smallestBlock) || largestDirectBlock < smallestBlock)
            throw new InvalidDataException("a heap has impossible sizes");
        lengthWidth = Math.Min((BitOperations.Log2((ulong)largestDirectBlock) + 7) / 8, Hdf5Fields.WidthFor(largestManaged));
    }

    /// <summary>The object with an identifier, as an index stores it.</summary>
    public byte[] Object(byte[] identifier)
    {
        var fields = new Hdf5Fields(identifier);
        int first = fields.Byte();
        return (first >> 4) switch
        {
            0 => Managed(offset: fields.Number(offsetWidth), length: fields.Number(lengthWidth)),
            1 => Huge(key: fields.Number(Math.Min(8, fields.Remaining))),

            // A tiny object lies in its identifier.
            2 => fields.Bytes((first & 15) + 1),
            _ => throw new InvalidDataException("an object of a heap is of no known kind"),
        };
    }

    private byte[] Huge(long key)
    {
        // A record holds the address, the length and the key.
        byte[] record =
            Hdf5BTree2.Records(file, hugeObjects).Find(record => BitConverter.ToInt64(record, 16) == key)
            ?? throw new InvalidDataException("a heap has lost an object");
        return file.Read(BitConverter.ToInt64(record), BitConverter.ToInt64(record, 8));
    }

    private byte[] Managed(long offset, long length)
    {
        long address = root;
        long size = smallestBlock;
        for (int rows = rootRows; rows > 0;)
        {
            int row = 0;
            for (size = smallestBlock; offset >= checked(columns * size); row++)
            {
                offset -= columns * size;
                size = row == 0 ? size : 2 * size;
            }
            int column = (int)(offset / size);
            offset %= size;
            address = Children(address, rows).Skip(8L * (row * columns + column)).Long();
            rows = size <= largestDirectBlock ? 0 : BitOperations.Log2((ulong)(size / (columns * smallestBlock))) + 1;
            if (rows > row)
                throw new InvalidDataException("a heap runs in a circle");
        }
        return new Hdf5Fields(DirectBlock(address, size)).Skip(offset).Bytes(length);
    }

    /// <summary>The addresses in an indirect block, row by row.</summary>
    private Hdf5Fields Children(long address, int rows)
    {
        if (!blocks.TryGetValue(address, out byte[]? addresses))
        {
            long length = 8L * rows * columns;
            Hdf5Fields block = file.Checked(address, BlockPrefix + offsetWidth + length, "FHIB"u8);
            blocks[address] = addresses = block.Skip(block.Remaining - length).Bytes(length);
        }
        return new(addresses);
    }

    private byte[] DirectBlock(long address, long size)
    {
        if (blocks.TryGetValue(address, out byte[]? known))
            return known;
        byte[] block = file.Read(address, size);
        if (!block.AsSpan().StartsWith("FHDB"u8))
            throw new InvalidDataException("a block of a heap is missing");
        if (blocksHaveChecksums)
        {
            // The checksum lies inside the block, and counts as zero.
            Span<byte> place = block.AsSpan(BlockPrefix + offsetWidth, 4);
            uint stated = BitConverter.ToUInt32(place);
            place.Clear();
            if (PureHdfInternals.Checksum(block) != stated)
                throw new InvalidDataException("a block of a heap has the wrong checksum");
        }
        return blocks[address] = block;
    }
}
