namespace Gf.Typed.IO;

/// <summary>Reads a virtual dataset, whose elements are selected from other datasets of the same file or of files beside it.</summary>
internal static class Hdf5VirtualStorage
{
    private const string SameFile = ".";

    /// <param name="dataset">The virtual dataset.</param>
    /// <param name="layout">Its layout.</param>
    /// <param name="offset">The first of its bytes that is wanted.</param>
    /// <param name="length">How many are wanted.</param>
    public static Hdf5Located Locate(Hdf5Dataset dataset, Hdf5Layout.Virtual layout, long offset, long length)
    {
        if (dataset.Type.StringForm == Hdf5StringForm.InGlobalHeap)
            throw new NotSupportedException("a virtual dataset of strings of variable length is not supported");
        List<Mapping> mappings = Mappings(dataset.File.GlobalHeap.Object(layout.Collection, layout.Index));
        Dictionary<(string File, string Path), Source> sources = mappings
            .Select(mapping => (mapping.File, mapping.Path))
            .Distinct()
            .ToDictionary(name => name, name => Read(dataset, name.File, name.Path));

        double stored = sources.Values.Sum(source => (double)source.Bytes.Length);
        double copied = mappings.Sum(mapping => mapping.To.Count(dataset.Space.Shape)) * dataset.Type.Size;
        return new(stored, Math.Max(length, copied), buffer =>
        {
            buffer.Fill(dataset.FillValue);
            foreach (Mapping mapping in mappings)
            {
                Source source = sources[(mapping.File, mapping.Path)];
                byte[] values = Gathered(source, mapping.From, dataset.Type.Size);
                Spread(values, mapping.To.Runs(dataset.Space.Shape), dataset.Type.Size, buffer, offset);
            }
        });
    }

    private static List<Mapping> Mappings(byte[] list)
    {
        // Version 1, of HDF5 2, can name an earlier mapping in place of a file or a path.
        const int EarlierFile = 1,
            EarlierPath = 2,
            InSameFile = 4;
        if (list.Length < 4 || PureHdfInternals.Checksum(list.AsSpan(..^4)) != BitConverter.ToUInt32(list.AsSpan(^4)))
            throw new InvalidDataException("the list of the sources has the wrong checksum");
        var fields = new Hdf5Fields(list);
        int version = fields.Byte();
        if (version > 1)
            throw new NotSupportedException($"version {version} of a virtual dataset is not supported");

        List<Mapping> mappings = [];
        Mapping Earlier() => mappings[checked((int)fields.Long())];

        // A percent sign in a name is doubled.
        string Name() => fields.Name().Replace("%%", "%", StringComparison.Ordinal);
        for (long left = fields.Long(); left > 0; left--)
        {
            int flags = version == 0 ? 0 : fields.Byte();
            string file =
                (flags & InSameFile) != 0 ? SameFile
                : (flags & EarlierFile) != 0 ? Earlier().File
                : Name();
            string path = (flags & EarlierPath) != 0 ? Earlier().Path : Name();
            mappings.Add(new(file, path, From: Hdf5Selection.Decoded(fields), To: Hdf5Selection.Decoded(fields)));
        }
        return mappings;
    }

    private static Source Read(Hdf5Dataset dataset, string file, string path)
    {
        Source In(Hdf5Node root)
        {
            string name = $"its source {path}" + (file == SameFile ? "" : $" in '{file}'");
            if (root.At(path) is not { IsDataset: true, Dataset: var source })
                throw new NotSupportedException($"the dataset is virtual, and {name} is missing");
            if (source.Layout is Hdf5Layout.Virtual || source.Type != dataset.Type)
                throw new NotSupportedException($"the dataset is virtual, and {name} is virtual too or of another type");
            return new(source.Space.Shape, source.StoredBytes());
        }
        return file == SameFile
            ? In(Hdf5Node.RootOf(dataset.File))
            : Hdf5Node.Open(dataset.File.Neighbour(file), dataset.File.Allowance, In);
    }

    private static byte[] Gathered(Source source, Hdf5Selection selection, int size)
    {
        List<(long First, long Count)> runs = selection.Runs(source.Shape);
        long length = runs.Sum(run => run.Count) * size;
        if (length > source.Bytes.Length)
            throw new InvalidDataException("the boxes of a selection overlap");
        byte[] values = new byte[length];
        long filled = 0;
        foreach ((long first, long count) in runs)
        {
            Array.Copy(source.Bytes, first * size, values, filled, count * size);
            filled += count * size;
        }
        return values;
    }

    /// <summary>
    /// Puts values at the runs of the dataset, as far as those lie in a buffer that starts <paramref name="offset"/> bytes into it.
    /// </summary>
    private static void Spread(ReadOnlySpan<byte> values, List<(long First, long Count)> runs, int size, Hdf5Buffer buffer, long offset)
    {
        if (runs.Sum(run => run.Count) * size != values.Length)
            throw new InvalidDataException("a source has another number of elements than its place in the virtual dataset");
        foreach ((long first, long count) in runs)
        {
            long place = first * size - offset;
            long from = Math.Max(place, 0);
            long to = Math.Min(place + count * size, buffer.Length);
            if (from < to)
                values[(int)(from - place)..(int)(to - place)].CopyTo(buffer.Slice(from, (int)(to - from)));
            values = values[(int)(count * size)..];
        }
    }

    private sealed record Mapping(string File, string Path, Hdf5Selection From, Hdf5Selection To);

    private sealed record Source(long[] Shape, byte[] Bytes);
}
