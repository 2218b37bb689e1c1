using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// The consistent-constraints update (Goulko et al., Phys. Rev. B 95, 014102). The edges of the rectangles cut the axis into cells, whose
/// heights minimise chi^2 plus penalties on each height, slope and curvature. These are adjusted until no height is negative, and no
/// slope or curvature pays more than a fixed price.
/// </summary>
internal sealed class ConsistentUpdate(Objective objective, SomSearch search)
{
    private const int Rounds = 12;

    // In units of the variance of the noise: of a mean square height of 1 / span, and the most that a slope and a curvature pay.
    private const double HeightPrice = 0.5,
        SlopePrice = 0.7,
        CurvaturePrice = 6;

    private readonly double span = objective.Max - objective.Min;
    private readonly double[] edges = new double[2 * search.MaxRectangles + 2],
        heights = new double[search.MaxRectangles];

    // A row for each cell: the penalties on its height, on the slope and on the curvature that end at it.
    private readonly Dense<double> penalties = new(search.MaxRectangles, 3);
    private readonly PenalisedFit fit = new(search.MaxRectangles, objective.Means.Width);

    /// <summary>Makes the new configuration, unless there are too few cells.</summary>
    [MethodImpl(Simd.Hot)]
    public bool Apply(Draft source, Draft result, double coarseness, ref SplitMix random)
    {
        int cells = Cut(source, coarseness, ref random);

        if (cells < 3)
            return false;
        for (int k = 0; k < cells; k++)
        {
            // Heights are in units of 1 / span.
            Span<double> column = fit.Column(k);
            objective.Means.Add(edges[k], edges[k + 1], 0, objective.Target, column, result.Residual);
            Vectors.Scale(column, Share(k));
            fit.Constraint[k] = Share(k);
            (penalties[k, 0], penalties[k, 1], penalties[k, 2]) = (HeightPrice * Share(k), SlopePrice / 10, CurvaturePrice / 10);
        }
        for (int round = 0; round < Rounds; round++)
        {
            fit.ClearPenalties();
            for (int k = 0; k < cells; k++)
                for (int order = 0; order <= Math.Min(k, 2); order++)
                    fit.Penalise(k, Stencil(k, order), objective.Variance * penalties[k, order]);
            if (!fit.Solve(objective.Target, heights.AsSpan(0, cells)))
                return false;
            Adjust(cells);
        }

        double total = 0;
        for (int k = 0; k < cells; k++)
            total += heights[k] = heights[k] * Share(k) is var weight && weight >= search.MinWeight ? weight : 0;
        result.Clear();
        for (int k = 0; k < cells; k++)
            if (heights[k] > 0)
                result.Add(new(edges[k], edges[k + 1], heights[k] / total));
        return total > 0;
    }

    private double Share(int cell) => (edges[cell + 1] - edges[cell]) / span;

    /// <summary>Sorts the edges, and leaves out random ones if the cells would be too many or too narrow.</summary>
    private int Cut(Draft source, double coarseness, ref SplitMix random)
    {
        int count = 2 * source.Count,
            cells = 0;
        for (int k = 0; k < source.Count; k++)
            (edges[2 * k], edges[2 * k + 1]) = (source.Bars[k].From, source.Bars[k].To);
        edges.AsSpan(0, count).Sort();

        for (int e = 1, wanted = heights.Length; e < count; e++)
            if (
                edges[e] - edges[cells] >= Math.Max(coarseness, search.MinWidth) * objective.Scale(edges[e])
                && (e == count - 1 || random.Below(count - 1 - e) < wanted - 1 - cells)
            )
                edges[++cells] = edges[e];
        return cells;
    }

    /// <summary>The factors of the heights k - 2, k - 1 and k in a height, a difference, or the distance of the middle one from the chord.</summary>
    [MethodImpl(Simd.Inline)]
    private (double, double, double) Stencil(int k, int order)
    {
        if (order < 2)
            return (0, -order, 1);
        double below = (edges[k] - edges[k - 2]) / (edges[k + 1] - edges[k - 1] + edges[k] - edges[k - 2]);
        return (1 - below, -1, below);
    }

    [MethodImpl(Simd.Hot)]
    private void Adjust(int cells)
    {
        for (int k = 0; k < cells; k++)
        {
            penalties[k, 0] = heights[k] < 0 ? 100 * Math.Max(penalties[k, 0], 1) : Math.Max(HeightPrice * Share(k), penalties[k, 0] / 10);
            for (int order = 1; order <= Math.Min(k, 2); order++)
            {
                (double a, double b, double c) = Stencil(k, order);
                double size = a * heights[Math.Max(0, k - 2)] + b * heights[k - 1] + c * heights[k];
                penalties[k, order] = Math.Min(4 * penalties[k, order], (order == 1 ? SlopePrice : CurvaturePrice) / (size * size + 1e-4));
            }
        }
    }
}
