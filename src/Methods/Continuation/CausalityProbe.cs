namespace Gf.Typed.Continuation;

/// <summary>
/// The test of a function that is not causal by construction. If its imaginary part is not positive on a line, and it has no pole above that
/// line, it is causal everywhere above.
/// </summary>
internal static class CausalityProbe
{
    private const int OnCircle = 4096;

    /// <summary>The distances from the axis to try, from a thousandth to a sixtieth of the width of the spectrum.</summary>
    public static double[] Heights(Problem problem) =>
        [.. Enumerable.Range(0, 5).Select(k => Math.ScaleB(problem.Survey.Bulk.Width / 1000, k))];

    /// <summary>The height above which poles are looked for.</summary>
    public static double Ceiling(Problem problem) => Heights(problem)[2];

    /// <summary>Points across the spectrum and as far again to both sides.</summary>
    public static Complex[] Line(Problem problem, double eta)
    {
        (double min, double max) = problem.Survey.Bulk.Widened(1);
        return new RealFrequency(min, max, 1 + (int)Math.Clamp((max - min) / eta, 300, 3000)).Shifted(0, eta);
    }

    /// <summary>
    /// A whole line as the image of the unit circle, and three rows of factors. The sums of a function with those are Cauchy integrals that vanish
    /// unless it has poles above the line. They are 1 for a residue of 1e-7 of the weight, or of what noise leaves next to the points.
    /// </summary>
    public static (Complex[] Points, Dense<Complex> Factors) Contour(Problem problem, double eta)
    {
        EnergyRange bulk = problem.Survey.Bulk;
        (Complex centre, double radius) = (new((bulk.Min + bulk.Max) / 2, Math.Max(eta, Ceiling(problem))), 0.6 * bulk.Width);
        double harmless = problem.Survey.Fit.Weights.Sum() * (problem.IsExact ? 1e-7 : 100 * problem.RelativeNoise);
        double Angle(int j) => Math.PI * ((j + 0.5) / OnCircle - 0.5);
        return (
            [.. Enumerable.Range(0, OnCircle).Select(j => centre + radius * Math.Tan(Angle(j)))],
            Matrix.Create(3, OnCircle, (k, j) => Complex.FromPolarCoordinates(radius / (OnCircle * harmless), 2 * (k + 1) * Angle(j))).View
        );
    }

    /// <summary>Both tests. An eigenvalue of Im F may be positive by 1e-9 of the largest.</summary>
    public static bool Holds(Func<Complex[], Dense<Complex>> function, Problem problem, double eta)
    {
        Dense<Complex> values = function(Line(problem, eta));
        int n = problem.Size;
        double rounding = 1e-9 * values.Data.Max(value => Math.Abs(value.Imaginary));
        bool IsNegative(int i) =>
            n == 1
                ? values[i, 0].Imaginary <= rounding
                : Cholesky<Complex>.Of((rounding - new Matrix([.. values.Row(i)], n, n).ImaginaryPart()).View) is not null;
        if (!double.IsFinite(rounding) || !Enumerable.Range(0, values.Rows).All(IsNegative))
            return false;
        (Complex[] points, Dense<Complex> factors) = Contour(problem, eta);
        return Vectors.LargestModulus<Complex>(Product.Of(factors, function(points)).Data) < 1;
    }
}
