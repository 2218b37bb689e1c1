namespace Gf.Typed.Numerics;

/// <summary>
/// The integral of f(x) / (z - x) for rising steps that do not overlap. They are halved again and again, and a part that is far from z counts
/// by its moments, so that the time grows with the logarithm of their number.
/// </summary>
internal sealed class StepTransform
{
    private const int Terms = 32,
        Leaf = 8;

    /// <summary>In radii of a part. The first term left out is Far^-Terms.</summary>
    private const double Far = 3;

    private readonly ArraySegment<Step> steps;
    private readonly double centre,
        radius;
    private readonly double[] moments = new double[Terms];
    private readonly (StepTransform Low, StepTransform High)? halves;

    public StepTransform(ArraySegment<Step> steps)
    {
        this.steps = steps;
        (centre, radius) = steps.Count == 0 ? (0, 1) : ((steps[0].From + steps[^1].To) / 2, (steps[^1].To - steps[0].From) / 2);
        if (steps.Count > Leaf)
        {
            halves = (new(steps[..(steps.Count / 2)]), new(steps[(steps.Count / 2)..]));
            Include(halves.Value.Low);
            Include(halves.Value.High);
        }
        else
            foreach (Step step in steps)
                Step.AddMoments((step.From - centre) / radius, (step.To - centre) / radius, step.Area, moments);
    }

    /// <summary>The real axis is taken from above. On an edge, where the real part diverges, it is cut off at the rounding of the position.</summary>
    [MethodImpl(Simd.Hot)]
    public Complex At(Complex z)
    {
        Complex sum = 0;
        if (Scalar.RoughAbs(z - centre) > Math.Sqrt(2) * Far * radius)
        {
            Complex ratio = radius / (z - centre);
            for (int k = Terms - 1; k >= 0; k--)
                sum = (sum + moments[k]) * ratio;
            return sum / radius;
        }
        if (halves is var (low, high))
            return low.At(z) + high.At(z);
        foreach (Step step in steps)
            sum +=
                step.Height * Logarithm(z.Real - step.From, z.Real - step.To, z.Imaginary, step.To - step.From, 1e-16 * Math.Abs(z.Real));
        return sum;
    }

    /// <summary>Adds the moments of a part, scaled and then shifted by Pascal's triangle.</summary>
    [MethodImpl(Simd.Hot)]
    private void Include(StepTransform part)
    {
        Span<double> own = stackalloc double[Terms];
        (double shift, double power) = ((part.centre - centre) / radius, 1);
        for (int k = 0; k < Terms; k++, power *= part.radius / radius)
            own[k] = power * part.moments[k];
        for (int row = 0; row < Terms; row++)
            for (int k = Terms - 1; k > row; k--)
                own[k] += shift * own[k - 1];
        Vectors.AddScaled<double>(1, own, moments);
    }

    /// <summary>ln((a + iy) / (b + iy)) for a = b + width.</summary>
    private static Complex Logarithm(double a, double b, double y, double width, double rounding)
    {
        double least = rounding > 0 ? rounding : 1e-16 * width,
            above = Math.Max(least, double.Hypot(a, y)),
            below = Math.Max(least, double.Hypot(b, y)),
            change = width / below * (a + b) / below;
        return new(
            Math.Abs(change) < 0.5 ? Elementary.LogOnePlus(change) / 2 : Math.Log(above / below),
            y == 0 ? Math.PI / 2 * (Math.Sign(b) - Math.Sign(a)) : -Math.Atan2(y * width, a * b + y * y)
        );
    }
}
