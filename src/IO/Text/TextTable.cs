using System.Globalization;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>Named columns of numbers that are no function of a mesh, such as a list of states.</summary>
public static class TextTable
{
    /// <summary>Writes a line with the version of the format, one with the names, and the rows; with commas if the name ends in .csv.</summary>
    public static Fin<Unit> Write(string file, IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<double>> rows) =>
        FileProblem.Writing(file, () =>
        {
            bool csv = file.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
            string[] lines =
            [
                "# format = gf-typed table 1",
                csv ? string.Join(',', columns) : $"# {string.Join(' ', columns)}",
                .. rows.Select(row =>
                    row.Count == columns.Count
                        ? string.Join(csv ? ',' : ' ', row.Select(x => x.ToString(CultureInfo.InvariantCulture)))
                        : throw new ArgumentException($"A row has {row.Count} numbers for {columns.Count} columns.", nameof(rows))
                ),
            ];
            TextLines.Write(file, writer => Array.ForEach(lines, writer.WriteLine));
            return Unit.Default;
        });
}
