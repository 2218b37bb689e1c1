using System.IO.Compression;

namespace Gf.Typed.IO;

/// <summary>NumPy's arrays as tables: one array of a .npy file, or those of a .npz file beside the array of their axis.</summary>
internal static class NumpyTables
{
    private const int MostArrays = 1000;

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>
    /// A row for each point, or a column for each if only the first row can be an axis; or a list of values or of matrices.
    /// </summary>
    public static NumberTable OfArray(NpyArray array)
    {
        if (array.Count == 0 || array.Shape.Length is 0 or > 3 || (array.Fields.Length > 1 && array.Shape.Length > 1))
            throw new FileProblem($"an array of shape ({string.Join(", ", array.Shape)}) is no table. It needs a row for each point.");
        if (array.Shape is not [var rows, var columns])
            return Joined([("", array, PointsOfMatrices(array) ?? 0)], lacksAxis: array.Fields.Length == 1);
        bool transposed = columns > rows && IsMonotonic([.. Enumerable.Range(0, columns).Select(j => First(array, 0, j))]);
        NumberTable table = Joined([("", array, transposed ? 1 : 0)], lacksAxis: false);
        return transposed ? table with { Notes = ["the rows of the array are the columns of the table"] } : table;
    }

    /// <summary>
    /// Arrays with one index that are as long as an axis make one table with it. Each array with more indices makes a table of its own,
    /// at the path of its name. Single numbers, such as beta, count as remarks in a header.
    /// </summary>
    public static List<NumberTable> OfArchive(ArraySegment<byte> bytes)
    {
        (List<(string Name, NpyArray Array)> arrays, List<string> unused) = Members(bytes);
        string[] remarks =
        [
            .. arrays
                .Where(one => one.Array is { Count: 1, Fields: [{ Parts: 1 }] })
                .Select(one => $"{one.Name} = {one.Array.CellsAt(new int[one.Array.Shape.Length]).First()}"),
        ];
        arrays.RemoveAll(one => one.Array.Count == 1);
        (string Name, NpyArray Array)[] lists = [.. arrays.Where(one => one.Array is { Shape: [> 1], Fields: [_] })],
            axes = [.. lists.Where(one => ColumnName.Of(one.Name) is { IsAxis: true } && Rises(one.Array))];
        if (axes.Length == 0)
            axes = [.. lists.Take(1).Where(one => lists.Length + arrays.Count > 2 && Rises(one.Array))];

        List<NumberTable> tables = [];
        HashSet<string> used = [];
        foreach (
            (string Name, NpyArray Array) axis in axes.OrderBy(one => ColumnName.Of(one.Name).Counts).DistinctBy(one => one.Array.Count)
        )
        {
            (string Name, NpyArray Array)[] beside = [.. lists.Except(axes).Where(one => one.Array.Count == axis.Array.Count)];
            List<(string Name, NpyArray Array, int Along)[]> groups =
                beside.Length > 0
                    ?
                    [
                        [.. beside.Select(one => (one.Name, one.Array, 0))],
                    ]
                    : [];
            foreach ((string name, NpyArray array) in arrays.Where(one => one.Array is { Shape.Length: 2 or 3, Fields: [_] }))
                if (AxisOfLength(array, axis.Array.Shape[0]) is { } along && !used.Contains(name))
                    groups.Add([(name, array, along)]);
            foreach ((string Name, NpyArray Array, int Along)[] group in groups)
            {
                tables.Add(Joined([(axis.Name, axis.Array, 0), .. group], lacksAxis: false) with { Path = "/" + group[0].Name });
                used.UnionWith([axis.Name, .. group.Select(one => one.Name)]);
            }
        }
        if (tables.Count == 0)
        {
            (string Name, NpyArray Array)[] whole =
            [
                .. arrays.Where(one => arrays.Count == 1 || one.Array.Shape.Length == 2 || one.Array.Fields.Length > 1),
            ];
            tables.AddRange(whole.Select(one => OfArray(one.Array) with { Path = "/" + one.Name }));
            used.UnionWith(whole.Select(one => one.Name));
        }

        unused.AddRange(arrays.Select(one => one.Name).Except(used));
        if (tables.Count == 0)
            throw new FileProblem(
                $"no array is a table, or stands beside a rising axis such as w or tau. There are: {Selection.Listed([.. unused])}."
            );
        string[] notes = unused.Count > 0 ? [$"the arrays {Selection.Listed([.. unused])} are not used"] : [];
        return tables.ConvertAll(table =>
            table with
            {
                Comments = [.. remarks],
                Notes = [.. table.Notes, .. notes],
                Path = tables.Count == 1 ? "/G" : table.Path,
            }
        );
    }

    /// <summary>The arrays of numbers, and the names of all other members.</summary>
    private static (List<(string, NpyArray)> Arrays, List<string> Others) Members(ArraySegment<byte> bytes)
    {
        List<(string, NpyArray)> arrays = [];
        List<string> others = [];
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), ZipArchiveMode.Read);
            if (zip.Entries.Count > MostArrays)
                throw new FileProblem($"an archive of NumPy can have up to {MostArrays} arrays.");
            if (!zip.Entries.Any(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal)))
                throw new FileProblem("this is a zip file without NumPy arrays, such as a spreadsheet. Unpack it, or save it as CSV.");
            if (zip.Entries.Sum(entry => (double)entry.Length) > FileBytes.LargestUnpacked || zip.Entries.Any(entry => entry.Length < 0))
                throw FileBytes.UnpacksTooLarge();
            foreach (ZipArchiveEntry entry in zip.Entries)
            {
                string name = Path.GetFileNameWithoutExtension(entry.FullName);
                try
                {
                    arrays.Add((name, NpyArray.Parse(Content(entry), $"the array '{name}'")));
                }
                catch (NpyArray.NotNumbers) when (zip.Entries.Count > 1)
                {
                    others.Add(name);
                }
            }
        }
        catch (Exception damage) when (damage is InvalidDataException or NotSupportedException or ArgumentException)
        {
            throw new FileProblem("the zip data are damaged or truncated.");
        }
        return arrays.Sum(one => one.Item2.Count) > NpyArray.MostNumbers
            ? throw new FileProblem($"the arrays can have up to {NpyArray.MostNumbers} numbers in all. Use an HDF5 archive.")
            : (arrays, others);
    }

    /// <summary>ZipArchive does not test the checksum of what it reads.</summary>
    private static ArraySegment<byte> Content(ZipArchiveEntry entry)
    {
        using Stream stream = entry.Open();
        return FileBytes.UpTo(stream, (int)entry.Length) is { } content && System.IO.Hashing.Crc32.HashToUInt32(content) == entry.Crc32
            ? content
            : throw new InvalidDataException();
    }

    /// <summary>The index that runs over the points in an array of square matrices, which is the first or the last.</summary>
    private static int? PointsOfMatrices(NpyArray array) =>
        array.Shape switch
        {
            [_, var rows, var columns] when rows == columns => 0,
            [var rows, var columns, _] when rows == columns => 2,
            [_, _, _] => throw new FileProblem($"an array of shape ({string.Join(", ", array.Shape)}) is no list of square matrices."),
            _ => null,
        };

    private static int? AxisOfLength(NpyArray array, int length) =>
        array.Shape switch
        {
            [var points, _] when points == length && array.Count > 0 => 0,
            [_, var points] when points == length && array.Count > 0 => 1,
            [var points, > 0 and var rows, var columns] when points == length && rows == columns => 0,
            [> 0 and var rows, var columns, var points] when points == length && rows == columns => 2,
            _ => null,
        };

    /// <summary>A real number, or of a complex one the sum of its parts, which rises if the one part that changes does.</summary>
    private static double First(NpyArray array, params int[] indices) =>
        array.CellsAt(indices).Sum(cell => Cells.Number(cell) ?? double.NaN);

    private static bool Rises(NpyArray list) => IsMonotonic([.. Enumerable.Range(0, list.Shape[0]).Select(i => First(list, i))]);

    private static bool IsMonotonic(double[] x) => x.Zip(x.Skip(1), (a, b) => Math.Sign(b.CompareTo(a))).Distinct().ToArray() is [not 0];

    /// <summary>Arrays side by side. Each has its points along one index, and a cell for every value of its other indices.</summary>
    private static NumberTable Joined((string Name, NpyArray Array, int Along)[] arrays, bool lacksAxis)
    {
        static int[] Others(NpyArray array, int along) => [.. array.Shape.Where((_, axis) => axis != along)];
        static IEnumerable<int[]> Items(NpyArray array, int along, int point) =>
            Others(array, along)
                .Aggregate(
                    (IEnumerable<int[]>)
                        [
                            [],
                        ],
                    (items, length) => items.SelectMany(item => Enumerable.Range(0, length).Select(int[] (i) => [.. item, i]))
                )
                .Select(int[] (item) => [.. item[..along], point, .. item[along..]]);

        List<string> names = [];
        HashSet<int> imaginaryParts = [];
        int width = 0;
        foreach ((string name, NpyArray array, int along) in arrays)
        {
            foreach (NpyField field in Items(array, along, 0).SelectMany(_ => array.Fields))
            {
                // The name of a list of matrices tells that all its columns are values, and that of a table tells nothing.
                names.Add(
                    field.Name != ""
                        ? field.Name
                        : array.Shape.Length switch
                        {
                            1 => name,
                            3 => "value",
                            _ => "",
                        }
                );
                width += field.Parts;
                if (field.Parts == 2)
                    imaginaryParts.Add(width - 1);
            }
        }

        (_, NpyArray last, int lastAlong) = arrays[^1];
        IEnumerable<NumberRow> rows = Enumerable
            .Range(0, last.Shape[lastAlong])
            .Select(point =>
                NumberRow.Of(point + 1, [.. arrays.SelectMany(one => Items(one.Array, one.Along, point).SelectMany(one.Array.CellsAt))])
            );
        return new([.. rows], [])
        {
            GivenNames = [.. names],
            ImaginaryParts = imaginaryParts,
            LacksAxis = lacksAxis,
            Shape = last.Shape.Length == 3 ? Others(last, lastAlong)[0] : null,
            IsText = false,
        };
    }
}
