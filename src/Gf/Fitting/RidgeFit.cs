namespace Gf.Typed;

/// <summary>
/// Least squares that leaves small what the data do not determine. Coefficients and noise are taken as Gaussian, and the
/// ratio of their sizes, the ridge, is the one under which the data are most probable: with n points, the least
/// n ln(chi^2) + ln det(1 + A^T A / ridge^2).
/// </summary>
/// <param name="C">The coefficients of the first functions.</param>
/// <param name="R">The triangle of the damped equations.</param>
/// <param name="Noise">The standard deviation of a weighted value that this suggests.</param>
internal sealed record RidgeFit(Dense<Complex> C, Dense<double> R, double Noise)
{
    /// <summary>In units of the function. Larger coefficients that cancel would fit what no spectrum explains.</summary>
    private const double LargestCoefficient = 100;

    /// <param name="samples">The data.</param>
    /// <param name="functions">The functions to fit with.</param>
    /// <param name="floor">The error, relative to the largest value, below which no fit counts as better.</param>
    /// <param name="counts">How many leading functions may be used; by default all.</param>
    public static RidgeFit Of(Samples samples, Expansion functions, double floor, int[]? counts = null)
    {
        // In units of the largest weighted value, so that no square leaves the range of a double.
        double unit = Enumerable
                .Range(0, samples.Points.Length)
                .Max(i => samples.Weights[i] * Vectors.LargestModulus<Complex>(samples.Values.Row(i))),
            heaviest = samples.Weights.Max();
        unit = unit == 0 ? 1 : unit;
        LeastSquares<double> equations = (
                samples with
                {
                    Values = samples.Values.Copy().Scaled(heaviest / unit),
                    Weights = [.. samples.Weights.Select(w => w / heaviest)],
                }
            ).Equations(functions),
            few = equations.WithFewSides();
        double least = Math.Pow(Math.Max(floor, 2e-16), 2),
            largest = LargestCoefficient * Math.Max(1, samples.Weight * heaviest / unit),
            top = Enumerable.Range(0, functions.Size).Max(l => Math.Abs(equations.R[l, l]) * functions.Typical(l));
        double[] Ridge(int decade, int count) =>
            [.. Enumerable.Range(0, count).Select(l => top * Math.Pow(10, -decade) / functions.Typical(l))];

        (int decade, int count, double scatter, _) = Threads
            .Map(
                [.. Enumerable.Range(0, 18)],
                decade =>
                {
                    double[] ridge = Ridge(decade, functions.Size);
                    LeastSquares<double> damped = few.WithRidge(ridge);
                    return (
                        from count in counts ?? [functions.Size]
                        let scatter = damped.ResidualOf(count) / samples.Values.Data.Length + least
                        let variance = Math.Min(scatter, Math.Pow(largest * ridge[0] * functions.Typical(0), 2))
                        let volume = Enumerable.Range(0, count).Sum(l => 2 * Math.Log(Math.Abs(damped.R[l, l]) / ridge[l]))
                        select (decade, count, scatter, Score: samples.Independent * (Math.Log(variance) + scatter / variance) + volume)
                    ).MinBy(choice => choice.Score);
                }
            )
            .MinBy(choice => choice.Score);

        LeastSquares<double> chosen = equations.WithRidge(Ridge(decade, count));
        return new(chosen.Solve().Joined().Scaled(unit / heaviest), chosen.R, unit / heaviest * Math.Sqrt(scatter));
    }

    /// <summary>The largest standard deviation at any time, relative to the function: what noise and gaps in the mesh leave open.</summary>
    public double Uncertainty(Expansion functions)
    {
        Dense<double> response = functions
            .AtTimes([.. new FineTimes(functions.Cutoff, functions.Degree).Fractions.Where((_, i) => i % 5 == 0), -0.0])
            .Adjoint();
        Triangular.SolveLower(R.Adjoint(), response);
        Dense<double> byTime = response.Adjoint();
        return new Expanded(functions, C).Scale is > 0 and var scale
            ? Noise * Enumerable.Range(0, byTime.Rows).Max(i => Vectors.Norm<double>(byTime.Row(i))) / scale
            : 0;
    }

    /// <summary>The standard deviation of the sum of the coefficients, each times a factor.</summary>
    public double Uncertainty(ReadOnlySpan<Complex> factors)
    {
        Dense<double> response = new Dense<Complex>(factors.ToArray(), factors.Length, 1).Split();
        Triangular.SolveLower(R.Adjoint(), response);
        return Noise * Vectors.Norm<double>(response.Data);
    }
}
