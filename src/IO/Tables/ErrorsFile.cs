namespace Gf.Typed.IO;

/// <summary>
/// Error bars from a second table. It has the rows of the data in the same order, with or without their axis in front, and one column
/// for all values, one for each element, or one for each real and each imaginary part.
/// </summary>
internal static class ErrorsFile
{
    /// <param name="functions">The functions, flavour after flavour and from left to right.</param>
    /// <param name="file">The file of the error bars.</param>
    /// <param name="rows">The rows of the data, flavour after flavour and in the order of the mesh.</param>
    /// <param name="axis">The column of the axis in those rows.</param>
    public static List<StoredFunction> Attached(List<StoredFunction> functions, string file, List<NumberRow> rows, int axis)
    {
        try
        {
            NumberTable table = NumberTable.Read(GfFile.IsArchive(file) ? throw new FileProblem("this is an archive, not a table.") : file);
            table.RequireRectangle();
            return Attached(functions, table, rows, axis);
        }
        catch (Exception problem) when (problem is FileProblem or IOException or UnauthorizedAccessException)
        {
            throw new FileProblem($"the error bars in {file}: {problem.Message}");
        }
    }

    private static List<StoredFunction> Attached(List<StoredFunction> functions, NumberTable table, List<NumberRow> rows, int axis)
    {
        NumberRow[] bars = InOrderOf(rows, table.Rows);
        int first = FirstColumnOfBars(bars, rows, axis),
            points = functions[0].Function.Mesh.Size,
            sideBySide = functions.Count / (rows.Count / points),
            elements = functions.Take(sideBySide).Sum(stored => stored.Function.Rows * stored.Function.Columns),
            columns = table.Columns - first;
        if (columns != 1 && columns != elements && columns != 2 * elements)
        {
            string allowed = string.Join(" or ", ((int[])[1, elements, 2 * elements]).Distinct());
            throw bars[0].Problem($"there are {columns} columns of error bars, and the data take {allowed}");
        }

        double Bar(int row, int element, int part)
        {
            int column =
                first
                + (
                    columns == 1 ? 0
                    : columns == elements ? element
                    : 2 * element + part
                );
            return bars[row].Values[column] >= 0 ? bars[row].Values[column] : throw bars[row].NegativeErrorBar(column);
        }
        StoredFunction WithErrors(StoredFunction stored, int k)
        {
            IGf g = stored.Function;
            int area = g.Rows * g.Columns,
                top = k / sideBySide * points,
                left = functions.Take(k % sideBySide).Sum(other => other.Function.Rows * other.Function.Columns);
            bool complex = columns == 2 * elements || g.Values.ToArray().Any(value => value.Imaginary != 0);
            Complex At(int i, int element) => new(Bar(top + i, left + element, 0), complex ? Bar(top + i, left + element, 1) : 0);
            Complex[] errors = [.. Enumerable.Range(0, points * area).Select(n => At(n / area, n % area))];
            return stored with { Errors = Untyped.Function(g.Mesh, g.Rows, g.Columns, errors) };
        }
        return [.. functions.Select(WithErrors)];
    }

    /// <summary>For each row of the data, the row of the error bars that stands at the same place in its file.</summary>
    private static NumberRow[] InOrderOf(List<NumberRow> rows, List<NumberRow> bars)
    {
        int[] lines = [.. rows.Select(row => row.Line).Distinct().Order()];
        if (bars.Count != lines.Length)
            throw bars[^1].Problem($"there are {bars.Count} rows, and the data have {lines.Length}");
        return [.. rows.Select(row => bars[Array.BinarySearch(lines, row.Line)])];
    }

    /// <summary>
    /// The bars start after the column that repeats the axis. A first column of even steps that does not is another mesh.
    /// </summary>
    private static int FirstColumnOfBars(NumberRow[] bars, List<NumberRow> rows, int axis)
    {
        double scale = rows.Max(row => Math.Abs(row.Values[axis]));
        bool Repeats(int column, int i) => Math.Abs(bars[i].Values[column] - rows[i].Values[axis]) <= 1e-4 * scale;
        int width = bars[0].Values.Length;
        for (int column = 0; column <= axis && column < width - 1; column++)
            if (Enumerable.Range(0, bars.Length).All(i => Repeats(column, i)))
                return column + 1;

        double[] steps = [.. bars.Zip(bars.Skip(1), (a, b) => b.Values[0] - a.Values[0]).Take(8)];
        bool isAxis = width > 1 && steps.Length > 1 && steps[0] > 0 && steps.All(step => Math.Abs(step - steps[0]) < 0.01 * steps[0]);
        if (!isAxis)
            return 0;
        int odd = Enumerable.Range(0, bars.Length).First(i => !Repeats(0, i));
        throw bars[odd].Problem($"the first column is {bars[odd].Cells[0]}, where the axis of the data has {rows[odd].Cells[axis]}");
    }
}
