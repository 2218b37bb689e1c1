using System.IO.Compression;
using Member = (string Name, Gf.Typed.IO.NpyArray Array);

namespace Gf.Typed.IO;

/// <summary>
/// The tables in a .npz file of NumPy. The lists that are as long as an axis make one table with it. Each array with more indices makes a
/// table of its own with that axis and with its error bars. Single numbers, such as beta, count as remarks in a header.
/// </summary>
internal static class NpzFile
{
    private const int MostArrays = 1000;

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>The tables; if there are several, each at the path of its first array of values.</summary>
    public static List<NumberTable> Tables(ArraySegment<byte> bytes)
    {
        (List<Member> arrays, List<string> unused) = Members(bytes);
        static string Remark(Member number) => $"{number.Name} = {number.Array.CellsAt(new int[number.Array.Shape.Length]).First()}";
        string[] remarks = [.. arrays.Where(one => one.Array is { Count: 1, Fields: [{ Parts: 1 }] }).Select(Remark)];
        arrays.RemoveAll(one => one.Array.Count == 1);

        HashSet<string> used = [];
        List<NumberTable> tables = [.. Axes(arrays).SelectMany(axis => TablesOn(axis, arrays, used))];
        if (tables.Count == 0)
        {
            Member[] whole = [.. arrays.Where(one => arrays.Count == 1 || one.Array.Shape.Length == 2 || one.Array.Fields.Length > 1)];
            tables.AddRange(whole.Select(one => NumpyTables.OfArray(one.Array) with { Path = "/" + one.Name }));
            used.UnionWith(whole.Select(one => one.Name));
        }

        string rest = Selection.Listed([.. unused, .. arrays.Select(one => one.Name).Except(used)]);
        if (tables.Count == 0)
            throw new FileProblem($"no array is a table, or stands beside a rising axis such as w or tau. There are: {rest}.");
        string[] notes = rest == "" ? [] : [$"the arrays {rest} are not used"];
        return tables.ConvertAll(table =>
            table with
            {
                Comments = [.. remarks],
                Notes = [.. table.Notes, .. notes],
                Path = tables.Count == 1 ? "/G" : table.Path,
            }
        );
    }

    private static bool IsList(Member member) => member.Array is { Shape: [> 1], Fields: [_] };

    private static bool IsNamedAxis(Member member) =>
        IsList(member) && ColumnName.Of(member.Name).IsAxis && NumpyTables.IsMonotonic(member.Array);

    private static bool IsErrors(Member member) =>
        ColumnName.Of(member.Name).Kind is NameKind.Error or NameKind.RealError or NameKind.ImaginaryError && member.Name != "sigma";

    /// <summary>One axis for each length: a list with the name of one, or without any such the first list.</summary>
    private static IEnumerable<Member> Axes(List<Member> arrays)
    {
        Member[] named = [.. arrays.Where(IsNamedAxis).OrderBy(one => ColumnName.Of(one.Name).Counts).DistinctBy(one => one.Array.Count)];
        return named.Length > 0 ? named : arrays.Where(IsList).Take(1).Where(one => arrays.Count > 1 && NumpyTables.IsMonotonic(one.Array));
    }

    /// <summary>The tables on one axis. The names of their arrays are added to those that are used.</summary>
    private static List<NumberTable> TablesOn(Member axis, List<Member> arrays, HashSet<string> used)
    {
        List<NumberTable> tables = [];
        void Add(Member[] members, IEnumerable<NpyColumns> columns)
        {
            tables.Add(
                NumpyTables.Joined([new(axis.Name, axis.Array, 0), .. columns], lacksAxis: false) with
                {
                    Path = "/" + members[0].Name,
                }
            );
            used.UnionWith([axis.Name, .. members.Select(one => one.Name)]);
        }

        int length = axis.Array.Shape[0];
        Member[] lists = [.. arrays.Where(one => IsList(one) && one.Array.Count == length && one != axis && !IsNamedAxis(one))];
        if (lists.Length > 0)
            Add(lists, lists.Select(one => new NpyColumns(one.Name, one.Array, 0)));

        Member[] larger = [.. arrays.Where(one => one.Array is { Shape.Length: 2 or 3, Fields: [_] } && !used.Contains(one.Name))];
        foreach (Member values in larger.Where(one => !IsErrors(one)))
        {
            if (AxisOfLength(values.Array, length) is not { } along)
                continue;

            // The columns of a plain table can be anything. Those of matrices, or beside their error bars, are values.
            if (ErrorsOf(values, larger) is not { } errors)
                Add([values], [new(values.Array.Shape.Length == 3 ? "value" : "", values.Array, along)]);
            else
                Add(
                    [values, errors],
                    [new("value", values.Array, along), new(errors.Array.Fields[0].Parts == 2 ? "error" : "re_error", errors.Array, along)]
                );
        }
        return tables;
    }

    /// <summary>
    /// The only error bars of the shape of some values: if there is a choice on either side, those that start with their name.
    /// </summary>
    private static Member? ErrorsOf(Member values, Member[] arrays)
    {
        Member[] alike = Array.FindAll(arrays, one => one.Array.Shape.SequenceEqual(values.Array.Shape));
        string stem = values.Name.Split('_')[0];
        Member[] errors = [.. alike.Where(one => IsErrors(one) && (alike.Length == 2 || one.Name.Split('_').Contains(stem)))];
        return errors is [var only] ? only : null;
    }

    private static int? AxisOfLength(NpyArray array, int length) =>
        array.Shape switch
        {
            [var points, _] when points == length && array.Count > 0 => 0,
            [_, var points] when points == length && array.Count > 0 => 1,
            [var points, > 0 and var rows, var columns] when points == length && rows == columns => 0,
            [> 0 and var rows, var columns, var points] when points == length && rows == columns => 2,
            _ => null,
        };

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
}
