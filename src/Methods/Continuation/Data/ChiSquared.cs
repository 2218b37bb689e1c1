namespace Gf.Typed.Continuation;

/// <summary>
/// chi^2 = sum ((model - value) / error)^2 over all rows, reduced to Floor + |Design weights - Target|^2 in the ten to
/// forty directions that stand out of the noise. A free constant is projected out.
/// </summary>
internal sealed class ChiSquared
{
    private readonly CompressedKernel kernel;
    private readonly double[] values,
        errors,
        projected;
    private readonly double[]? constant;
    private readonly Dense<double> reduction;

    public ChiSquared(CompressedKernel kernel, double[] values, double[] errors)
    {
        (this.kernel, this.values, this.errors) = (kernel, values, errors);
        Dense<double> weighted = kernel.Modes.Copy();
        for (int k = 0; k < weighted.Rows; k++)
            System.Numerics.Tensors.TensorPrimitives.Divide(weighted.Row(k), errors, weighted.Row(k));
        RowBasis basis = RowBasis.Pivoted(
            weighted,
            tolerance: Math.Min(1e-2 / Vectors.LargestModulus<double>(values), 1e-4 * Vectors.Norm<double>(weighted.Data))
        );
        double[] rest = [.. values.Zip(errors, (value, error) => value / error)];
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

    public int Rows => values.Length;

    public double[] Errors => errors;

    /// <summary>A column for each node: the effect of unit weight there.</summary>
    public Dense<double> Design(double[] nodes)
    {
        Dense<double> design = Product.Of(reduction, kernel.Coordinates(nodes));
        if (constant is null)
            return design;
        double[] overlaps = design.CombineRows(constant);
        for (int k = 0; k < design.Rows; k++)
            Vectors.AddScaled<double>(-constant[k] / Vectors.NormSquared<double>(constant), overlaps, design.Row(k));
        return design;
    }

    /// <summary>The best constant for these weights, and with it value - model in every row.</summary>
    public (double Constant, double[] Residuals) Compare(double[] nodes, double[] weights)
    {
        double[] coordinates = kernel.Coordinates(nodes).Times(weights);
        double offset = constant is null ? 0 : ShareOfConstant(projected) - ShareOfConstant(reduction.Times(coordinates));
        if (kernel.Constant is not null)
            Vectors.AddScaled<double>(offset, kernel.Constant, coordinates);
        return (offset, [.. values.Zip(kernel.Modes.CombineRows(coordinates), (value, model) => value - model)]);
    }

    /// <summary>The root mean square of residual / error.</summary>
    public double Misfit(double[] residuals) => Math.Sqrt(residuals.Zip(errors, (residual, error) => residual / error).Average(x => x * x));

    private double ShareOfConstant(double[] vector) => Vectors.Dot<double>(constant, vector) / Vectors.NormSquared<double>(constant);
}
