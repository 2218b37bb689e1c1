namespace Gf.Typed.Continuation;

/// <summary>A spectrum that is linear between nodes, given by the weight of each, with independent one-sigma changes of those weights.</summary>
internal sealed class NodalSpectrum(double[] nodes, double[] weights, Lazy<double[][]> deviations, double constant)
{
    public double Constant => constant;

    /// <summary>The range within the limits that leaves out a ten-thousandth of the weight on each side, with a margin.</summary>
    public (double Min, double Max) Window((double Min, double Max) limits)
    {
        (double min, double max) = EnergyRange.Holding(nodes, weights, leftOut: 1e-4);
        (min, max) = (Math.Clamp(min, limits.Min, limits.Max), Math.Clamp(max, limits.Min, limits.Max));
        double margin = Math.Max(0.05 * (max - min), 0.02 * (limits.Max - limits.Min));
        return (min - margin, max + margin);
    }

    public Complex[] Values(Complex[] z)
    {
        Dense<Complex> heights = Heights([weights]);
        Complex[] values = HilbertTransform.Apply(nodes, heights, z).Data;

        // Im G is not positive in exact arithmetic. Rounding must not make it so.
        return [.. values.Select(value => new Complex(value.Real + constant, Math.Min(0, value.Imaginary)))];
    }

    public double[] Errors(Complex[] z) =>
        [
            .. HilbertTransform
                .Apply(nodes, Heights(deviations.Value), z)
                .Data.Chunk(deviations.Value.Length)
                .Select(row => Math.Sqrt(row.Sum(x => x.Imaginary * x.Imaginary)) / Math.PI),
        ];

    private Dense<Complex> Heights(double[][] columns)
    {
        double[] widths = EnergyGrid.Widths(nodes);
        var heights = new Dense<Complex>(nodes.Length, columns.Length);
        for (int j = 0; j < nodes.Length; j++)
            for (int k = 0; k < columns.Length; k++)
                heights[j, k] = columns[k][j] / widths[j];
        return heights;
    }
}
