namespace Gf.Typed.Continuation;

/// <summary>The nodes on which trial spectra are linear. Data of the imaginary axis resolve best near zero, down to the temperature.</summary>
internal static class EnergyGrid
{
    /// <summary>Steps of 8 % out to the reach on both sides.</summary>
    public static double[] Logarithmic(double beta, double reach)
    {
        const double Step = 0.08,
            Knee = 3;
        int half = (int)Math.Ceiling(Math.Asinh(reach * beta / Knee) / Step);
        return [.. Enumerable.Range(-half, 2 * half + 1).Select(j => Knee / beta * Math.Sinh(j * Step))];
    }

    /// <summary>At least <paramref name="count"/> even steps from min to max, with finer ones near zero.</summary>
    public static double[] Graded(double beta, double min, double max, int count)
    {
        List<double> nodes = [min];
        while (nodes[^1] < max)
            nodes.Add(nodes[^1] + Math.Min((max - min) / count, double.Hypot(0.25 / beta, 0.04 * nodes[^1])));
        if (max - nodes[^2] < (nodes[^1] - nodes[^2]) / 2)
            nodes.RemoveAt(nodes.Count - 1);
        nodes[^1] = max;
        return [.. nodes];
    }

    /// <summary>Halves the intervals next to every node that carries weight.</summary>
    public static double[] Refined(double[] nodes, double[] weights)
    {
        List<double> finer = [nodes[0]];
        for (int j = 1; j < nodes.Length; j++)
        {
            if (weights[j - 1] > 0 || weights[j] > 0)
                finer.Add((nodes[j - 1] + nodes[j]) / 2);
            finer.Add(nodes[j]);
        }
        return [.. finer];
    }

    /// <summary>The integral of each node's hat function.</summary>
    public static double[] Widths(double[] nodes) =>
        [.. nodes.Select((_, j) => (nodes[Math.Min(j + 1, nodes.Length - 1)] - nodes[Math.Max(j - 1, 0)]) / 2)];
}
