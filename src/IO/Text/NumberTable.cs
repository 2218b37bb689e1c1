using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>A rectangle of finite numbers, and the comments and titles around it.</summary>
internal sealed partial record NumberTable(List<NumberRow> Rows, List<string> Comments)
{
    /// <summary>The comments and titles above the numbers.</summary>
    public IReadOnlyList<string> Headings { get; private set; } = [];

    /// <summary>The columns that are the imaginary parts of cells with a complex number.</summary>
    public HashSet<int> ImaginaryParts { get; init; } = [];

    /// <summary>Whether it comes from text rather than from arrays.</summary>
    public bool IsText { get; init; } = true;

    /// <summary>For arrays, the name of each cell; an empty one where there is none.</summary>
    public string[] GivenNames { get; init; } = [];

    /// <summary>For arrays, whether they are known to be values without an axis.</summary>
    public bool LacksAxis { get; init; }

    /// <summary>For an array of square matrices, their number of rows.</summary>
    public int? Shape { get; init; }

    /// <summary>Its place in a file of several tables.</summary>
    public string Path { get; init; } = "/G";

    /// <summary>What was assumed or left out in making the table.</summary>
    public string[] Notes { get; init; } = [];

    /// <summary>Whether a row of frequencies stands above square matrices, a real and an imaginary one for each.</summary>
    public bool IsStack
    {
        get
        {
            if (
                !IsText
                || Rows is not [{ Values: [> 0, _, ..] and var first }, var second, _, ..]
                || !Enumerable.Range(1, first.Length - 1).All(n => first[n - 1] < first[n])
            )
                return false;
            bool complete = Rows.Count == 1 + 2L * first.Length * second.Values.Length,
                standsApart = second.Line > Rows[0].Line + 1 && Math.Abs(first[1] / first[0] - 3) < 1e-3;

            // Either sign will do, unless the rows could also be a plain table.
            return first.Length == second.Values.Length ? complete && standsApart : complete || standsApart;
        }
    }

    public int Columns => Rows[0].Values.Length;

    /// <summary>The only table of a text or NumPy file.</summary>
    public static NumberTable Read(string file) =>
        TableFile.Tables(file) is var tables && tables is [var only]
            ? only
            : throw new FileProblem($"there are several tables, and one is needed: {Selection.Listed([.. tables.Select(t => t.Path)])}.");

    /// <summary>The table in the lines of a text. Columns that are known to be flavours or to be skipped may hold words.</summary>
    public static NumberTable Of(string[] lines, ColumnRoles? columns = null)
    {
        bool MayBeWord(string[] cells, int cell) =>
            columns?.Roles.Length == cells.Length && columns.Roles[cell] is ColumnRole.Flavour or ColumnRole.Skip;
        HashSet<string> titleTexts = [];
        var table = new NumberTable([], []);
        List<(int Line, string[] Cells)> titles = [];
        foreach ((int index, string line) in lines.Index())
        {
            if (SpreadsheetError().Match(line) is { Success: true } error)
                throw new FileProblem($"line {index + 1}: '{error.Value}' is not a number.");
            int comment = CommentStart().Match(line) is { Success: true } mark ? mark.Groups[1].Index : line.Length;
            if (comment < line.Length)
                table.Comments.Add(line[comment..].TrimStart('#', '%', '!', '/', '@').Trim().TrimEnd('"', ',', ';', '\t'));
            string[] cells = Cells.Split(line[..comment]);
            if (cells.Length != columns?.Roles.Length && cells.Any(IsPlusMinus))
                cells = Array.FindAll(cells, cell => !IsPlusMinus(cell));
            if (cells.Length == 0)
                continue;

            double?[] numbers = [.. cells.Select((cell, i) => MayBeWord(cells, i) ? 0 : Cells.Number(cell))];
            if (table.Rows.Count == 0 && numbers.Contains(null))
            {
                titles.Add((index + 1, cells));
                titleTexts.Add(string.Join(' ', cells));
                table.Comments.Add(line.Trim());
            }
            else if (!numbers.Contains(null) || !titleTexts.Contains(string.Join(' ', cells)))
            {
                if (table.Rows.Count == 0)
                {
                    table.Headings = [.. table.Comments];
                    table.ImaginaryParts.UnionWith(Cells.ImaginaryParts(line[..comment], cells.Length));
                }
                if (NumberInParentheses().Match(line, 0, comment) is { Success: true } enclosed)
                    throw new FileProblem(
                        $"line {index + 1}: '{NumberRow.Short(enclosed.Value)}' is negative in a spreadsheet, and positive elsewhere. "
                            + "Write numbers with their sign."
                    );
                double[] values = Array.ConvertAll(numbers, number => number ?? double.NaN);
                bool finite = Array.TrueForAll(values, double.IsFinite);
                table.Rows.Add(finite ? new(index + 1, cells, values) : NumberRow.Of(index + 1, cells, i => MayBeWord(cells, i)));
            }
        }

        // A title has words. A line that is mostly numbers, nearly enough for a row, is a damaged row.
        foreach ((int line, string[] cells) in titles.Where(title => !title.Cells.Any(cell => cell.AsSpan().ContainsAny('=', ':'))))
        {
            int numbers = cells.Count(cell => Cells.Number(cell) is not null);
            if (2 * numbers >= cells.Length && (table.Rows.Count == 0 || numbers >= table.Columns - 1 || cells.Length == table.Columns))
                NumberRow.Of(line, cells);
        }
        if (table.Rows.Count == 0)
            throw NoNumbers(titles);

        RequireRectangle(table.IsStack ? table.Rows[1..] : table.Rows);
        table.RequireOneDecimalMark();
        if (table.Rows[^1].Line == lines.Length)
            table.RequireWholeLastNumber();
        return table;
    }

    /// <summary>For readers that take no stack of matrices.</summary>
    public void RequireRectangle() => RequireRectangle(Rows);

    private static bool IsPlusMinus(string cell) => cell is "+-" or "+/-" or "±";

    /// <summary>Any usual mark in front of a line, and some after numbers: 5% is reported rather than read as 5.</summary>
    [GeneratedRegex("""^[",;\s]*([#%!@]|//)|(?<1>#|!|//)""")]
    private static partial Regex CommentStart();

    [GeneratedRegex(@"(?<=^[^#]*)#(N/A|DIV/0!|VALUE!|REF!|NUM!|NULL!|NAME\?)")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"\((?>[\d.]+)(?:[eE][+-]?(?>\d+))?\)")]
    private static partial Regex NumberInParentheses();

    /// <summary>Names the first word of the first line that has a number too, or else of the first line.</summary>
    private static FileProblem NoNumbers(List<(int Line, string[] Cells)> titles)
    {
        if (titles.Count == 0)
            return new("there are only comments, and no numbers.");
        (int line, string[] cells) = titles.FirstOrDefault(title => title.Cells.Any(cell => Cells.Number(cell) is not null), titles[0]);
        string word = cells.First(cell => Cells.Number(cell) is null);
        return new($"line {line}: '{NumberRow.Short(word)}' is not a number, and no row of numbers follows.");
    }

    private static void RequireRectangle(List<NumberRow> rows)
    {
        int usual = rows.CountBy(row => row.Values.Length).MaxBy(count => count.Value).Key;
        if (rows.Find(row => row.Values.Length != usual) is { } odd)
        {
            throw odd.Problem(
                $"the other rows have {usual} columns, and this one has {odd.Values.Length}"
                    + (
                        odd == rows[^1] && odd.Values.Length < usual ? ". The file looks truncated"
                        : odd == rows[0] ? ". If this is a header, start it with #"
                        : ""
                    )
            );
        }
    }

    /// <summary>With both marks in use, 1,234 or 1.234 could be a thousand.</summary>
    private void RequireOneDecimalMark()
    {
        NumberRow? With(char mark) => Rows.Find(row => row.Cells.Any(cell => cell.Contains(mark, StringComparison.Ordinal)));
        if (With(',') is { } comma && With('.') is { } point)
            throw comma.Problem(
                $"a number has a comma, while line {point.Line} has one with a point. Use one decimal mark, and no thousands separators"
            );
    }

    /// <summary>Without a final line break, a last number that is shorter than all above it was cut.</summary>
    private void RequireWholeLastNumber()
    {
        static int Length(NumberRow row) =>
            row.Cells[^1].Length - row.Cells[^1].IndexOfAny(['.', ',']) is var tail && tail <= row.Cells[^1].Length ? tail : 0;
        if (
            Rows.SkipLast(1).Select(Length).Distinct().ToArray() is [var usual]
            && Length(Rows[^1]) < usual
            && (Rows.Count > 4 || usual > 20)
        )
            throw Rows[^1]
                .Problem(
                    $"the last number, '{Rows[^1].Cells[^1]}', is shorter than all above it and no line break follows. The file looks truncated"
                );
    }
}
