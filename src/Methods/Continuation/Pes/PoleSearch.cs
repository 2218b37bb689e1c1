using Fit = Gf.Typed.Continuation.PoleRows.Fit;

namespace Gf.Typed.Continuation;

/// <summary>How many real poles the data need: poles are merged, dropped and split while that lowers chi^2 plus a price for each.</summary>
internal static class PoleSearch
{
    private const int Trial = 4,
        Thorough = 100;

    private static readonly double[] SplitWidths = [0.003, 0.05];

    /// <summary>The spikes of a projection on the causal cone, each of which is spread over up to two nodes.</summary>
    public static double[] Spikes(CausalFit projection)
    {
        List<(double Moment, double Weight)> spikes = [];
        int first = -2;
        foreach ((int j, double weight) in projection.Weights.Index().Where(node => node.Item > 0))
        {
            if (j > first + 1)
            {
                first = j;
                spikes.Add((0, 0));
            }
            spikes[^1] = (spikes[^1].Moment + weight * projection.Nodes[j], spikes[^1].Weight + weight);
        }
        return [.. spikes.Select(spike => spike.Moment / spike.Weight)];
    }

    /// <param name="rows">The data.</param>
    /// <param name="start">Estimated positions.</param>
    /// <param name="price">What a pole must lower chi^2 by.</param>
    /// <param name="enough">The chi^2 below which no pole is split.</param>
    /// <param name="most">The most poles.</param>
    public static Fit Run(PoleRows rows, double[] start, double price, double enough, int most)
    {
        Fit fit = rows.Refined(Positive(rows, start), Thorough);
        Fit? Best(IEnumerable<double[]> moves) =>
            moves
                .Select(rows.At)
                .Where(move => move.IsPositive)
                .OrderBy(move => move.Chi2)
                .Take(4)
                .Select(move => rows.Refined(move, Trial))
                .MinBy(move => move.Chi2)
                is { } best
                ? rows.Refined(best, Thorough)
                : null;

        while (fit.Chi2 > enough && fit.Positions.Length < most && Best(Splits(rows, fit)) is { } more && more.Chi2 < fit.Chi2 - price)
            fit = more;
        while (fit.Positions.Length > 1)
        {
            Fit fewer = Best(Merges(fit)) ?? Positive(rows, Merges(fit).First());
            if (fewer.Chi2 >= fit.Chi2 + price && fit.Positions.Length <= most)
                return fit with { Need = fewer.Chi2 - fit.Chi2 };
            fit = fewer;
        }
        return fit;
    }

    /// <summary>Drops the poles of negative weight, the worst first.</summary>
    public static Fit Positive(PoleRows rows, double[] positions)
    {
        Fit fit = rows.At([.. positions.Distinct().Order()]);
        while (!fit.IsPositive && fit.Positions.Length > 1)
        {
            int worst = Enumerable
                .Range(0, fit.Positions.Length)
                .MinBy(p => double.IsFinite(fit.Weights[p]) ? fit.Weights[p] : double.MinValue);
            fit = rows.At([.. fit.Positions[..worst], .. fit.Positions[(worst + 1)..]]);
        }
        return fit;
    }

    private static IEnumerable<double[]> Merges(Fit fit)
    {
        (double[] e, double[] w) = (fit.Positions, fit.Weights);
        for (int p = 0; p < e.Length; p++)
        {
            yield return [.. e[..p], .. e[(p + 1)..]];
            if (p > 0)
                yield return [.. e[..(p - 1)], (w[p - 1] * e[p - 1] + w[p] * e[p]) / (w[p - 1] + w[p]), .. e[(p + 1)..]];
        }
    }

    private static IEnumerable<double[]> Splits(PoleRows rows, Fit fit) =>
        from p in Enumerable.Range(0, fit.Positions.Length)
        from share in SplitWidths
        let half = share * rows.Scale(fit.Positions[p])
        select (double[])[.. fit.Positions.Where((_, q) => q != p).Concat([fit.Positions[p] - half, fit.Positions[p] + half]).Order()];
}
