namespace Gf.Typed.IO;

/// <summary>The rising times or frequencies of a table, each known only to the digits that were printed.</summary>
internal sealed class AxisColumn
{
    /// <summary>Fewer whole numbers than this are not taken for indices or slices, unless they are said to be.</summary>
    public const int FewestCounts = 8;

    private readonly List<NumberRow> rows;
    private readonly int column;
    private readonly double[] slack;
    private readonly int digits;

    /// <param name="rows">The rows.</param>
    /// <param name="column">The position of the axis in them.</param>
    /// <param name="remedy">What to add to the problem with a column that does not rise.</param>
    public AxisColumn(List<NumberRow> rows, int column, string remedy = "")
    {
        this.rows = rows;
        this.column = column;
        Points = [.. rows.Select(row => row.Values[column])];
        for (int i = 1; i < Points.Length; i++)
            if (Points[i] <= Points[i - 1])
                throw Problem(
                    i,
                    $"{(column == 0 ? "the first column" : "the axis")} must rise, but {Cell(i)} follows {Cell(i - 1)}{remedy}"
                );

        // Fixed formats keep their decimals and others their significant digits. Either may have dropped trailing zeros.
        digits = rows.Max(row => Cells.Digits(row.Cells[column]).Significant);
        int decimals = rows.Any(row => row.Cells[column].AsSpan().ContainsAny("eEdD^"))
            ? 300
            : rows.Max(row => Cells.Digits(row.Cells[column]).Decimals);
        double step = Points.Length > 1 ? MeanStep : Points[0],
            largest = Math.Max(-Points[0], Points[^1]);
        slack =
        [
            .. Points.Select(x =>
                Math.Min(
                    step / 5,
                    2e-7 * largest + Math.Max(Math.Pow(10, -decimals), Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(x))) + 1 - digits))
                )
            ),
        ];
        IsUniform = Points.Length > 1 && Misplaced(i => Points[0] + MeanStep * i) < 0;
        IsWhole = Points.All(double.IsInteger);
    }

    public double[] Points { get; }

    public double MeanStep => (Points[^1] - Points[0]) / (Points.Length - 1);

    public bool IsUniform { get; }

    public bool IsWhole { get; }

    /// <summary>A point as it was written.</summary>
    public string Cell(int index) => rows[index].Cells[column];

    public FileProblem Problem(int index, string what) => rows[index].Problem(what);

    /// <summary>The first point that is not where it should be, or -1.</summary>
    public int Misplaced(Func<int, double> expected) =>
        Enumerable
            .Range(0, Points.Length)
            .FirstOrDefault(i => Math.Abs(Points[i] - expected(i)) > slack[i] + slack[^1] * Math.Abs(Points[i] / Points[^1]), -1);

    /// <summary>Whether the last point could be this value, rounded.</summary>
    public bool EndsAt(double value) => Math.Abs(Points[^1] - value) <= slack[^1];

    /// <summary>
    /// A quantity proportional to a power of the last point, as the short decimal that it was meant to be: 50 for
    /// 49.9999999997. It must be two digits shorter than the column, so that a match is no accident.
    /// </summary>
    public double Tidied(double value)
    {
        double rounding = Math.Max(1e-15, 0.5 * Math.Pow(10, Math.Floor(Math.Log10(Points[^1])) + 1 - digits) / Points[^1]);
        for (int length = 1; length <= Math.Min(digits, 15) - 2; length++)
        {
            double tidy = double.Parse(
                value.ToString($"G{length}", System.Globalization.CultureInfo.InvariantCulture),
                System.Globalization.CultureInfo.InvariantCulture
            );

            // A column with many digits may have been computed in single precision.
            if (Math.Abs(tidy / value - 1) <= (length <= 3 && digits > 6 ? Math.Max(rounding, 1.5e-7) : rounding))
                return tidy;
        }
        return value;
    }
}
