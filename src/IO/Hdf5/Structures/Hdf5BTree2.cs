namespace Gf.Typed.IO;

/// <summary>
/// A B-tree of version 2, which indexes large groups, attributes, and the chunks of a dataset with several unlimited axes.
/// </summary>
internal sealed class Hdf5BTree2
{
    private const int HeaderLength = 34;

    /// <summary>The signature, the version and the type in front of a node, and the checksum behind it.</summary>
    private const int NodePrefix = 6,
        NodeOverhead = NodePrefix + 4;

    private readonly Hdf5Bytes file;
    private readonly int recordSize;
    private readonly HashSet<long> visited = [];
    private readonly List<byte[]> records = [];

    /// <summary>The width of the number of records in a child.</summary>
    private readonly int countWidth;

    /// <summary>By depth, the width of the number of records in a node and below it. A leaf needs none.</summary>
    private readonly int[] totalWidths;

    private Hdf5BTree2(Hdf5Bytes file, long nodeSize, int recordSize, int depth)
    {
        if (recordSize == 0 || nodeSize < NodeOverhead + recordSize || depth > 64)
            throw new InvalidDataException("a B-tree has impossible sizes");
        this.file = file;
        this.recordSize = recordSize;
        long mostInSubtree = (nodeSize - NodeOverhead) / recordSize;
        countWidth = Hdf5Fields.WidthFor(mostInSubtree);
        totalWidths = new int[depth + 1];
        for (int level = 1; level <= depth; level++)
        {
            long mostInNode = (nodeSize - NodeOverhead - PointerSize(level)) / (recordSize + PointerSize(level));
            mostInSubtree = (mostInNode + 1) * mostInSubtree + mostInNode;
            totalWidths[level] = Hdf5Fields.WidthFor(mostInSubtree);
        }
    }

    /// <summary>All records of the tree at an address, in order.</summary>
    public static List<byte[]> Records(Hdf5Bytes file, long address)
    {
        Hdf5Fields header = file.Checked(address, HeaderLength, "BTHD"u8).Skip(2);
        long nodeSize = header.Number(4);
        int recordSize = header.Short();
        int depth = header.Short();
        long root = header.Skip(2).Long();
        int inRoot = header.Short();
        long total = header.Long();

        var tree = new Hdf5BTree2(file, nodeSize, recordSize, depth);
        if (root != Hdf5Bytes.Undefined)
            tree.Collect(root, inRoot, depth);
        return tree.records.Count == total ? tree.records : throw new InvalidDataException("a B-tree has lost records");
    }

    private int PointerSize(int depth) => 8 + countWidth + totalWidths[depth - 1];

    private void Collect(long address, long count, int depth)
    {
        if (!visited.Add(address))
            throw new InvalidDataException("a B-tree runs in a circle");
        long pointerBytes = depth == 0 ? 0 : (count + 1) * PointerSize(depth);
        Hdf5Fields node = file.Checked(address, NodePrefix + count * recordSize + pointerBytes, depth == 0 ? "BTLF"u8 : "BTIN"u8).Skip(2);
        byte[][] own = [.. node.Bytes(count * recordSize).Chunk(recordSize)];
        if (depth == 0)
        {
            records.AddRange(own);
            return;
        }
        for (int i = 0; i <= count; i++)
        {
            long child = node.Long();
            long inChild = node.Number(countWidth);
            node.Skip(totalWidths[depth - 1]);
            Collect(child, inChild, depth - 1);
            if (i < count)
                records.Add(own[i]);
        }
    }
}
