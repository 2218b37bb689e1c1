namespace Gf.Typed.IO;

/// <summary>NumPy's arrays as tables.</summary>
internal static class NumpyTables
{
    /// <summary>
    /// A row for each point, or a column for each if only the first row can be an axis; or a list of values or of matrices.
    /// </summary>
    public static NumberTable OfArray(NpyArray array)
    {
        if (array.Count == 0 || array.Shape.Length is 0 or > 3 || (array.Fields.Length > 1 && array.Shape.Length > 1))
            throw new FileProblem($"an array of shape ({string.Join(", ", array.Shape)}) is no table. It needs a row for each point.");
        if (array.Shape is not [var rows, var columns])
            return Joined(
                [new(array.Shape.Length == 3 ? "value" : "", array, PointsOfMatrices(array) ?? 0)],
                lacksAxis: array.Fields.Length == 1
            );
        bool transposed = columns > rows && IsMonotonic([.. Enumerable.Range(0, columns).Select(j => First(array, 0, j))]);
        NumberTable table = Joined([new("", array, transposed ? 1 : 0)], lacksAxis: false);
        return transposed ? table with { Notes = ["the rows of the array are the columns of the table"] } : table;
    }

    /// <summary>Whether a list keeps rising or keeps falling, as an axis does.</summary>
    public static bool IsMonotonic(NpyArray list) => IsMonotonic([.. Enumerable.Range(0, list.Shape[0]).Select(i => First(list, i))]);

    /// <summary>Arrays side by side, as a table with a row for each point.</summary>
    public static NumberTable Joined(NpyColumns[] arrays, bool lacksAxis)
    {
        List<string> names = [];
        HashSet<int> imaginaryParts = [];
        int width = 0;
        foreach (NpyColumns columns in arrays)
        {
            foreach (NpyField field in columns.ItemsAt(0).SelectMany(_ => columns.Array.Fields))
            {
                names.Add(field.Name != "" ? field.Name : columns.Name);
                width += field.Parts;
                if (field.Parts == 2)
                    imaginaryParts.Add(width - 1);
            }
        }

        NumberRow Row(int point) =>
            NumberRow.Of(point + 1, [.. arrays.SelectMany(columns => columns.ItemsAt(point).SelectMany(columns.Array.CellsAt))]);
        return new([.. Enumerable.Range(0, arrays[^1].Points).Select(Row)], [])
        {
            GivenNames = [.. names],
            ImaginaryParts = imaginaryParts,
            LacksAxis = lacksAxis,
            Shape = arrays[^1].OtherLengths is [var rows, _] ? rows : null,
            IsText = false,
        };
    }

    /// <summary>The index that runs over the points in an array of square matrices, which is the first or the last.</summary>
    private static int? PointsOfMatrices(NpyArray array) =>
        array.Shape switch
        {
            [_, var rows, var columns] when rows == columns => 0,
            [var rows, var columns, _] when rows == columns => 2,
            [_, _, _] => throw new FileProblem($"an array of shape ({string.Join(", ", array.Shape)}) is no list of square matrices."),
            _ => null,
        };

    /// <summary>A real number, or of a complex one the sum of its parts, which rises if the one part that changes does.</summary>
    private static double First(NpyArray array, params int[] indices) =>
        array.CellsAt(indices).Sum(cell => Cells.Number(cell) ?? double.NaN);

    private static bool IsMonotonic(double[] x) => x.Zip(x.Skip(1), (a, b) => Math.Sign(b.CompareTo(a))).Distinct().ToArray() is [not 0];
}
