using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>From very many steps to a few numbers.</summary>
internal static class Binning
{
    /// <summary>A few hundred poles, of either sign, that no kernel can tell from the steps if it is smooth on the scale of the knee.</summary>
    public static (double[] Nodes, double[] Weights) Poles(Step[] steps, double knee)
    {
        (double min, double max) = steps.Length == 0 ? (0, knee) : (steps[0].From, steps[^1].To);
        var panels = new GradedPanels(knee, min, max);
        return (panels.Nodes(), panels.Weights(steps));
    }

    /// <summary>The mean of the retarded function around each point, from its antiderivative.</summary>
    public static Complex[] Means(Step[] steps, double[] points, bool correlator)
    {
        double[] edges = [points[0], .. points.Zip(points.Skip(1), (a, b) => (a + b) / 2), points[^1]];
        ImmutableArray<double> real = Threads.Map(edges, x => Antiderivative(steps, x, correlator));
        double weight = steps.Sum(step => step.Area);
        Complex Mean(int bin)
        {
            (double from, double to, double area) = (edges[bin], edges[bin + 1], 0);
            foreach (Step step in steps)
                if (Math.Max(from, step.From) is var a && Math.Min(to, step.To) is var b && a < b)
                    area += step.Height * (b - a) * (correlator ? (a + b) / 2 : 1);
            Complex mean = new Complex(real[bin + 1] - real[bin], -Math.PI * area) / (to - from);
            return correlator ? (weight - mean) / Math.PI : mean;
        }
        return [.. Enumerable.Range(0, points.Length).Select(Mean)];
    }

    /// <summary>Of the real part of F, or of x F, where F is the sum of jump ln(x - edge).</summary>
    [MethodImpl(Simd.Hot)]
    private static double Antiderivative(Step[] steps, double x, bool timesX)
    {
        double Of(double edge)
        {
            double u = x - edge,
                log = u == 0 ? 0 : Math.Log(Math.Abs(u));
            return timesX ? u * (u * (log / 2 - 0.25) + edge * (log - 1)) : u * log;
        }
        (double sum, double end, double atEnd) = (0, double.NaN, 0);
        foreach (Step step in steps)
        {
            double atStart = step.From == end ? atEnd : Of(step.From);
            (end, atEnd) = (step.To, Of(step.To));
            sum += step.Height * (atStart - atEnd);
        }
        return sum;
    }
}
