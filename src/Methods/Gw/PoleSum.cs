using MathNet.Numerics.RootFinding;

namespace Gf.Typed.Gw;

/// <summary>
/// Sigma(x) = sum of w d / (d^2 + eta^2) with d = x - position and w not negative, and the roots of x = level + Sigma(x). The weight of a root is
/// 1 / (1 + sum of w / (d^2 + eta^2)), which is 1 / (1 - Sigma') at eta = 0 and stays within (0, 1] at any other.
/// </summary>
internal sealed class PoleSum(ReadOnlyMemory<double> positions, ReadOnlyMemory<double> weights)
{
    /// <summary>A root of weight Z within h of x makes h |Im G(x + ih)| at least this share of Z.</summary>
    private const double Visible = 0.38;

    public Complex At(Complex z)
    {
        (double real, double curvature, _) = RealPoles.Sum(positions.Span, weights.Span, z.Real, z.Imaginary);
        return new(real, -z.Imaginary * curvature);
    }

    /// <summary>One Newton step from a start.</summary>
    public Root Linearised(double level, double start, double eta)
    {
        (double real, double curvature, _) = RealPoles.Sum(positions.Span, weights.Span, start, eta);
        return new(start + (level + real - start) / (1 + curvature), 1 / (1 + curvature));
    }

    /// <summary>The first root that is met going downhill from a start.</summary>
    public Root Nearest(double level, double start, double eta) => Downhill(x => Excess(level, x, eta), start, eta);

    /// <summary>The same with (1 - exp(-2 s d^2)) / d for each term, which is as steep as an eta of 1 / sqrt(2 s).</summary>
    public Root NearestFlowed(double level, double start, double s) =>
        Downhill(x => x - level - RealPoles.FlowedSum(positions.Span, weights.Span, x, s), start, 1 / Math.Sqrt(2 * s));

    /// <summary>
    /// The root of most weight, and then all others of at least a notable weight. Intervals are halved, the most promising first, until they
    /// hold no pole or too little of the spectrum; so a few hundred sums find what lies between millions of poles.
    /// </summary>
    public List<Root> Roots(double level, double eta, double notable)
    {
        List<Root> roots = [];
        PriorityQueue<(double Low, double High, bool IsPlain), double> open = new();
        void Consider(double low, double high)
        {
            double half = (high - low) / 2,
                height = Math.Max(half, eta);
            (double real, double curvature, double closest) = RealPoles.Sum(positions.Span, weights.Span, low + half, height);
            double seen = -height * (1 / new Complex(low + half - level - real, height * (1 + curvature))).Imaginary;
            bool monotonic = closest * (height * height + (half + eta) * (half + eta)) < 0.999;
            open.Enqueue((low, high, monotonic || half < Math.Max(eta / 8, 1e-12 * (1 + Math.Abs(low)))), -seen / Visible);
        }

        // The second moment of the spectrum is the sum of the w, which leaves less than 1e-4 of it outside.
        double reach = 1e-3 + 100 * Math.Sqrt(System.Numerics.Tensors.TensorPrimitives.Sum(weights.Span)),
            heaviest = 0;
        Consider(level - reach, level + 1.01 * reach);
        while (open.TryDequeue(out (double Low, double High, bool IsPlain) part, out double bound) && -bound >= Math.Min(notable, heaviest))
        {
            if (!part.IsPlain)
            {
                Consider(part.Low, (part.Low + part.High) / 2);
                Consider((part.Low + part.High) / 2, part.High);
            }
            else if (Excess(level, part.Low, eta) < 0 && Excess(level, part.High, eta) >= 0)
            {
                // The wings of a crystal without time reversal can have small negative residues, beside which a weight means nothing.
                if (Between(x => Excess(level, x, eta), part.Low, part.High, eta) is { Weight: > 0 and <= 1 } root)
                {
                    roots.Add(root);
                    heaviest = Math.Max(heaviest, root.Weight);
                }
            }
        }
        return [.. roots.OrderByDescending(root => root.Weight).Where((root, i) => i == 0 || root.Weight >= notable)];
    }

    private double Excess(double level, double x, double eta) => x - level - RealPoles.Sum(positions.Span, weights.Span, x, eta).Real;

    private double WeightAt(double x, double eta) => 1 / (1 + RealPoles.Sum(positions.Span, weights.Span, x, eta).Curvature);

    private Root Downhill(Func<double, double> excess, double start, double eta)
    {
        double weight = WeightAt(start, eta),
            step = -1.2 * weight * excess(start);
        if (Math.Abs(step) < 1e-12)
            return new(start, weight);
        for (step = Math.CopySign(Math.Min(Math.Abs(step), Math.Max(eta, 1e-3)), step); excess(start + step) * step < 0; step *= 1.5)
            start += step;
        return Between(excess, Math.Min(start, start + step), Math.Max(start, start + step), eta);
    }

    /// <summary>The excess rises through zero only at a root, and falls at a pole; so a bracket from below zero to above closes on a root.</summary>
    private Root Between(Func<double, double> excess, double low, double high, double eta)
    {
        // A steep excess never gets small, and the method then gives up on the last digit.
        _ = Brent.TryFindRoot(excess, low, high, 1e-12, 200, out double root);
        return new(root, WeightAt(root, eta));
    }
}
