using System.Runtime.CompilerServices;
using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// The chi^2 of rectangles whose weights add up to 1: a floor plus |sum of weight Means - Target|^2, in the one to three dozen directions in which
/// a spectrum on the support stands out of the noise. With a symmetric kernel each stands for itself and its mirror image.
/// </summary>
internal sealed class Objective
{
    /// <summary>Error bars count as no more than a hundred times the actual noise.</summary>
    private const double LeastVariance = 1e-4;

    /// <summary>Of the largest value. A few dozen rectangles fit no more digits than these.</summary>
    private const double LeastNoise = 3e-8;

    private readonly double floor,
        knee;
    private readonly int rows;

    private Objective(Problem problem, SomKernel kernel, (double Min, double Max) range, double norm, double best)
    {
        (Kernel, (Min, Max), Norm, rows) = (kernel, range, norm, problem.Chi2.Rows);
        Variance = Math.Max(
            Math.Max(LeastVariance, Math.Pow(LeastNoise / problem.RelativeNoise, 2)),
            Math.Max(problem.Survey.Scatter, (problem.Chi2.Floor + best) / rows)
        );

        Allowance = Math.Max(10 * Variance, problem.Chi2.Floor + best - problem.Survey.Fit.Chi2);
        knee = Math.Max(problem.Data.Kernel.Kernel.Smoothness, 1e-5 * (Max - Min));
        GradedPanels panels = PanelsOn(problem, range);
        RowBasis basis = RowBasis.Pivoted(
            Design(problem, kernel, panels.Nodes()).Adjoint().Scaled(norm / kernel.Unit),
            tolerance: 1e-3 * Math.Sqrt(Math.Min(1, Variance))
        );
        double[] rest = [.. problem.Chi2.Target];
        Means = new(panels, basis.Coefficients);
        Target = [.. basis.ProjectOut(rest), .. new double[Means.Width - basis.Rank]];
        (floor, Best) = (problem.Chi2.Floor + Vectors.NormSquared<double>(rest), Math.Max(0, best - Vectors.NormSquared<double>(rest)));
    }

    public SomKernel Kernel { get; }

    public double Norm { get; }

    public IntervalMeans Means { get; }

    public double[] Target { get; }

    public double Min { get; }

    public double Max { get; }

    /// <summary>Each search has edges of its own between these and the outer ones, so that the mean of all has none.</summary>
    public (double Min, double Max) Core { get; private init; }

    /// <summary>The least that any spectrum leaves, without the floor.</summary>
    public double Best { get; }

    /// <summary>The change of chi^2 that one standard deviation of the actual noise makes.</summary>
    public double Variance { get; }

    /// <summary>
    /// How far above <see cref="Best"/> a search ends. The true spectrum lies about ten variances above. If the support, the norm or the symmetry
    /// cost more than that, they are that wrong, and a closer fit would only bend the spectrum to make up for them.
    /// </summary>
    public double Allowance { get; }

    /// <summary>The scale on which the data vary with the energy of a rectangle. Its widths are shares of that.</summary>
    [MethodImpl(Simd.Inline)]
    public double Scale(double energy) => double.MinNative(Math.Abs(energy) + knee, Max - Min);

    public static Fin<Objective> Of(Problem problem, SomKernel kernel, SomSearch search)
    {
        double lowest = problem.Data.Kernel.Kernel.Lowest;
        if (kernel.Kind == SomKind.ZeroTemperature && search.Support is var (from, to) && (from < 0 || to <= lowest))
            throw new ArgumentException(Invariant($"At zero temperature the support lies above {lowest:G3}, not from {from} to {to}."));
        (double Min, double Max) Range(double widths)
        {
            (double low, double high) = search.Support ?? problem.Survey.Support.Widened(widths);

            // Rectangles that could not lie across 0 would leave a notch there.
            return kernel.Kind == SomKind.Symmetric && low <= 0 && high >= 0
                ? (Math.Min(low, -high), Math.Max(-low, high))
                : (Math.Max(low, lowest), high);
        }
        (double min, double max) = Range(0.7);
        (double weight, double best) = BestFit(
            Design(problem, kernel, [min, .. PanelsOn(problem, (min, max)).Nodes().Where(x => x > min && x < max), max]),
            problem.Chi2.Target,
            search.Norm / kernel.Unit
        );
        return weight > 0
            ? new Objective(problem, kernel, (min, max), search.Norm ?? weight * kernel.Unit, best) { Core = Range(0.25) }
            : new Failure(Cause.UnsuitableData, Invariant($"no spectrum between {min:G3} and {max:G3} comes near the data."));
    }

    /// <summary>The mean of (residual / error)^2.</summary>
    public double PerRow(double reduced) => (floor + reduced) / rows;

    private static GradedPanels PanelsOn(Problem problem, (double Min, double Max) range) =>
        new(problem.Data.Kernel.Kernel.Smoothness, range.Min, range.Max);

    /// <summary>A column for each pole, or pair of poles.</summary>
    private static Dense<double> Design(Problem problem, SomKernel kernel, double[] energies)
    {
        Dense<double> columns = problem.Data.Kernel.PoleCoordinates(energies);
        if (kernel.Kind == SomKind.Symmetric)
            Vectors.AddScaled<double>(
                0.5,
                problem.Data.Kernel.PoleCoordinates([.. energies.Select(x => -x)]).Data,
                columns.Scaled(0.5).Data
            );
        return problem.Chi2.Reduced(columns);
    }

    /// <summary>A given norm is a further row, with far more weight than the others.</summary>
    private static (double Weight, double Chi2) BestFit(Dense<double> design, double[] target, double? norm)
    {
        double stiffness = norm is null ? 0 : 1e3 * Vectors.LargestModulus<double>(design.Data);
        (double[] weights, double residual) = NonNegativeLeastSquares.Solve(
            new([.. Enumerable.Repeat(stiffness, design.Columns), .. design.Data], design.Rows + 1, design.Columns),
            [stiffness * (norm ?? 0), .. target]
        );
        return (weights.Sum(), residual);
    }
}
