namespace Gf.Typed.Continuation;

/// <summary>A range of energies, as data at the inverse temperature <paramref name="Beta"/> see it.</summary>
internal readonly record struct EnergyRange(double Min, double Max, double Beta)
{
    /// <summary>Its length, but no less than the data can resolve.</summary>
    public double Width => Math.Max(Max - Min, double.Hypot(4 / Beta, 0.1 * (Max + Min)));

    /// <summary>The support that a user gave.</summary>
    public static (double Min, double Max)? Checked((double Min, double Max)? support) =>
        support is var (min, max) && !(Require.Finite(min) < Require.Finite(max))
            ? throw new ArgumentException("The support must start below its end.", nameof(support))
            : support;

    /// <summary>The nodes that leave out a share of the weight on each side.</summary>
    public static (double Min, double Max) Holding(double[] nodes, double[] weights, double leftOut)
    {
        (double cut, double below, double above) = (leftOut * weights.Sum(), 0, 0);
        (int first, int last) = (0, nodes.Length - 1);
        while ((below += weights[first]) < cut)
            first++;
        while ((above += weights[last]) < cut)
            last--;
        return (nodes[first], nodes[last]);
    }

    /// <summary>With so many widths added on each side.</summary>
    public (double Min, double Max) Widened(double widths) => (Min - widths * Width, Max + widths * Width);

    /// <summary>A density that is flat over the middle half, with Gaussian shoulders of a quarter of the width.</summary>
    public double Plateau(double w)
    {
        double outside = Math.Max(0, Math.Abs(w - (Min + Max) / 2) - (Max - Min) / 4) / (Width / 4);
        return Math.Exp(-outside * outside / 2) / Width;
    }
}
