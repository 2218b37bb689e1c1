using System.Text;
using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>Our own text format: a table under a header that states its mesh and its layout.</summary>
internal static partial class OwnText
{
    private const string Format = "gf-typed text",
        Version = "1",
        ThinnedKey = "thinned";

    /// <summary>The functions that our header states, their rows, and a sentence on them; null for anyone else's file.</summary>
    public static (List<StoredFunction> Functions, List<NumberRow> Rows, string Description)? Parse(NumberTable table, AxisHints hints)
    {
        ILookup<string, string> header = table
            .Comments.Select(comment => comment.Split('=', 2, StringSplitOptions.TrimEntries))
            .Where(pair => pair.Length == 2)
            .ToLookup(pair => pair[0], pair => pair[1]);
        if (header["format"].FirstOrDefault(format => format.StartsWith(Format, StringComparison.Ordinal)) is not { } stated)
            return header["function"].Any(text => TextEntry.Parse(text) is not null) ? throw Damaged("format") : null;
        if (stated != $"{Format} {Version}")
            throw new FileProblem($"the format is '{stated}', and this release reads version {Version}. Use a newer release.");

        double Positive(string key) =>
            Cells.Number(header[key].FirstOrDefault() ?? "") is > 0 and < double.PositiveInfinity and var value
                ? value
                : throw Damaged(key);
        var mesh = new MeshInfo(header["axis"].FirstOrDefault(""), table.Rows.Count);
        Axis? axis = StoredBasis.Family(mesh.Kind) is null ? AxisHints.AxisOf(mesh.Kind) ?? throw Damaged("axis") : null;
        if (axis is null or Axis.Matsubara or Axis.ImaginaryTime)
            mesh = mesh with
            {
                Beta = Positive("beta"),
                Statistic = header["statistic"].FirstOrDefault() switch
                {
                    "fermion" => Statistic.Fermion,
                    "boson" => Statistic.Boson,
                    _ => throw Damaged("statistic"),
                },
            };
        hints.Confirm(mesh, "the header");
        if (Positive("points") is var points && points != table.Rows.Count)
            throw table
                .Rows[^1]
                .Problem(
                    Invariant($"the header announces {points} rows, and there are {table.Rows.Count}")
                        + (points > table.Rows.Count ? ". The file looks truncated" : "")
                );

        var layout = new TextLayout(
            Uri.UnescapeDataString(header["path"].FirstOrDefault("/G")),
            [.. header["function"].Select(text => TextEntry.Parse(text) ?? throw Damaged("function"))]
        );
        if (
            layout.Entries.Length > 1
            && layout.Entries.Select(entry => entry.Block).OfType<string>().Distinct().Count() < layout.Entries.Length
        )
            throw Damaged("function");
        if (1 + layout.Entries.Sum(entry => entry.Width) is var width && width != table.Columns)
            throw table.Rows[0].Problem($"the header announces {width} columns, and there are {table.Columns}");

        List<NumberRow> rows = InWrittenOrder(table, layout);
        IMesh found = axis is { } plain
            ? MeshOf(new(rows, 0), plain, mesh, thinned: header[ThinnedKey].Contains("true"))
            : BasisHeader.Mesh(mesh, header, rows);
        List<StoredFunction> functions = layout.Functions(rows, found);
        string blocks = ReadingText.Blocks(functions) is { } names ? $"; {names}" : "";
        TextEntry first = layout.Entries[0] with { Block = null };
        return (functions, rows, $"Gf.Typed's own text, by its header ({MeshInfo.Of(found)}; {first}){blocks}");
    }

    public static FileProblem Damaged(string key) => new($"the header line '{key} = ...' is missing or damaged.");

    /// <summary>Checks that the functions fit one table, and returns what writes it. </summary>
    public static Action<TextWriter> Writer(StoredFunction[] functions, bool csv)
    {
        IMesh axis = functions[0].Function.Mesh;
        MeshInfo mesh = MeshInfo.Of(axis);
        bool compact = StoredBasis.Family(mesh.Kind) is not null;
        if ((!compact && AxisHints.AxisOf(mesh.Kind) is null) || functions.Any(stored => stored.TwoParticleShape is not null))
            throw new FileProblem(
                "text holds scalars and matrices on one axis of times, frequencies or coefficients. Write an .h5 archive."
            );
        if (functions.Any(stored => stored.Path != functions[0].Path || !stored.Function.Mesh.Equals(axis)))
            throw new FileProblem("a text file holds the blocks of one path on one mesh. Write an .h5 archive, or several files.");
        if (functions.Any(stored => stored.Block is ""))
            throw new FileProblem("a block name is empty.");

        TextEntry[] entries = [.. functions.Select(stored => TextEntry.Of(stored, mesh))];
        string first = axis switch
        {
            IBasis => "l",
            IThermalMesh => axis is IFrequencyMesh ? "omega_n" : "tau",
            RealTime => "t",
            _ => "omega",
        };
        return writer =>
        {
            writer.WriteLine(Invariant($"# format = {Format} {Version}\n# axis = {mesh.Kind}\n# points = {mesh.Size}"));
            if (mesh.Beta is { } beta)
                writer.WriteLine(Invariant($"# beta = {beta}\n# statistic = {mesh.Statistic.ToString()!.ToLowerInvariant()}"));
            if (mesh is { Kind: MeshInfo.MatsubaraKind, Uniform: false })
                writer.WriteLine($"# {ThinnedKey} = true");
            foreach (string line in compact ? BasisHeader.Lines(axis) : [])
                writer.WriteLine(line);
            writer.WriteLine($"# path = {Escaped(functions[0].Path)}");
            foreach (TextEntry entry in entries)
                writer.WriteLine($"# function = {entry}");

            char separator = csv ? ',' : ' ';
            writer.WriteLine((csv ? "" : "# ") + string.Join(separator, entries.SelectMany(entry => entry.ColumnNames()).Prepend(first)));
            for (int i = 0; i < mesh.Size; i++)
                writer.WriteLine(
                    TextLines.Row(
                        entries.SelectMany((entry, k) => entry.Numbers(functions[k], i)).Prepend(BasisHeader.FirstColumn(axis, i)),
                        separator
                    )
                );
        };
    }

    /// <summary>A name for a header line. What could end the line or a cell, or start a formula in a spreadsheet, is written as in a URL.</summary>
    public static string Escaped(string name) =>
        Unsafe().Replace(name, odd => string.Concat(Encoding.UTF8.GetBytes(odd.Value).Select(b => $"%{b:X2}")));

    /// <summary>The rows with their columns as they were written, if a spreadsheet has moved columns together with their names.</summary>
    private static List<NumberRow> InWrittenOrder(NumberTable table, TextLayout layout)
    {
        string[] found = Cells.Split(table.Headings is [.., var last] ? last.ToLowerInvariant() : "");
        if (found.Length != table.Columns)
            return table.Rows;
        Dictionary<string, int> positions = found.Index().DistinctBy(name => name.Item).ToDictionary(name => name.Item, name => name.Index);
        IEnumerable<string> written = layout.Entries.SelectMany(entry => entry.ColumnNames());
        int[] values = [.. written.Select(name => positions.GetValueOrDefault(name.ToLowerInvariant(), -1))];
        if (values.Contains(-1) || Enumerable.Range(0, found.Length).Except(values).ToArray() is not [var axis])
            return table.Rows;
        int[] order = [axis, .. values];
        return table.Rows.ConvertAll(row => row.Picked(order));
    }

    /// <summary>
    /// The mesh of the header, with the first column checked against it. The file holds every digit, so nothing is evened out.
    /// </summary>
    private static IMesh MeshOf(AxisColumn column, Axis axis, MeshInfo header, bool thinned)
    {
        double[] x = column.Points;
        if (axis == Axis.Matsubara)
            return MatsubaraAbscissas.Mesh(column, header.Statistic!.Value, header.Beta, thinned);
        bool uniform = x.Length > 1 && Grid.Of(x).IsUniform;
        if (axis != Axis.ImaginaryTime)
            return Abscissa.RealAxisMesh(axis, x, uniform);
        if (x[0] < 0)
            throw column.Problem(0, $"the imaginary time {column.Cell(0)} is negative");
        bool usual = uniform && x[0] == 0 && x[^1] == header.Beta;
        return TimeAbscissas.Mesh(header.Statistic!.Value, header.Beta!.Value, x.Length, usual ? null : x);
    }

    [GeneratedRegex(@"[^\p{L}\p{N}_./()\[\]-]+|(?<![\p{L}\p{N}_])-")]
    private static partial Regex Unsafe();
}
