namespace Gf.Typed.Continuation;

/// <summary>How uncertain the input of a continuation is. A number converts to <see cref="Uniform"/>.</summary>
public sealed class Noise
{
    private readonly double? level;
    private readonly IGf? errorBars;
    private readonly (Matrix Matrix, double Cutoff, double Level)? covariance;

    private Noise(double? level, IGf? errorBars, (Matrix, double, double)? covariance) =>
        (this.level, this.errorBars, this.covariance) = (level, errorBars, covariance);

    /// <summary>Estimated from the data, as the local size of what no causal function explains. The default.</summary>
    public static Noise Estimated { get; } = new(null, null, null);

    /// <summary>The same as <see cref="Uniform"/>.</summary>
    public static implicit operator Noise(double standardDeviation) => Uniform(standardDeviation);

    /// <summary>One positive standard deviation for every real and every imaginary part.</summary>
    public static Noise Uniform(double standardDeviation) => new(Require.Positive(standardDeviation), null, null);

    /// <summary>
    /// Error bars on the mesh of the data. Their real part is the standard deviation of the real part, and their
    /// imaginary part that of the imaginary part; error bars that are real throughout serve for both.
    /// </summary>
    public static Noise ErrorBars(IGf errors)
    {
        foreach (Complex error in errors.Values)
            if (error.Real < 0 || error.Imaginary < 0)
                throw new ArgumentException("Error bars cannot be negative.", nameof(errors));

        // A column of zeros is a placeholder for error bars that were never measured.
        return errors.Values.ContainsAnyExcept(Complex.Zero) ? new(null, errors, null) : Estimated;
    }

    /// <summary>Correlated errors, alike for every element.</summary>
    /// <param name="covariance">
    /// Real and symmetric, with a row for each time, coefficient or non-negative frequency. For frequencies it serves the real and the
    /// imaginary parts alike, unless it has two rows for each: real, then imaginary.
    /// </param>
    /// <param name="cutoff">Directions whose variance is below this share of the largest are left out, as too few samples make them.</param>
    /// <param name="filteringLevel">A standard deviation that is added in squares to every direction. With it, those of negative variance are left out.</param>
    public static Noise Covariance(Matrix covariance, double cutoff = 1e-12, double filteringLevel = 0) =>
        covariance.Rows != covariance.Columns
        || (covariance - covariance.Transpose()).MaxNorm() + covariance.ImaginaryPart().MaxNorm() > 1e-6 * covariance.MaxNorm()
            ? throw new ArgumentException(
                $"A covariance is square, real and symmetric, and this {covariance.Shape} matrix is not.",
                nameof(covariance)
            )
            : new(null, null, (covariance, Require.Between(cutoff, 1e-15, 0.99), Require.NonNegative(filteringLevel)));

    /// <summary>The sum of (residual / error)^2 over the real numbers that a continuation fits; frequencies of both signs count once.</summary>
    /// <exception cref="InvalidOperationException">The noise is to be estimated.</exception>
    public double ChiSquared(IGf<IThermalMesh> residuals)
    {
        Measurement all = Measurement.Source(residuals.Mesh, this, selfEnergy: false)(residuals, this);
        return HermitianBasis
            .Of(all.Size)
            .Select(all.Along)
            .Sum(part =>
                Vectors.NormSquared<double>(
                    (part.Whitening(0) ?? throw new InvalidOperationException("Chi-squared needs a stated noise.")).Of(part.Rows)
                )
            );
    }

    /// <summary>Whether it belongs to the very points of the data.</summary>
    internal bool IsPointwise => errorBars is not null || covariance is not null;

    internal bool IsStated => IsPointwise || level is not null;

    /// <summary>The noise of one slice of a function on a product mesh.</summary>
    internal Noise Slice(IGf whole, int first)
    {
        if (errorBars is null)
            return this;
        Agreement.Of(whole, errorBars);
        return ErrorBars(Measurement.Slice(errorBars, first));
    }

    /// <summary>The standard deviations, laid out as the values.</summary>
    internal Dense<Complex>? ErrorsOf(IGf g)
    {
        if (level is { } sigma)
            return new([.. Enumerable.Repeat(new Complex(sigma, sigma), g.Values.Length)], g.Mesh.Size, g.Rows * g.Columns);
        if (errorBars is null)
            return null;
        Agreement.Of(g, errorBars);
        Complex[] errors = errorBars.Table.Data;
        return errors.Any(error => error.Imaginary > 0)
            ? errorBars.Table
            : new([.. errors.Select(error => new Complex(error.Real, error.Real))], g.Mesh.Size, g.Rows * g.Columns);
    }

    internal Whitening? CorrelationsOn(Kernel kernel)
    {
        if (covariance is not var (matrix, cutoff, filteringLevel))
            return null;
        int points = kernel.Rows / kernel.RowsPerPoint,
            copies = kernel.Rows / matrix.Rows;
        if (matrix.Rows != points && matrix.Rows != kernel.Rows)
            throw new ArgumentException(
                $"The covariance is {matrix.Shape}, but the data have {points} {(kernel.RowsPerPoint == 2 ? "non-negative frequencies" : "points")}."
            );
        var full = new Dense<double>(kernel.Rows, kernel.Rows);
        for (int i = 0; i < full.Rows; i++)
            for (int j = i % copies; j < full.Rows; j += copies)
                full[i, j] = (matrix[i / copies, j / copies] + matrix[j / copies, i / copies]).Real / 2;
        return Whitening.OfCovariance(full, cutoff, filteringLevel);
    }
}
