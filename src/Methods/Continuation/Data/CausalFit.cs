namespace Gf.Typed.Continuation;

/// <summary>
/// The closest that any non-negative spectrum comes to the data. It is a few spikes and no answer in itself, but its
/// residual is the noise, and it shows which energies the data need.
/// </summary>
internal sealed record CausalFit(double[] Nodes, Dense<double> Design, double[] Weights, double Chi2)
{
    private const int MostRefinements = 12;

    /// <summary>While one edge moves in, the other may move out by this many nodes.</summary>
    private const int Leeway = 10;

    /// <summary>The fit on these nodes, refined around its spikes until that stops paying or chi^2 is <paramref name="goodEnough"/>.</summary>
    public static CausalFit Of(ChiSquared chi2, double[] nodes, double goodEnough)
    {
        CausalFit fit = On(chi2, nodes);
        for (int round = 0; round < MostRefinements && fit.Chi2 > goodEnough; round++)
        {
            CausalFit finer = On(chi2, EnergyGrid.Refined(fit.Nodes, fit.Weights));
            if (fit.Chi2 - finer.Chi2 < 2 * fit.Chi2 / chi2.Rows)
                break;
            fit = finer;
        }
        return fit;
    }

    /// <summary>How far each edge of the spectrum can move inwards before chi^2 rises by <paramref name="allowance"/>.</summary>
    public (double Min, double Max) NarrowestSupport(ChiSquared chi2, double allowance)
    {
        double limit = Chi2 + allowance - chi2.Floor;
        bool Fits(int first, int last) =>
            NonNegativeLeastSquares.Solve(Design.Part(0, first, Design.Rows, last - first + 1), chi2.Target, limit).ResidualSquared
            <= limit;

        int low = Array.FindIndex(Weights, weight => weight > 0),
            high = Array.FindLastIndex(Weights, weight => weight > 0);
        int bottom = Bisect(low, high + 1, first => Fits(first, Math.Min(high + Leeway, Nodes.Length - 1)));
        int top = Bisect(high, low - 1, last => Fits(Math.Max(0, low - Leeway), last));
        return (Nodes[Math.Min(bottom, top)], Nodes[Math.Max(bottom, top)]);
    }

    private static int Bisect(int good, int bad, Func<int, bool> holds)
    {
        while (Math.Abs(good - bad) > 1)
        {
            int middle = (good + bad) / 2;
            (good, bad) = holds(middle) ? (middle, bad) : (good, middle);
        }
        return good;
    }

    private static CausalFit On(ChiSquared chi2, double[] nodes) => On(chi2, nodes, chi2.Design(nodes));

    /// <summary>The fit with any columns for the nodes.</summary>
    public static CausalFit On(ChiSquared chi2, double[] nodes, Dense<double> design)
    {
        (double[] weights, double residual) = NonNegativeLeastSquares.Solve(design, chi2.Target);
        return new(nodes, design, weights, chi2.Floor + residual);
    }
}
