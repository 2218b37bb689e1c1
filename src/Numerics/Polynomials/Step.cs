namespace Gf.Typed.Numerics;

/// <summary>A constant between two points, and zero elsewhere.</summary>
internal readonly record struct Step(double From, double To, double Height)
{
    public double Area => Height * (To - From);

    /// <summary>The sum of steps of positive height, as rising steps that do not overlap.</summary>
    public static Step[] Flattened(IReadOnlyList<Step> steps)
    {
        double[] edges = [.. steps.SelectMany(step => new[] { step.From, step.To })],
            jumps = [.. steps.SelectMany(step => new[] { step.Height, -step.Height })];
        Array.Sort(edges, jumps);

        // A tall step must not leave its rounding in the low ones after it.
        List<Step> flat = [];
        (DoubleDouble height, int open) = (0, 0);
        for (int e = 0; e + 1 < edges.Length; e++)
        {
            (height, open) = (height + jumps[e], open + Math.Sign(jumps[e]));
            if (open > 0 && edges[e] < edges[e + 1])
                flat.Add(new(edges[e], edges[e + 1], Math.Max(0, height.High)));
        }
        return [.. flat];
    }

    /// <summary>Adds the integrals of t^0, t^1 and so on for an area that is spread evenly from a to b, however close those are.</summary>
    public static void AddMoments(double a, double b, double area, Span<double> moments)
    {
        (double sum, double power) = (0, 1);
        for (int k = 0; k < moments.Length; k++, power *= a)
            moments[k] += area * (sum = sum * b + power) / (k + 1);
    }
}
