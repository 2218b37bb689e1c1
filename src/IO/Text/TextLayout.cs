using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>
/// What the columns after the first mean: for each function and each of its elements, row after row, the value and then
/// its error bars. Our own files state this in their header.
/// </summary>
internal sealed partial record TextLayout(string Path, ImmutableArray<TextLayout.Entry> Entries)
{
    private const string Format = "gf-typed text", Version = "1";

    /// <summary>The layout and the mesh that our header states; null for anyone else's file.</summary>
    public static (TextLayout Layout, AxisHints Mesh)? Parse(NumberTable table, AxisHints hints)
    {
        ILookup<string, string> header = table.Comments.Select(comment => comment.Split('=', 2, StringSplitOptions.TrimEntries)).Where(pair => pair.Length == 2)
            .ToLookup(pair => pair[0], pair => pair[1]);
        if (header["format"].FirstOrDefault(format => format.StartsWith(Format, StringComparison.Ordinal)) is not { } stated) return null;
        if (stated != $"{Format} {Version}") throw new FileProblem($"the format is '{stated}', and this release reads version {Version}. Use a newer release.");

        static FileProblem Damaged(string key) => new($"the header line '{key} = ...' is missing or damaged.");
        double Positive(string key) => Cells.Number(header[key].FirstOrDefault() ?? "") is > 0 and < double.PositiveInfinity and var value ? value : throw Damaged(key);
        var mesh = new AxisHints { Axis = AxisHints.AxisOf(header["axis"].FirstOrDefault()) ?? throw Damaged("axis") };
        if (mesh.Axis is Axis.Matsubara or Axis.ImaginaryTime)
            mesh = mesh with { Beta = Positive("beta"), Statistic = header["statistic"].FirstOrDefault() switch { "fermion" => Statistic.Fermion, "boson" => Statistic.Boson, _ => throw Damaged("statistic") } };
        hints.Confirm(new(AxisHints.KindOf(mesh.Axis.Value), table.Rows.Count) { Beta = mesh.Beta, Statistic = mesh.Statistic }, "the header");
        if (Positive("points") is var points && points != table.Rows.Count)
            throw table.Rows[^1].Problem(Invariant($"the header announces {points} rows, and there are {table.Rows.Count}") + (points > table.Rows.Count ? ". The file looks truncated" : ""));

        var layout = new TextLayout(header["path"].FirstOrDefault("/G"), [.. header["function"].Select(text => Entry.Parse(text) ?? throw Damaged("function"))]);
        if (layout.Entries.Length > 1 && layout.Entries.Select(entry => entry.Block).OfType<string>().Distinct().Count() < layout.Entries.Length) throw Damaged("function");
        return 1 + layout.Entries.Sum(entry => entry.Width) is var width && width == table.Columns
            ? (layout, mesh)
            : throw table.Rows[0].Problem($"the header announces {width} columns, and there are {table.Columns}");
    }

    /// <summary>Checks that the functions fit one table, and returns what writes it. Numbers keep every bit, and have one length so that a cut shows.</summary>
    public static Action<Stream> Writer(StoredFunction[] functions, bool csv)
    {
        if (functions[0].Function.Mesh is not IAxis axis || functions.Any(stored => stored.Path != functions[0].Path || !stored.Function.Mesh.Equals(axis)))
            throw new FileProblem("a text file holds the blocks of one path on one mesh. Write an .h5 archive, or several files.");
        if (functions.FirstOrDefault(stored => stored.Block is { } name && !PlainName().IsMatch(name)) is { } odd)
            throw new FileProblem($"the block name '{odd.Block}' does not fit a header line. Write an .h5 archive.");

        MeshInfo mesh = MeshInfo.Of(axis);
        Entry[] entries = [.. functions.Select(stored => Entry.Of(stored, mesh))];
        string first = mesh.Kind switch { MeshInfo.MatsubaraKind => "omega_n", MeshInfo.ImaginaryTimeKind => "tau", MeshInfo.RealTimeKind => "t", _ => "omega" };
        return stream =>
        {
            using var writer = new StreamWriter(stream) { NewLine = "\n" };
            writer.WriteLine(Invariant($"# format = {Format} {Version}\n# axis = {mesh.Kind}\n# points = {mesh.Size}"));
            if (mesh.Beta is { } beta) writer.WriteLine(Invariant($"# beta = {beta}\n# statistic = {mesh.Statistic.ToString()!.ToLowerInvariant()}"));
            writer.WriteLine($"# path = {functions[0].Path}");
            foreach (Entry entry in entries) writer.WriteLine($"# function = {entry}");

            char separator = csv ? ',' : ' ';
            writer.WriteLine((csv ? "" : "# ") + string.Join(separator, entries.SelectMany(entry => entry.ColumnNames()).Prepend(first)));
            for (int i = 0; i < mesh.Size; i++)
                writer.WriteLine(string.Join(separator, entries.SelectMany((entry, k) => entry.Numbers(functions[k], i)).Prepend(axis[i]).Select(x => Invariant($"{x:e16}"))));
        };
    }

    public List<StoredFunction> Functions(List<NumberRow> rows, (MeshInfo Mesh, double[]? Points) on)
    {
        List<StoredFunction> functions = [];
        int start = 1;
        foreach (Entry entry in Entries)
        {
            (int height, int width) = entry.Shape ?? (1, 1);
            IGf Gather(int offset, Func<NumberRow, int, Complex> read) => on.Mesh.Function(on.Points, height, width,
                [.. rows.SelectMany(row => Enumerable.Range(0, height * width).Select(element => read(row, start + element * (entry.Parts + entry.Errors) + offset)))]);
            static double Bar(NumberRow row, int column) => row.Values[column] >= 0
                ? row.Values[column]
                : throw new FileProblem($"line {row.Line}, column {row.ColumnOf(column)}: the error bar {row.Cells[column]} is negative.");

            functions.Add(new(Gather(0, (row, at) => new(row.Values[at], entry.Parts == 2 ? row.Values[at + 1] : 0)), Path, entry.Block)
            {
                ScalarTarget = entry.Shape is null,
                Errors = entry.Errors == 0 ? null : Gather(entry.Parts, (row, at) => new(Bar(row, at), entry.Parts == 2 ? Bar(row, at + entry.Errors - 1) : 0)),
            });
            start += (int)entry.Width;
        }
        return functions;
    }

    [GeneratedRegex(@"^(?:scalar|([1-9]\d{0,4})x([1-9]\d{0,4})) (real|complex)( with errors)?(?: as (.+))?$")]
    private static partial Regex EntryPattern();

    [GeneratedRegex("""^[^\s",;](?:[^\p{C}]*[^\s",;])?\z""")]
    private static partial Regex PlainName();

    /// <summary>One function, with no shape if it is a scalar. Each element has one or two parts, and up to as many error bars.</summary>
    internal sealed record Entry(string? Block, (int Rows, int Columns)? Shape, int Parts, int Errors)
    {
        public long Width => (Shape is var (rows, columns) ? (long)rows * columns : 1) * (Parts + Errors);

        public static Entry Of(StoredFunction stored, MeshInfo mesh)
        {
            static bool IsComplex(IGf? f) => f is not null && f.Values.ToArray().Any(value => value.Imaginary != 0);
            int parts = mesh.Kind == MeshInfo.MatsubaraKind || IsComplex(stored.Function) || IsComplex(stored.Errors) ? 2 : 1;
            return new(stored.Block, stored.ScalarTarget ? null : (stored.Function.Rows, stored.Function.Columns), parts, stored.Errors is null ? 0 : parts);
        }

        public static Entry? Parse(string text)
        {
            if (EntryPattern().Match(text) is not { Success: true, Groups: var found }) return null;
            int parts = found[3].Value == "real" ? 1 : 2;
            return new(found[5].Success ? found[5].Value : null, found[1].Success ? ((int)Cells.Number(found[1].Value)!, (int)Cells.Number(found[2].Value)!) : null, parts, found[4].Success ? parts : 0);
        }

        public IEnumerable<string> ColumnNames()
        {
            (int rows, int columns) = Shape ?? (1, 1);
            string block = Block is null ? "" : string.Concat(Block.Select(c => char.IsLetterOrDigit(c) ? c : '_')) + "_";
            string[] parts = Parts == 1 ? ["value", "error"] : ["re", "im", "re_error", "im_error"];
            return from element in Enumerable.Range(0, rows * columns)
                   from part in parts.Take(Parts + Errors)
                   select block + (rows * columns == 1 ? part : $"{element / columns}_{element % columns}_{part}");
        }

        public List<double> Numbers(StoredFunction stored, int position)
        {
            List<double> numbers = [];
            for (int area = stored.Function.Rows * stored.Function.Columns, i = position * area; i < (position + 1) * area; i++)
            {
                numbers.AddRange(Numerics.Vectors.Doubles(stored.Function.Values.Slice(i, 1))[..Parts]);
                if (stored.Errors is not null) numbers.AddRange(Numerics.Vectors.Doubles(stored.Errors.Values.Slice(i, 1))[..Errors]);
            }
            return numbers;
        }

        public override string ToString() =>
            $"{(Shape is var (rows, columns) ? $"{rows}x{columns}" : "scalar")} {(Parts == 1 ? "real" : "complex")}{(Errors > 0 ? " with errors" : "")}{(Block is null ? "" : $" as {Block}")}";
    }
}
