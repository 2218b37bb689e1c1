using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>Our own text format: a table under a header that states its mesh and its layout.</summary>
internal static partial class OwnText
{
    private const string Format = "gf-typed text",
        Version = "1";

    /// <summary>The layout and the mesh that our header states; null for anyone else's file.</summary>
    public static (TextLayout Layout, AxisHints Mesh)? Parse(NumberTable table, AxisHints hints)
    {
        ILookup<string, string> header = table
            .Comments.Select(comment => comment.Split('=', 2, StringSplitOptions.TrimEntries))
            .Where(pair => pair.Length == 2)
            .ToLookup(pair => pair[0], pair => pair[1]);
        if (header["format"].FirstOrDefault(format => format.StartsWith(Format, StringComparison.Ordinal)) is not { } stated)
            return null;
        if (stated != $"{Format} {Version}")
            throw new FileProblem($"the format is '{stated}', and this release reads version {Version}. Use a newer release.");

        static FileProblem Damaged(string key) => new($"the header line '{key} = ...' is missing or damaged.");
        double Positive(string key) =>
            Cells.Number(header[key].FirstOrDefault() ?? "") is > 0 and < double.PositiveInfinity and var value
                ? value
                : throw Damaged(key);
        var mesh = new AxisHints { Axis = AxisHints.AxisOf(header["axis"].FirstOrDefault()) ?? throw Damaged("axis") };
        if (mesh.Axis is Axis.Matsubara or Axis.ImaginaryTime)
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
        hints.Confirm(
            new(AxisHints.KindOf(mesh.Axis.Value), table.Rows.Count) { Beta = mesh.Beta, Statistic = mesh.Statistic },
            "the header"
        );
        if (Positive("points") is var points && points != table.Rows.Count)
            throw table
                .Rows[^1]
                .Problem(
                    Invariant($"the header announces {points} rows, and there are {table.Rows.Count}")
                        + (points > table.Rows.Count ? ". The file looks truncated" : "")
                );

        var layout = new TextLayout(
            header["path"].FirstOrDefault("/G"),
            [.. header["function"].Select(text => TextEntry.Parse(text) ?? throw Damaged("function"))]
        );
        if (
            layout.Entries.Length > 1
            && layout.Entries.Select(entry => entry.Block).OfType<string>().Distinct().Count() < layout.Entries.Length
        )
            throw Damaged("function");
        return 1 + layout.Entries.Sum(entry => entry.Width) is var width && width == table.Columns
            ? (layout, mesh)
            : throw table.Rows[0].Problem($"the header announces {width} columns, and there are {table.Columns}");
    }

    /// <summary>Checks that the functions fit one table, and returns what writes it. Numbers keep every bit, and have one length so that a cut shows.</summary>
    public static Action<Stream> Writer(StoredFunction[] functions, bool csv)
    {
        if (
            functions[0].Function.Mesh is not IAxis axis
            || functions.Any(stored => stored.Path != functions[0].Path || !stored.Function.Mesh.Equals(axis))
        )
            throw new FileProblem("a text file holds the blocks of one path on one mesh. Write an .h5 archive, or several files.");
        if (functions.FirstOrDefault(stored => stored.Block is { } name && !PlainName().IsMatch(name)) is { } odd)
            throw new FileProblem($"the block name '{odd.Block}' does not fit a header line. Write an .h5 archive.");

        MeshInfo mesh = MeshInfo.Of(axis);
        TextEntry[] entries = [.. functions.Select(stored => TextEntry.Of(stored, mesh))];
        string first = mesh.Kind switch
        {
            MeshInfo.MatsubaraKind => "omega_n",
            MeshInfo.ImaginaryTimeKind => "tau",
            MeshInfo.RealTimeKind => "t",
            _ => "omega",
        };
        return stream =>
        {
            using var writer = new StreamWriter(stream) { NewLine = "\n" };
            writer.WriteLine(Invariant($"# format = {Format} {Version}\n# axis = {mesh.Kind}\n# points = {mesh.Size}"));
            if (mesh.Beta is { } beta)
                writer.WriteLine(Invariant($"# beta = {beta}\n# statistic = {mesh.Statistic.ToString()!.ToLowerInvariant()}"));
            writer.WriteLine($"# path = {functions[0].Path}");
            foreach (TextEntry entry in entries)
                writer.WriteLine($"# function = {entry}");

            char separator = csv ? ',' : ' ';
            writer.WriteLine((csv ? "" : "# ") + string.Join(separator, entries.SelectMany(entry => entry.ColumnNames()).Prepend(first)));
            for (int i = 0; i < mesh.Size; i++)
                writer.WriteLine(
                    string.Join(
                        separator,
                        entries.SelectMany((entry, k) => entry.Numbers(functions[k], i)).Prepend(axis[i]).Select(x => Invariant($"{x:e16}"))
                    )
                );
        };
    }

    [GeneratedRegex("""^[^\s",;](?:[^\p{C}]*[^\s",;])?\z""")]
    private static partial Regex PlainName();
}
