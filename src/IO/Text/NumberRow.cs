namespace Gf.Typed.IO;

/// <summary>One line of numbers, with its cells as they were written and its number in the file, from 1.</summary>
internal sealed record NumberRow(int Line, string[] Cells, double[] Values)
{
    private int[]? Origins { get; init; }

    /// <summary>The column of the file, from 1, that a cell came from.</summary>
    public int ColumnOf(int cell) => Origins?[cell] ?? cell + 1;

    public NumberRow Picked(int[] cells) =>
        new(Line, [.. cells.Select(i => Cells[i])], [.. cells.Select(i => Values[i])]) { Origins = [.. cells.Select(ColumnOf)] };

    public FileProblem Problem(string what) => new($"line {Line}: {what}.");
}
