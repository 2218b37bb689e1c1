using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>Functions from a table of numbers: ours by its header, anyone else's by the usual meaning of its columns.</summary>
internal static partial class TextColumns
{
    public static List<StoredFunction> Read(string file, AxisHints hints)
    {
        NumberTable table = NumberTable.Read(file);
        if (table.IsStack)
            return [new(CaratheodoryTables.Consecutive(table, hints))];
        if (table.Columns < 2)
            throw table.Rows[0].Problem("there is only one column. The first holds the time or frequency, and the values follow");
        NamedColumns? named = NamedColumns.Of(table);
        List<NumberRow> rows = named?.Rows ?? table.Rows;
        if (OwnText.Parse(table, hints) is var (layout, meshOf))
        {
            // With several functions the column names start with block names, which say nothing about the order.
            rows = layout.Entries.Length == 1 ? rows : table.Rows;
            return layout.Functions(rows, meshOf(rows));
        }

        if (
            hints.Beta is null
            && table.Comments.Select(comment => StatedBeta().Match(comment)).FirstOrDefault(match => match.Success) is { } stated
            && Cells.Number(stated.Groups[1].Value) is > 0 and < double.PositiveInfinity and var beta
            && Cells.Digits(stated.Groups[1].Value).Significant is <= 3 or > 12
        )
        {
            hints = hints with { Beta = beta };
        }
        return named is null
            ? [.. Flavours(rows).SelectMany(flavour => Functions(flavour.Rows, flavour.Name, hints, null))]
            : Functions(rows, null, hints with { Axis = hints.Axis ?? named.Axis }, named);
    }

    /// <summary>One function, where the meaning of the columns is known.</summary>
    public static IGf Laid(List<NumberRow> rows, AxisHints hints, TextEntry entry)
    {
        rows = Rising(rows);
        (MeshInfo mesh, double[]? points) = AxisInference.Of(rows, hints, declared: false);
        return new TextLayout("/G", [entry]).Functions(rows, mesh.Mesh(points))[0].Function;
    }

    private static List<NumberRow> Rising(List<NumberRow> rows) =>
        Enumerable.Range(1, rows.Count - 1).All(i => rows[i].Values[0] < rows[i - 1].Values[0]) ? [.. Enumerable.Reverse(rows)] : rows;

    private static List<StoredFunction> Functions(List<NumberRow> rows, string? name, AxisHints hints, NamedColumns? named)
    {
        rows = Rising(rows);
        (MeshInfo mesh, double[]? points) = AxisInference.Of(rows, hints, declared: false);
        int values = rows[0].Values.Length - 1;
        bool CouldBeErrors(int column) => rows.All(row => row.Values[column] >= 0);
        bool inTime = mesh.Kind == MeshInfo.ImaginaryTimeKind;
        bool realWithErrors =
            values == 2
            && CouldBeErrors(2)
            && rows.Any(row => row.Values[2] > 0)
            && (inTime || (mesh.Kind == MeshInfo.RealFrequencyKind && CouldBeErrors(1)));

        (int parts, int errors, int count) = values switch
        {
            _ when (named?.Parts ?? values) == 1 && mesh is { Kind: MeshInfo.MatsubaraKind, Statistic: Statistic.Fermion } => throw rows[0]
                .Problem("Matsubara data need three columns: frequency, real part, imaginary part"),
            _ when named is not null => (named.Parts, named.Errors, 1),
            1 => (1, 0, 1),
            2 when realWithErrors => (1, 1, 1),
            2 when inTime && rows.Sum(row => row.Values[2]) < 0.2 * rows.Sum(row => row.Values[1]) && rows.Sum(row => row.Values[1]) < 0 =>
                throw rows[0]
                    .Problem(
                        "the third column is negative like a second G(tau), so it is neither an error bar nor an imaginary part. Keep one function a file"
                    ),
            3 => (2, 1, 1),
            4 when CouldBeErrors(3) && CouldBeErrors(4) => (2, 2, 1),
            _ when values % 2 == 0 && (values == 2 || !inTime) => (2, 0, values / 2),
            _ => throw rows[0]
                .Problem(
                    $"the meaning of {values + 1} columns is not known. Use the time or frequency, then Re and Im, then up to two error bars"
                ),
        };
        IEnumerable<TextEntry> entries = Enumerable
            .Range(0, count)
            .Select(i => new TextEntry(count == 1 ? name : $"{name}{(name is null ? "" : "_")}{i}", null, parts, errors));
        return new TextLayout("/G", [.. entries]).Functions(rows, mesh.Mesh(points));
    }

    /// <summary>Solvers put an integer in front: a flavour, constant for each function, or the index of the row.</summary>
    private static List<(string? Name, List<NumberRow> Rows)> Flavours(List<NumberRow> rows)
    {
        static NumberRow Rest(NumberRow row) => row.Picked([.. Enumerable.Range(1, row.Values.Length - 1)]);
        if (rows.Count < 4 || rows[0].Values.Length < 3 || !rows.All(row => double.IsInteger(row.Values[0])))
            return [(null, rows)];
        if (rows[0].Values[0] == rows[1].Values[0] && rows[1].Values[0] == rows[2].Values[0])
        {
            List<(string?, List<NumberRow> Rows)> flavours =
            [
                .. rows.GroupBy(row => row.Values[0]).Select(group => ((string?)Invariant($"{group.Key}"), group.Select(Rest).ToList())),
            ];
            return flavours.Find(flavour => flavour.Rows.Count != flavours[0].Rows.Count).Rows is { } odd
                ? throw odd[^1]
                    .Problem($"this flavour has {odd.Count} rows, and the first has {flavours[0].Rows.Count}. The file may be truncated")
                : flavours;
        }

        bool Counts(int column) =>
            rows.Zip(rows.Skip(1), (a, b) => b.Values[column] - a.Values[column]).ToArray() is var steps
            && steps.Min() > 0
            && steps.Max() < 1.2 * steps.Min();
        return [(null, rows[1].Values[0] - rows[0].Values[0] == 1 && Counts(0) && Counts(1) ? rows.ConvertAll(Rest) : rows)];
    }

    [GeneratedRegex(@"^beta\s*[=:]\s*([\d.eE+-]+)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex StatedBeta();
}
