namespace Gf.Typed.Continuation;

/// <summary>
/// chi^2 = sum ((model - value) / error)^2 over all rows, reduced to Floor + |Design weights - Target|^2 in the ten to
/// forty directions that stand out of the noise. A free constant is projected out.
/// </summary>
internal sealed class ChiSquared
{
    private readonly CompressedKernel kernel;
    private readonly double[] values,
        projected;
    private readonly double[]? constant;
    private readonly Dense<double> reduction;

    /// <param name="kernel">The kernel.</param>
    /// <param name="values">The data.</param>
    /// <param name="whitening">Their errors.</param>
    /// <param name="size">The largest value of the function that they are an element of; by default their own.</param>
    public ChiSquared(CompressedKernel kernel, double[] values, Whitening whitening, double? size = null)
    {
        (this.kernel, this.values, Whitening) = (kernel, values, whitening);
        Dense<double> weighted = whitening.OfRows(kernel.Modes);
        RowBasis basis = RowBasis.Pivoted(
            weighted,
            tolerance: Math.Min(1e-2 / (size ?? Vectors.LargestModulus<double>(values)), 1e-4 * Vectors.Norm<double>(weighted.Data))
        );
        double[] rest = whitening.Of(values);
        (projected, reduction) = (basis.ProjectOut(rest), basis.Coefficients.Adjoint());
        (Floor, Target) = (Vectors.NormSquared<double>(rest), [.. projected]);
        if (kernel.Constant is null)
            return;

        constant = reduction.Times(kernel.Constant);
        Vectors.AddScaled<double>(-ShareOfConstant(Target), constant, Target);
    }

    /// <summary>The part that no spectrum can remove.</summary>
    public double Floor { get; }

    public double[] Target { get; }

    public Whitening Whitening { get; }

    /// <summary>The number of independent values.</summary>
    public int Rows => Whitening.Rows;

    /// <summary>The square of the factor by which the part that no spectrum explains exceeds the errors; 1 if that part is too short to tell.</summary>
    public double Scatter => Rows - Target.Length >= 20 ? Floor / (Rows - Target.Length) : 1;

    /// <summary>The best constant without any spectrum.</summary>
    public double Mean => constant is null ? 0 : ShareOfConstant(projected);

    /// <summary>Whether the data differ from a constant, by more than noise does once in a million times.</summary>
    public bool HasSignal =>
        Vectors.NormSquared<double>(Target) > Math.Max(1, Scatter) * (Target.Length + 7 * Math.Sqrt(2 * Target.Length));

    /// <summary>A column for each node: the effect of unit weight in its hat function.</summary>
    public Dense<double> Design(double[] nodes) => Reduced(kernel.Coordinates(nodes));

    /// <summary>The effect of columns in the coordinates of the kernel.</summary>
    public Dense<double> Reduced(Dense<double> columns)
    {
        Dense<double> design = Product.Of(reduction, columns);
        if (constant is null)
            return design;
        double[] overlaps = design.CombineRows(constant);
        for (int k = 0; k < design.Rows; k++)
            Vectors.AddScaled<double>(-constant[k] / Vectors.NormSquared<double>(constant), overlaps, design.Row(k));
        return design;
    }

    /// <summary>The best constant for weights at nodes, and with it value - model in every row.</summary>
    public (double Constant, double[] Residuals) Compare(double[] nodes, double[] weights) =>
        Compare(kernel.Coordinates(nodes).Times(weights));

    /// <summary>The same for a model in the coordinates of the kernel, which are overwritten.</summary>
    public (double Constant, double[] Residuals) Compare(double[] coordinates)
    {
        double offset = constant is null ? 0 : ShareOfConstant(projected) - ShareOfConstant(reduction.Times(coordinates));
        if (kernel.Constant is not null)
            Vectors.AddScaled<double>(offset, kernel.Constant, coordinates);
        return (offset, [.. values.Zip(kernel.Modes.CombineRows(coordinates), (value, model) => value - model)]);
    }

    /// <summary>The root mean square of residual / error.</summary>
    public double Misfit(double[] residuals) => Vectors.Norm<double>(Whitening.Of(residuals)) / Math.Sqrt(Rows);

    private double ShareOfConstant(double[] vector) => Vectors.Dot<double>(constant, vector) / Vectors.NormSquared<double>(constant);
}
