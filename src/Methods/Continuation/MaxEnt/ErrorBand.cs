namespace Gf.Typed.Continuation;

/// <summary>The uncertainty of a MaxEnt spectrum, in linear response.</summary>
internal static class ErrorBand
{
    /// <summary>Independent one-sigma changes of the weights: the noise of the data, a decade of alpha, and the default model.</summary>
    public static double[][] Deviations(Problem problem, double[] nodes, EntropyPath path, AlphaSelection chosen, double weight)
    {
        // The data resolve about equally well all along asinh(beta w / pi). There ln D is varied by Gaussian bumps.
        const double Spacing = 0.4,
            Height = 0.5;
        double[] scale = [.. nodes.Select(w => Math.Asinh(problem.Beta * w / Math.PI))];
        double step = Math.Min(Spacing, (scale[^1] - scale[0]) / 12);
        IEnumerable<double[]> bumps = Enumerable
            .Range(0, 2 + (int)((scale[^1] - scale[0]) / step))
            .Select(k => Array.ConvertAll(scale, s => weight * Height * Math.Exp(-Math.Pow((s - scale[0]) / step - k, 2))));

        Dense<double> response = path.Response(chosen.Centre);
        return
        [
            .. Enumerable
                .Range(0, response.Rows)
                .Select(k => response.Row(k).ToArray().Select(x => weight * Math.Sqrt(problem.Variance) * x).ToArray()),
            .. chosen.Neighbours.Select(point => point.Weights.Zip(chosen.Weights, (a, b) => weight * (a - b) / Math.Sqrt(2)).ToArray()),
            .. bumps.Select(bump => path.ModelResponse(chosen.Centre, bump)),
        ];
    }
}
