namespace Gf.Typed;

/// <summary>Coefficients in a basis, how far they are from their source, and whether that is all that can be asked.</summary>
/// <param name="Function">The coefficients.</param>
/// <param name="Residuals">Their distance from the source.</param>
/// <param name="Allowed">The relative residual that is accepted in any case.</param>
/// <param name="Unexplained">For data, the distance that is left without any cutoff: their noise.</param>
/// <param name="Needed">For data, the cutoff that reaches this.</param>
internal sealed record BasisFit(
    Expanded Function,
    Residuals Residuals,
    double Allowed,
    Residuals? Unexplained = null,
    double? Needed = null
)
{
    /// <summary>Up to this size a polynomial is also fitted to the data directly.</summary>
    private const int LargestDirect = 300;

    private const int Portion = 1024;

    public bool Suffices => Residuals.Residual <= Allowed || Residuals.Spread <= Margin * Unexplained?.Spread;

    /// <summary>A large, smooth residual that no cutoff removes.</summary>
    public bool IsNoGreensFunction => Residuals.Residual > Allowed && Unexplained is { IsLargeAndSmooth: true };

    /// <summary>For data, the relative error of the function in time.</summary>
    public double Uncertainty { get; private init; }

    /// <summary>By how much two fits that both leave only noise can differ.</summary>
    private double Margin { get; init; }

    /// <summary>
    /// From a function that is known everywhere: the projection, or for poles a fit at fine times. If it is a part of a
    /// larger one, <paramref name="scale"/> is the size of that.
    /// </summary>
    public static BasisFit Of(Expanded source, Expansion target, double? tolerance, double scale = 0)
    {
        if (source.Functions == target)
            return new(source, default, 0);
        var times = new FineTimes(Math.Max(source.Functions.Cutoff, target.Cutoff), Math.Max(source.Functions.Degree, target.Degree));
        var samples = Samples.Of(source, times);
        samples = samples with { Largest = Math.Max(samples.Largest, scale) };

        // The source is itself no better than its own truncation.
        double inherited = Math.Max(
            3 * source.Truncation * source.Scale / (samples.Largest + double.Epsilon),
            source.Functions.Degree > 0 ? 0 : source.Functions.Accuracy
        );
        var function = new Expanded(
            target,
            target.OrthogonalWeights(times) is { } weights
                ? Projection(samples, [0, .. weights, 0], target)
                : RidgeFit.Of(samples, target, Floor(target)).C
        );
        return new(function, samples.From(function), tolerance ?? Math.Max(target.Accuracy, inherited));
    }

    /// <summary>
    /// From data. A basis usually has more freedom than the mesh resolves, and a plain fit would fill it with noise. So the
    /// data are first fitted with as few poles as they need, and that function is expanded, if the basis can hold it.
    /// </summary>
    public static BasisFit Of(Samples samples, Expansion target, double? tolerance)
    {
        var poles = PoleFit.OfData(samples, Floor(target));
        samples = poles.Samples;
        Residuals unexplained = samples.From(poles.Function);
        BasisFit Judged(Expanded function, double uncertainty) =>
            new(function, samples.From(function), tolerance ?? target.Accuracy, unexplained, poles.Poles.Cutoff)
            {
                Uncertainty =
                    uncertainty * Math.Min(1, Vectors.LargestModulus<Complex>(samples.Values.Data) / (samples.Largest + double.Epsilon)),
                Margin = Math.Sqrt(1.2 + 3 * Math.Min(1, poles.Poles.Size / samples.Independent)),
            };
        BasisFit Direct()
        {
            var fit = RidgeFit.Of(samples, target, Floor(target));
            return Judged(new(target, fit.C), fit.Uncertainty(target));
        }
        BasisFit ThroughPoles() => Judged(Of(poles.Function, target, null).Function, poles.Fit.Uncertainty(poles.Poles));
        if (target.Degree == 0)
            return poles.Poles.Cutoff <= target.Cutoff && ThroughPoles() is { Suffices: true } expanded ? expanded : Direct();

        // Data that are themselves a noisy polynomial are no sum of poles.
        bool mayBePolynomial =
            target.Degree <= LargestDirect && target.Degree < samples.Points.Length && unexplained.Residual > target.Accuracy;
        return mayBePolynomial && Direct() is var direct && direct.Residuals.Spread < 0.5 * unexplained.Spread ? direct : ThroughPoles();
    }

    private static double Floor(Expansion target) => 1e-3 * target.Accuracy;

    private static Dense<Complex> Projection(Samples samples, double[] weights, Expansion target)
    {
        var overlaps = new Dense<double>(target.Size, 2 * samples.Values.Columns);
        double[] norms = new double[target.Size];
        for (int start = 0; start < weights.Length; start += Portion)
        {
            int count = Math.Min(Portion, weights.Length - start);
            Dense<double> functions = target.AtTimes(samples.Points.AsSpan(start, count)).Adjoint();
            for (int l = 0; l < target.Size; l++)
            {
                Span<double> row = functions.Row(l);
                for (int i = 0; i < count; i++)
                    (norms[l], row[i]) = (norms[l] + weights[start + i] * row[i] * row[i], weights[start + i] * row[i]);
            }
            Product.Accumulate(1, functions, samples.Values.RowRange(start, count).Split(), overlaps);
        }
        for (int l = 0; l < target.Size; l++)
            Vectors.Scale(overlaps.Row(l), 1 / norms[l]);
        return overlaps.Joined();
    }
}
