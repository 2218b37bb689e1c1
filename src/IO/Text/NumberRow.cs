namespace Gf.Typed.IO;

/// <summary>One line of numbers, with its cells as they were written and its number in the file, from 1.</summary>
internal sealed record NumberRow(int Line, string[] Cells, double[] Values)
{
    private int[]? Origins { get; init; }

    /// <summary>The row of these cells. Each must be a finite number, except that one which may be a word has the value 0.</summary>
    public static NumberRow Of(int line, string[] cells, Predicate<int>? mayBeWord = null) =>
        new(line, cells, [.. cells.Select((cell, i) => mayBeWord?.Invoke(i) == true ? 0 : Finite(cell, line, i + 1))]);

    /// <summary>The start of a cell, fit to be quoted in a message.</summary>
    public static string Short(string cell) => string.Concat(cell.Take(40).Select(c => char.IsControl(c) ? '?' : c));

    public NumberRow Picked(int[] cells) =>
        new(Line, [.. cells.Select(i => Cells[i])], [.. cells.Select(i => Values[i])]) { Origins = [.. cells.Select(ColumnOf)] };

    /// <summary>The row with one more number at its end.</summary>
    public NumberRow With(int number) => new(Line, [.. Cells, Invariant($"{number}")], [.. Values, number]);

    public FileProblem Problem(string what) => new($"line {Line}: {what}.");

    public FileProblem NegativeErrorBar(int cell) => new($"line {Line}, column {ColumnOf(cell)}: the error bar {Cells[cell]} is negative.");

    private static double Finite(string cell, int line, int column)
    {
        double? number = IO.Cells.Number(cell);
        if (number is { } value && double.IsFinite(value))
            return value;
        string what = number switch
        {
            null => cell == "" ? "the cell is empty" : $"'{Short(cell)}' is not a number",
            _ => $"the value '{Short(cell)}' is {(double.IsNaN(number.Value) ? "NaN" : "infinite")}. Check the run that wrote the file",
        };
        throw new FileProblem($"line {line}, column {column}: {what}.");
    }

    /// <summary>The column of the file, from 1, that a cell came from.</summary>
    private int ColumnOf(int cell) => Origins?[cell] ?? cell + 1;
}
