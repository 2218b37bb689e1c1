namespace Gf.Typed;

/// <summary>
/// The data as a sum of poles, with the least cutoff that they ask for: what is known about them before a basis is chosen.
/// The poles x_j = pi sinh(j / 8) span every decay to rounding. Taken from the inside out, each cutoff is a leading part of
/// one least-squares problem, so all are compared at the cost of one.
/// </summary>
/// <param name="Samples">The data, with the weights that were used.</param>
/// <param name="Fit">The coefficients.</param>
/// <param name="Poles">The poles.</param>
internal sealed record PoleFit(Samples Samples, RidgeFit Fit, PoleExpansion Poles)
{
    private const double Step = 0.125;

    public Expanded Function => new(Poles, Fit.C);

    /// <param name="samples">The data.</param>
    /// <param name="floor">The relative error below which no fit counts as better.</param>
    /// <param name="limit">A cutoff that is known to suffice.</param>
    public static PoleFit Of(Samples samples, double floor, double limit = Cutoffs.Largest)
    {
        static PoleExpansion Inner(int pairs) =>
            new(
                [0, .. Enumerable.Range(1, pairs).Select(j => Math.PI * Math.Sinh(j * Step)).SelectMany<double, double>(x => [x, -x])],
                Math.PI * Math.Sinh(pairs * Step),
                0
            );
        int most = Math.Max(8, (int)(Math.Asinh(Math.Min(samples.Resolution, limit) / Math.PI) / Step));
        var fit = RidgeFit.Of(samples, Inner(most), floor, [.. Enumerable.Range(4, most - 3).Select(pairs => 2 * pairs + 1)]);
        return new(samples, fit, Inner(fit.C.Rows / 2));
    }

    /// <summary>For measured data: fitted again with what the first fit says about their noise.</summary>
    public static PoleFit OfData(Samples samples, double floor)
    {
        PoleFit first = Of(samples, floor);
        return NoiseProfile.Of(samples, first.Function) is { } weighted ? Of(weighted, floor) : first;
    }

    /// <summary>The poles of any function.</summary>
    public static PoleFit Of<TStatistic>(IGf<IImaginaryMesh<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        if (g.Mesh is not ICompactMesh<TStatistic> mesh)
            return OfData(Samples.Of(g), 1e-15);
        Expanded function = Expanded.Trusted(g.Relabelled(mesh));
        Expansion functions = function.Functions;
        double limit = Math.Min(Cutoffs.Largest, 20 * (functions.Cutoff + functions.Degree * functions.Degree + 10));
        return Of(
            Samples.Of(function, new(functions.Cutoff, functions.Degree)),
            0.1 * Math.Min(function.Truncation, functions.Accuracy),
            limit
        );
    }
}
