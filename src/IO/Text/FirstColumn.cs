namespace Gf.Typed.IO;

/// <summary>The rising times or frequencies of a table, each known only to the digits that were printed.</summary>
internal sealed class FirstColumn
{
    private readonly List<NumberRow> rows;
    private readonly double[] slack;
    private readonly int digits;

    public FirstColumn(List<NumberRow> rows)
    {
        (this.rows, Points) = (rows, [.. rows.Select(row => row.Values[0])]);
        for (int i = 1; i < Points.Length; i++)
            if (Points[i] <= Points[i - 1])
                throw rows[i].Problem($"the first column must rise, but {rows[i].Cells[0]} follows {rows[i - 1].Cells[0]}");

        // Fixed formats keep their decimals and others their significant digits. Either may have dropped trailing zeros.
        digits = rows.Max(row => Cells.Digits(row.Cells[0]).Significant);
        int decimals = rows.Any(row => row.Cells[0].IndexOfAny(['e', 'E', 'd', 'D']) >= 0)
            ? 300
            : rows.Max(row => Cells.Digits(row.Cells[0]).Decimals);
        double step = Points.Length > 1 ? (Points[^1] - Points[0]) / (Points.Length - 1) : Points[0],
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
    }

    public double[] Points { get; }

    public bool IsUniform => Misplaced(i => Points[0] + (Points[^1] - Points[0]) * i / (Points.Length - 1)) < 0;

    public NumberRow Row(int index) => rows[index];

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
            if (Math.Abs(tidy / value - 1) <= (length <= 3 && digits > 8 ? Math.Max(rounding, 1e-7) : rounding))
                return tidy;
        }
        return value;
    }
}
