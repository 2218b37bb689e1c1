namespace Gf.Typed.Cli;

/// <summary>Plain aligned columns that read well on a terminal and through grep. A column with nothing in it is left out.</summary>
internal sealed record Table(string[] Headings, IEnumerable<string?[]> Rows, string? Footer = null)
{
    /// <summary>Names come from files, and must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));

    public override string ToString()
    {
        string?[][] lines = [Headings, .. Rows];
        int[] shown = [.. Enumerable.Range(0, Headings.Length).Where(column => lines.Skip(1).Any(line => line[column] is not null))];
        int[] widths = [.. Headings.Select((_, column) => lines.Max(line => line[column]?.Length ?? 0))];
        IEnumerable<string> text = lines.Select(line =>
            string.Join("  ", shown.Select(column => (line[column] ?? "-").PadRight(widths[column]))).TrimEnd()
        );
        return Printable(string.Join('\n', Footer is null ? text : text.Append(Footer)).TrimStart('\n'));
    }
}
