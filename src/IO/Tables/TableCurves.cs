namespace Gf.Typed.IO;

/// <summary>The columns of the first part of a table as curves, each measured once for all readings that ask.</summary>
/// <param name="table">The table.</param>
/// <param name="negate">Whether the values are to be negated.</param>
internal sealed class TableCurves(TableParts table, bool negate)
{
    /// <summary>An error bar is at most this share of its value, at least where the value is large.</summary>
    private const double LargestError = 0.3;

    private readonly Dictionary<(int Column, int First, double Start, double End), ColumnShape> shapes = [];

    /// <summary>A column of values from the first point that is not negative.</summary>
    public ColumnShape? Shape(int? column, Abscissa abscissa)
    {
        if (column is not { } values)
            return null;
        int first = abscissa.FirstNonNegative;
        var key = (values, first, abscissa.Points[first], abscissa.Points[^1]);
        if (!shapes.TryGetValue(key, out ColumnShape? shape))
            shapes[key] = shape = new(table.Parts[0].Rows[first..], values, abscissa.Points[first..], negate ? -1 : 1);
        return shape;
    }

    /// <summary>All values of a column in the first part, negated if that was asked for.</summary>
    public double[] Values(int column) => [.. table.Parts[0].Rows.Select(row => negate ? -row.Values[column] : row.Values[column])];

    /// <summary>The problem with the first negative number in a column of error bars, in any part.</summary>
    public FileProblem? NegativeError(int column) =>
        table.Parts.SelectMany(part => part.Rows).FirstOrDefault(row => row.Values[column] < 0)?.NegativeErrorBar(column);

    public double Area(int column) => Values(column).Sum(Math.Abs);

    /// <summary>Whether the header names the column, and not with a word that is known.</summary>
    public bool HasNameOfItsOwn(int column) => table.Names[column] is { Kind: NameKind.Unknown, Text.Length: > 0 };

    public bool IsZero(int column) => table.Parts[0].Rows.All(row => row.Values[column] == 0);

    public bool IsConstant(int column) => table.Parts[0].Rows.All(row => row.Values[column] == table.Parts[0].Rows[0].Values[column]);

    /// <summary>Whether a column is as large as the values throughout, which no error bar is unless it is a placeholder.</summary>
    public bool IsTooLargeForErrorOf(int column, int value) =>
        !IsConstant(column) && table.Parts[0].Rows.All(row => row.Values[column] >= LargestError * Math.Abs(row.Values[value]));

    /// <summary>
    /// Whether a column is plainly error bars: small and constant, a fixed share of the values, or as large as their scatter.
    /// </summary>
    public bool IsEvidentErrorOf(int column, int value, Abscissa abscissa)
    {
        if (NegativeError(column) is not null || IsZero(column))
            return false;
        ColumnShape curve = Shape(value, abscissa)!;
        List<NumberRow> rows = table.Parts[0].Rows;
        double Error(int row) => rows[abscissa.FirstNonNegative + row].Values[column];

        // A flat default model beside a spectrum is constant too.
        if (abscissa.Statistic is null && (Area(column) > RealAxisRules.LargeArea * Area(value) || HasNameOfItsOwn(column)))
            return false;
        if (IsConstant(column))
            return Error(0) < LargestError * Values(value).Max(Math.Abs) || !curve.HasSignal;

        double[] shares = [.. curve.SomeRows.Where(i => curve.Values[i] != 0).Select(i => Error(i) / Math.Abs(curve.Values[i]))];
        bool proportional =
            shares.Length >= ImaginaryAxisRules.FewestRows && shares.Max() < LargestError && shares.Max() < 1.05 * shares.Min();
        double[] ratios = [.. curve.SomeRows.Select(i => Error(i) / curve.Scatter(i)).Order()];
        bool matchesScatter = ratios[ratios.Length / 2] is > 0.25 and < 4 && ratios[3 * ratios.Length / 4] < 10;
        return proportional || (abscissa.Statistic is not null && matchesScatter);
    }

    /// <summary>
    /// Whether a function is even in its real part and odd in its imaginary part, as far as its points have mirror images.
    /// </summary>
    public bool IsMirrored(FunctionColumns function, double[] points)
    {
        double[] Part(int? column) => column is { } given ? Values(given) : new double[points.Length];
        double[] real = Part(function.Real),
            imaginary = Part(function.Imaginary);
        int pairs = 0;
        double notEven = 0,
            notOdd = 0,
            sumOfReal = 0,
            sumOfImaginary = 0,
            squaredMiss = 0,
            squaredVariation = 0;
        for (int i = 0; i < points.Length - 1 && points[i] < 0; i++)
        {
            double slack = (points[i + 1] - points[i]) / 4;
            int found = Array.BinarySearch(points, -points[i] - slack),
                mirror = found < 0 ? ~found : found;
            if (mirror == points.Length || points[mirror] > slack - points[i])
                continue;
            pairs++;
            notEven += Math.Abs(real[i] - real[mirror]);
            notOdd += Math.Abs(imaginary[i] + imaginary[mirror]);
            sumOfReal += Math.Abs(real[i]);
            sumOfImaginary += Math.Abs(imaginary[i]);
            squaredMiss += Math.Pow(real[i] - real[mirror], 2) + Math.Pow(imaginary[i] + imaginary[mirror], 2);
            squaredVariation += Math.Pow(real[i] - real[0], 2) + Math.Pow(imaginary[i], 2);
        }
        if (Array.IndexOf(points, 0) is >= 0 and var zero && pairs > 0)
        {
            squaredMiss += Math.Pow(2 * imaginary[zero], 2);
            squaredVariation += Math.Pow(real[zero] - real[0], 2);
        }

        // Sums of moduli bear a few wild rows, and sums of squares a long tail of noise.
        bool butForOutliers = notOdd < 0.5 * sumOfImaginary && notEven < 0.2 * (sumOfReal + sumOfImaginary);
        bool butForRounding = notEven + notOdd < 1e-3 * sumOfReal + 1e-9 * real.Max(Math.Abs) && pairs > 0;
        return butForRounding || butForOutliers || squaredMiss < 0.05 * squaredVariation;
    }
}
