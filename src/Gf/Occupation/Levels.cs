namespace Gf.Typed;

/// <summary>The filling of discrete levels with fermions.</summary>
internal static class Levels
{
    /// <summary>
    /// Solves electrons above = holes below + excess, with the levels split where the filled ones come nearest to the
    /// occupation. Both sides are sums of positive terms, so their logarithms are exact however deep the gap.
    /// </summary>
    /// <param name="energies">In rising order.</param>
    /// <param name="weights">Positive.</param>
    /// <param name="beta">The inverse temperature.</param>
    /// <param name="occupation">The number of fermions.</param>
    public static ChemicalPotential Fill(double[] energies, double[] weights, double beta, double occupation)
    {
        (double low, double high) = ChemicalPotential.Bracket(
            occupation,
            weights.Sum(),
            (energies.FirstOrDefault(), energies.LastOrDefault()),
            beta
        );
        int filled = 0;
        double excess = occupation;
        while (filled < weights.Length && excess > weights[filled] / 2)
            excess -= weights[filled++];
        if (filled > 0 && filled < weights.Length && Math.Abs(excess) < 1e-13 * occupation)
            excess = 0;

        double LogCount(double mu, Range levels, int sign) =>
            LogSum([
                Math.Log(Math.Max(0, -sign * excess)),
                .. Enumerable
                    .Range(0, weights.Length)
                    .Take(levels)
                    .Select(p => Math.Log(weights[p]) - LogSum([0, sign * beta * (energies[p] - mu)])),
            ]);
        for (int step = 0; step < 64; step++)
        {
            double mu = (low + high) / 2;
            (low, high) = LogCount(mu, filled.., 1) > LogCount(mu, ..filled, -1) ? (low, mu) : (mu, high);
        }
        return new(low, energies.Select((energy, p) => weights[p] * Fermi.Function(energy - low, beta)).Sum() - occupation);
    }

    /// <summary>ln sum exp(x).</summary>
    private static double LogSum(double[] x) =>
        x.Max() is var top && double.IsNegativeInfinity(top) ? top : top + Math.Log(x.Sum(term => Math.Exp(term - top)));
}
