using Point = Gf.Typed.Continuation.EntropyPath.Point;

namespace Gf.Typed.Continuation;

/// <summary>The spectrum that a rule picks from the path.</summary>
/// <param name="Centre">The chosen, or the most probable, minimum.</param>
/// <param name="Weights">The spectrum.</param>
/// <param name="Neighbours">The minima a decade of alpha to each side.</param>
internal sealed record AlphaSelection(Point Centre, Dense<double> Weights, Point[] Neighbours)
{
    /// <summary>The plateau of chi^2 is taken as that of this many rows, so that oversampling the same information does not move the kink.</summary>
    private const double PlateauRows = 50;

    /// <summary>The slope of log chi^2 against log alpha at which the plateau ends.</summary>
    private const double KinkSlope = 0.1;

    /// <summary>Without the least chi^2, as for a matrix, the path is followed until it levels off.</summary>
    public static AlphaSelection? AtKink(EntropyPath path, double? leastChi2, double variance)
    {
        double plateau = PlateauRows * variance * path.Parts;
        List<Point> points = [];
        foreach (Point point in path.Descend((leastChi2 ?? 0) + 20 * plateau))
        {
            points.Add(point);
            if (
                points.Count > 4
                && (leastChi2 is { } known ? points[^2].Chi2 - known < 0.05 * plateau : points[^3].Chi2 - point.Chi2 < 0.02 * plateau)
            )
                break;
        }
        if (points.Count < 2)
            return null;
        double LogChi2(Point point) => Math.Log(Math.Max(0, point.Chi2 - (leastChi2 ?? points[^1].Chi2)) + plateau);

        // Slope i belongs half way between points i and i + 1. Far above the plateau a flat stretch is no kink.
        double[] slopes = [.. points.Zip(points.Skip(1), (high, low) => (LogChi2(high) - LogChi2(low)) / Math.Log(high.Alpha / low.Alpha))];
        int last = slopes.Length - 1,
            steep = last;
        while (steep > 0 && slopes[steep] < KinkSlope && LogChi2(points[steep + 1]) < LogChi2(points[^1]) + 0.5)
            steep--;
        double position =
            steep
            + (steep < last && slopes[steep] > KinkSlope ? 0.5 + (slopes[steep] - KinkSlope) / (slopes[steep] - slopes[steep + 1]) : 1);

        Point above = points[(int)position],
            below = points[(int)Math.Ceiling(position)];
        Point centre = path.Follow(above, above.Alpha * Math.Pow(below.Alpha / above.Alpha, position % 1)) ?? above;
        return new(centre, centre.Weights, Around(points, (int)Math.Round(position)));
    }

    public static AlphaSelection? ByBryan(EntropyPath path, double? leastChi2)
    {
        List<Point> points = [];
        List<double> logarithms = [];
        foreach (Point point in path.Descend((leastChi2 ?? 0) + 20 * PlateauRows * path.Parts))
        {
            points.Add(point);
            logarithms.Add(path.LogProbability(point));
            if (logarithms[^1] < logarithms.Max() - 12)
                break;
        }
        if (points.Count < 2)
            return null;

        int peak = logarithms.IndexOf(logarithms.Max());
        double[] probabilities = [.. logarithms.Select(value => Math.Exp(value - logarithms[peak]))];
        var mean = new Dense<double>(points[0].Weights.Rows, points[0].Weights.Columns);
        for (int i = 0; i < points.Count; i++)
            Vectors.AddScaled<double>(probabilities[i] / probabilities.Sum(), points[i].Weights.Data, mean.Data);
        return new(points[peak], mean, Around(points, peak));
    }

    private static Point[] Around(List<Point> points, int index) =>
        [points[Math.Max(0, index - 2)], points[Math.Min(points.Count - 1, index + 2)]];
}
