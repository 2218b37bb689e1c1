namespace Gf.Typed.IO;

/// <summary>The elements that a mapping of a virtual dataset selects: all, none, a regular hyperslab, or several boxes.</summary>
internal sealed class Hdf5Selection
{
    /// <summary>Each selected element can be a run of its own, and the runs are held in memory.</summary>
    private const int MostRuns = 1 << 24;

    /// <summary>Hyperslabs that do not overlap, each with a pattern for each axis. Null selects all.</summary>
    private readonly Pattern[][]? slabs;

    private Hdf5Selection(Pattern[][]? slabs) => this.slabs = slabs;

    public static Hdf5Selection Decoded(Hdf5Fields fields)
    {
        const int None = 0,
            Hyperslabs = 2,
            All = 3;
        long kind = fields.Number(4);
        long version = fields.Number(4);
        if (kind is None or All)
        {
            fields.Skip(8);
            return new(kind == All ? null : []);
        }
        if (kind != Hyperslabs || version is < 1 or > 3)
            throw new NotSupportedException("a virtual dataset that selects single points is not supported");

        bool isRegular = version > 1 && (fields.Byte() & 1) != 0;
        int width = version switch
        {
            1 => 4,
            2 => 8,
            _ => fields.Byte(),
        };

        // The older versions have reserved bytes, and state their own length.
        fields.Skip(version == 1 ? 8 : version == 2 ? 4 : 0);
        long axes = fields.Number(4);
        if (axes is < 1 or > Hdf5Space.MostAxes || width is not (2 or 4 or 8))
            throw new InvalidDataException("a selection has impossible sizes");
        return new(isRegular ? [Regular(fields, (int)axes, width)] : Boxes(fields, (int)axes, width));
    }

    /// <summary>The number of selected elements of a dataset.</summary>
    public double Count(long[] shape) =>
        slabs?.Sum(slab => slab.Aggregate(1.0, (count, pattern) => count * pattern.Count * pattern.Block)) ?? Hdf5Space.Product(shape);

    /// <summary>The selected elements of a dataset as runs of its flat index, in rising order.</summary>
    public List<(long First, long Count)> Runs(long[] shape)
    {
        if (slabs is null)
            return [(0, (long)Hdf5Space.Product(shape))];
        if (slabs.Any(slab => slab.Length != shape.Length || slab.Where((pattern, axis) => !pattern.Fits(shape[axis])).Any()))
            throw new InvalidDataException("a selection reaches past its dataset");

        // From the last axis that is not taken whole, a block is one run.
        int RunAxis(Pattern[] slab) => Enumerable.Range(0, shape.Length).LastOrDefault(axis => slab[axis].Block != shape[axis]);
        double RunCount(Pattern[] slab) =>
            slab[RunAxis(slab)].Count * Hdf5Space.Product(slab.Take(RunAxis(slab)).Select(pattern => pattern.Count * pattern.Block));
        if (slabs.Sum(RunCount) > MostRuns)
            throw new NotSupportedException($"a virtual dataset that selects more than {MostRuns} separate pieces is not supported");

        long[] strides = Hdf5Space.Strides(shape, 1);
        List<(long First, long Count)> runs = [];
        void Add(Pattern[] slab, int runAxis, int axis, long offset)
        {
            (long start, long stride, long count, long block) = slab[axis];
            for (long i = 0; i < count; i++)
            {
                long first = offset + (start + i * stride) * strides[axis];
                if (axis == runAxis)
                    runs.Add((first, block * strides[axis]));
                else
                    for (long j = 0; j < block; j++)
                        Add(slab, runAxis, axis + 1, first + j * strides[axis]);
            }
        }
        foreach (Pattern[] slab in slabs)
            Add(slab, RunAxis(slab), axis: 0, offset: 0);
        runs.Sort();
        return runs;
    }

    private static Pattern[] Regular(Hdf5Fields fields, int axes, int width)
    {
        long unlimited = width == 8 ? -1 : (1L << (8 * width)) - 1;
        long[] numbers = fields.Numbers(4 * axes, width);
        if (numbers.Contains(unlimited))
            throw new NotSupportedException("a virtual dataset with an unlimited selection is not supported");
        return [.. numbers.Chunk(4).Select(four => new Pattern(four[0], four[1], four[2], four[3]).Joined())];
    }

    private static Pattern[][] Boxes(Hdf5Fields fields, int axes, int width)
    {
        List<Pattern[]> boxes = [];
        for (long left = fields.Number(width); left > 0; left--)
        {
            long[] first = fields.Numbers(axes, width);
            long[] last = fields.Numbers(axes, width);
            boxes.Add([.. first.Zip(last, (from, to) => new Pattern(from, Stride: 1, Count: 1, Block: to - from + 1))]);
        }
        return [.. boxes];
    }

    /// <summary>
    /// Along one axis, <paramref name="Count"/> blocks of <paramref name="Block"/> elements whose starts are a stride apart.
    /// </summary>
    private readonly record struct Pattern(long Start, long Stride, long Count, long Block)
    {
        public bool Fits(long length) =>
            Start >= 0 && Count > 0 && Block > 0 && (Count == 1 || Stride >= Block) && Start + (Count - 1.0) * Stride + Block <= length;

        /// <summary>Blocks that touch are one block.</summary>
        public Pattern Joined() => Stride == Block ? new(Start, 1, 1, checked(Count * Block)) : this;
    }
}
