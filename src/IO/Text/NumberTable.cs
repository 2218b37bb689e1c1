namespace Gf.Typed.IO;

/// <summary>One line of numbers, with its cells as they were written and its number in the file, from 1.</summary>
internal sealed record NumberRow(int Line, string[] Cells, double[] Values)
{
    /// <summary>Columns of the file in front of these cells.</summary>
    public int Skipped { get; init; }

    public FileProblem Problem(string what) => new($"line {Line}: {what}.");
}

/// <summary>A rectangle of finite numbers, and the comments and titles around it.</summary>
internal sealed record NumberTable(List<NumberRow> Rows, List<string> Comments)
{
    private static readonly string[] CommentMarks = ["#", "%", "!", "//", "@"];

    public int Columns => Rows[0].Values.Length;

    public static NumberTable Read(string file)
    {
        string[] lines = TextLines.Read(file);
        var table = new NumberTable([], []);
        List<(int Line, string[] Cells)> titles = [];
        foreach ((int index, string line) in lines.Index())
        {
            int comment = CommentMarks.Min(mark => CommentStart(line, mark));
            if (comment < line.Length) table.Comments.Add(line[comment..].TrimStart('#', '%', '!', '/', '@').Trim().TrimEnd('"', ',', ';', '\t'));
            string[] cells = Cells.Split(line[..comment]);
            if (cells.Length == 0) continue;

            double?[] numbers = Array.ConvertAll(cells, Cells.Number);
            if (table.Rows.Count == 0 && numbers.Contains(null))
            {
                titles.Add((index + 1, cells));
                table.Comments.Add(line.Trim());
            }
            else if (!titles.Exists(title => title.Cells.SequenceEqual(cells)))
            {
                table.Rows.Add(Row(index + 1, cells));
            }
        }

        // A title has words. A line of the table's width that is mostly numbers is a damaged row.
        foreach ((int line, string[] cells) in titles)
            if ((table.Rows.Count == 0 || cells.Length == table.Columns) && 2 * cells.Count(cell => Cells.Number(cell) is not null) >= cells.Length) Row(line, cells);
        if (table.Rows.Count == 0)
            throw new FileProblem(titles is [var (first, words), ..] ? $"line {first}: '{Short(words[0])}' is not a number, and no row of numbers follows." : "there are only comments, and no numbers.");

        table.RequireRectangle();
        table.RequireOneDecimalMark();
        if (table.Rows[^1].Line == lines.Length) table.RequireWholeLastNumber();
        return table;
    }

    /// <summary>A mark counts at the start of a cell, so that 5% or a spreadsheet's #N/A is reported rather than cut off.</summary>
    private static int CommentStart(string line, string mark) =>
        line.IndexOf(mark, StringComparison.Ordinal) is var at and >= 0
        && (line.AsSpan(0, at).Trim("\",; \t").IsEmpty || (mark is "#" or "!" or "//" && !line.AsSpan(at).StartsWith("#N/A") && !line.AsSpan(at).TrimEnd().EndsWith("!")))
            ? at
            : line.Length;

    private static NumberRow Row(int line, string[] cells) => new(line, cells, [.. cells.Select((cell, column) => Cells.Number(cell) switch
    {
        null => throw new FileProblem($"line {line}, column {column + 1}: {(cell == "" ? "the cell is empty" : $"'{Short(cell)}' is not a number")}."),
        { } value when double.IsFinite(value) => value,
        { } value => throw new FileProblem($"line {line}, column {column + 1}: the value '{cell}' is {(double.IsNaN(value) ? "NaN" : "infinite")}. Check the run that wrote the file."),
    })]);

    private static string Short(string cell) => string.Concat(cell.Take(40).Select(c => char.IsControl(c) ? '?' : c));

    private void RequireRectangle()
    {
        int usual = Rows.CountBy(row => row.Values.Length).MaxBy(count => count.Value).Key;
        if (Rows.Find(row => row.Values.Length != usual) is { } odd)
        {
            throw odd.Problem($"there are {odd.Values.Length} columns, where the other rows have {usual}" +
                (odd == Rows[^1] && odd.Values.Length < usual ? ". The file looks truncated" : odd == Rows[0] ? ". If this is a header, start it with #" : ""));
        }
    }

    /// <summary>With both marks in use, 1,234 or 1.234 could be a thousand.</summary>
    private void RequireOneDecimalMark()
    {
        NumberRow? With(char mark) => Rows.Find(row => row.Cells.Any(cell => cell.Contains(mark, StringComparison.Ordinal)));
        if (With(',') is { } comma && With('.') is { } point)
            throw comma.Problem($"a number has a comma, while line {point.Line} has one with a point. Use one decimal mark, and no thousands separators");
    }

    /// <summary>Without a final line break, a last number that is shorter than all above it was cut.</summary>
    private void RequireWholeLastNumber()
    {
        static int Length(NumberRow row) => row.Cells[^1].Length - row.Cells[^1].IndexOfAny(['.', ',']) is var tail && tail <= row.Cells[^1].Length ? tail : 0;
        if (Rows.Count > 4 && Rows.SkipLast(1).Select(Length).Distinct().ToArray() is [var usual] && Length(Rows[^1]) < usual)
            throw Rows[^1].Problem($"the last number, '{Rows[^1].Cells[^1]}', is shorter than all above it and no line break follows. The file looks truncated");
    }
}
