namespace Gf.Typed.IO;

/// <summary>One column of values as a curve over points that are not negative: its noise, and how it ends.</summary>
internal sealed class ColumnShape
{
    /// <summary>The scatter comes from differences of this many points, in which a smooth curve no longer shows.</summary>
    private const int Stencil = 5;

    /// <summary>The scatter at a row is the median over this many differences around it.</summary>
    private const int Window = 33;

    /// <summary>In a shorter table the curve itself would pass for scatter.</summary>
    private const int FewestRowsWithScatter = 12;

    /// <summary>The median of the modulus of a Gaussian number, in standard deviations.</summary>
    private const double MedianOfModulus = 0.6745;

    /// <summary>The ratio of the points between which the decay is measured.</summary>
    private const double Span = 1.6;

    /// <summary>The decay is measured where the values are this many times their noise, which leaves the power good to 0.1.</summary>
    private const double Clear = 40;

    private readonly double[] points;
    private readonly (double Absolute, double Relative) rounding;
    private readonly Dictionary<int, double> scatter = [];
    private double? typicalScatter;

    /// <param name="rows">The rows, one for each point.</param>
    /// <param name="column">The column of the values.</param>
    /// <param name="points">The rising points.</param>
    /// <param name="sign">-1 if the values are to be negated.</param>
    public ColumnShape(List<NumberRow> rows, int column, double[] points, int sign)
    {
        this.points = points;
        Values = [.. rows.Select(row => sign * row.Values[column])];
        Largest = Values.Max(Math.Abs);

        string[] cells = [.. SomeRows.Select(i => rows[i].Cells[column])];
        bool exponents = cells.Any(cell => cell.AsSpan().ContainsAny("eEdD^"));
        double lastDecimal = exponents ? 0 : Math.Pow(10, -cells.Max(cell => Cells.Digits(cell).Decimals));
        double lastDigit = Math.Pow(10, 1 - cells.Max(cell => Cells.Digits(cell).Significant));
        rounding = (Math.Min(0.3 * lastDecimal, 0.01 * Largest), Math.Min(0.1 * lastDigit, 0.01));
        (Powers, HasSunk) = MeasuredDecay();
    }

    public double[] Values { get; }

    public double Largest { get; }

    /// <summary>The powers of the point with which the values fall, in the last two stretches that stand clear of the noise.</summary>
    public (double Earlier, double Later)? Powers { get; }

    /// <summary>Whether the values fall into their noise before the table ends.</summary>
    public bool HasSunk { get; }

    /// <summary>Whether the values fall at the end as the imaginary part of a fermionic function must at last.</summary>
    public bool Falls => HasSunk || Powers?.Later <= -0.6;

    /// <summary>Whether the column ends as a constant other than zero.</summary>
    public bool EndsFlat => !HasSunk && Powers is { Earlier: > -0.15 and < 0.15, Later: > -0.15 and < 0.15 };

    /// <summary>Whether the values are more than noise around a constant.</summary>
    public bool Varies => StandsOutFrom(Values[^1], Noise(Values.Length - 1));

    /// <summary>Whether the values are more than noise around zero.</summary>
    public bool HasSignal => StandsOutFrom(0, 0);

    /// <summary>
    /// Whether most of the sum of the values has one sign, which shows a function also where each value is lost in noise.
    /// </summary>
    public bool LeansToOneSign => Math.Abs(Values.Sum()) > Math.Max(0.3, 6 / Math.Sqrt(Values.Length)) * Values.Sum(Math.Abs);

    /// <summary>The first rows, the last, and some between: enough to judge a column by.</summary>
    public IEnumerable<int> SomeRows =>
        Enumerable.Range(0, Math.Min(4, Values.Length)).Union(Enumerable.Range(1, 24).Select(k => (int)((Values.Length - 1L) * k / 24)));

    /// <summary>
    /// Whether the column ends as a power law between these powers. An exponential does not: its power grows by <see cref="Span"/> from
    /// one stretch to the next.
    /// </summary>
    public bool EndsAsPower(double steepest, double flattest) =>
        Powers is var (earlier, later) && later >= steepest && later <= flattest && earlier / later is > 0.8 and < 1.25;

    /// <summary>Whether no value has this sign by more than its noise and a small share of the largest one.</summary>
    public bool Avoids(int sign, double share) => SomeRows.All(i => sign * Values[i] <= share * Largest + 4 * Noise(i));

    /// <summary>The standard deviation of a value, from the scatter and the printed digits.</summary>
    public double Noise(int row) => Scatter(row) + rounding.Absolute + rounding.Relative * Math.Abs(Values[row]);

    /// <summary>
    /// The standard deviation that the jumps from row to row show. Noise is seldom less anywhere than where most rows are.
    /// </summary>
    public double Scatter(int row)
    {
        if (Values.Length < FewestRowsWithScatter)
            return 0;
        typicalScatter ??= SomeRows.Select(LocalScatter).Order().ElementAt(SomeRows.Count() / 2);
        double local = LocalScatter(row);
        return local < 0.3 * typicalScatter ? local : Math.Max(local, typicalScatter.Value);
    }

    /// <summary>Whether the column ends as 1 / x or 1 / x^2, as closely as only the tail of a function of frequency does.</summary>
    public bool EndsAsTail =>
        Powers is var (earlier, later) && ((int[])[-1, -2]).Any(power => Math.Abs(later - power) < 0.12 && Math.Abs(earlier - power) < 0.2);

    /// <summary>Whether values of one sign clearly fall faster than 1 / x^2 in the last half, which no bosonic function does.</summary>
    public bool OutrunsInverseSquare()
    {
        (double Point, double Value, double Noise) end = Level(points[^1]),
            middle = Level(points[^1] / 2);
        double least = (Math.Abs(middle.Value) - 4 * middle.Noise) * Math.Pow(middle.Point / end.Point, 2);
        return end.Value * middle.Value >= 0 && Math.Abs(end.Value) + 4 * end.Noise < 0.7 * least;
    }

    private bool StandsOutFrom(double level, double noiseOfLevel) =>
        SomeRows.Any(i => Math.Abs(Values[i] - level) > 7 * (Noise(i) + noiseOfLevel));

    private double LocalScatter(int row)
    {
        int stencils = Values.Length - Stencil + 1,
            window = Math.Min(Window, stencils),
            first = Math.Clamp(row - Stencil / 2 - window / 2, 0, stencils - window);
        if (scatter.TryGetValue(first, out double known))
            return known;

        // The differences of noise change their sign at most steps. Those of a smooth curve do not, and are left out.
        double[] differences = [.. Enumerable.Range(first, window).Select(Difference)];
        int[] changes = [.. Enumerable.Range(1, window - 1).Where(i => differences[i] * differences[i - 1] < 0)];
        if (changes.Length < 3)
            return scatter[first] = 0;
        double[] sizes = [.. differences[(changes[0] - 1)..(changes[^1] + 1)].Select(Math.Abs).Order()];
        return scatter[first] = double.MinNumber(sizes[sizes.Length / 2] / MedianOfModulus, Largest);
    }

    /// <summary>The divided difference from a row on, scaled so that noise of size 1 gives about 1.</summary>
    private double Difference(int first)
    {
        double sum = 0,
            norm = 0,
            width = points[first + Stencil - 1] - points[first];
        for (int i = first; i < first + Stencil; i++)
        {
            double weight = 1;
            for (int j = first; j < first + Stencil; j++)
                weight *= j == i ? 1 : width / (points[i] - points[j]);
            sum += weight * Values[i];
            norm += weight * weight;
        }
        return sum / Math.Sqrt(norm);
    }

    private ((double, double)? Powers, bool HasSunk) MeasuredDecay()
    {
        bool sunk = false;
        for (double end = points[^1]; end > 0 && end >= points[Math.Min(2, points.Length - 1)]; end *= 0.8)
        {
            (double Point, double Value, double Noise) last = Level(end);
            if (Math.Abs(last.Value) <= Clear * last.Noise)
            {
                sunk |= Math.Abs(last.Value) < 0.2 * Largest;
                continue;
            }
            (double Point, double Value, double Noise) middle = Level(last.Point / Span),
                first = Level(middle.Point / Span);
            double earlier = Math.Log(middle.Value / first.Value) / Math.Log(middle.Point / first.Point),
                later = Math.Log(last.Value / middle.Value) / Math.Log(last.Point / middle.Point);
            return (first.Point > 0 && double.IsFinite(earlier + later) ? (earlier, later) : null, sunk);
        }
        return (null, sunk);
    }

    /// <summary>The mean of the rows in the last tenth before a point, or the nearest row.</summary>
    private (double Point, double Value, double Noise) Level(double point)
    {
        int Nearest(double x)
        {
            int found = Array.BinarySearch(points, x),
                above = Math.Min(found < 0 ? ~found : found, points.Length - 1);
            return above > 0 && x - points[above - 1] < points[above] - x ? above - 1 : above;
        }
        Range rows = Nearest(0.9 * point)..(Nearest(point) + 1);
        double[] near = points[rows];
        return (near.Average(), Values[rows].Average(), Scatter(rows.Start.Value) / Math.Sqrt(near.Length) + rounding.Absolute);
    }
}
