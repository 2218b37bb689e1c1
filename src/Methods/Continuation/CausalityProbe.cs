namespace Gf.Typed.Continuation;

/// <summary>The test of a function that is not causal by construction.</summary>
internal static class CausalityProbe
{
    /// <summary>The distances from the axis to try, from a thousandth to a sixtieth of the width of the spectrum.</summary>
    public static double[] Heights(Problem problem) => [.. Enumerable.Range(0, 5).Select(k => Math.ScaleB(problem.Survey.Bulk.Width / 1000, k))];

    /// <summary>
    /// Points across the spectrum and as far again to both sides, at the height <paramref name="eta"/> and on lines above it, which show a pole
    /// that has strayed there. Each line is as fine as it is high, up to 3001 points.
    /// </summary>
    public static Complex[] Points(Problem problem, double eta)
    {
        (double min, double max) = problem.Survey.Bulk.Widened(1);
        double width = max - min;
        List<Complex> points = [];
        for (double height = eta; height < width || points.Count == 0; height = Math.Max(4 * height, 1e-3 * width))
            points.AddRange(new RealFrequency(min, max, 1 + (int)Math.Clamp(width / height, 30, 3000)).Shifted(0, height));
        return [.. points];
    }

    /// <summary>Whether no eigenvalue of Im F is positive at those points, to 1e-9 of the largest.</summary>
    public static bool Holds(Func<Complex[], Dense<Complex>> function, Problem problem, double eta)
    {
        Dense<Complex> values = function(Points(problem, eta));
        int n = problem.Size;
        double rounding = 1e-9 * values.Data.Max(value => Math.Abs(value.Imaginary));
        return double.IsFinite(rounding)
            && Enumerable
                .Range(0, values.Rows)
                .All(i => n == 1 ? values[i, 0].Imaginary <= rounding : Cholesky<Complex>.Of((rounding - new Matrix([.. values.Row(i)], n, n).ImaginaryPart()).View) is not null);
    }
}
