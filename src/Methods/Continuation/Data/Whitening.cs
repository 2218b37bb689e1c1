using System.Numerics.Tensors;

namespace Gf.Typed.Continuation;

/// <summary>Turns residuals into independent numbers of variance 1: by their error bars, or by the eigenvectors of their covariance.</summary>
/// <param name="Errors">The standard deviation of each row.</param>
/// <param name="Directions">For correlated errors, a column for each eigenvector, divided by its standard deviation.</param>
internal sealed record Whitening(double[] Errors, Dense<double>? Directions = null)
{
    public int Rows => Directions?.Columns ?? Errors.Length;

    /// <summary>Adds the square of a level to each variance, and leaves out the directions in which that is negative or below a share of the largest.</summary>
    public static Whitening OfCovariance(Dense<double> covariance, double cutoff, double level)
    {
        (double[] stated, Dense<double> vectors) = HermitianEigen.Of(covariance);
        if (!(stated[^1] > 0) || (level == 0 && stated[0] < -Math.Max(cutoff, 1e-6) * stated[^1]))
            throw new ArgumentException(
                Invariant(
                    $"A covariance must not be zero, and without a filtering level it must be positive semidefinite, but its eigenvalues run from {stated[0]:G3} to {stated[^1]:G3}."
                )
            );
        double[] variances = [.. stated.Select(variance => variance < -1e-14 * stated[^1] ? 0 : variance + level * level)];
        int first = Array.FindIndex(variances, variance => variance > cutoff * variances[^1]);
        Dense<double> directions = vectors.Part(0, first, vectors.Rows, vectors.Rows - first).Copy();
        double[] deviations = [.. variances[first..].Select(Math.Sqrt)];
        for (int i = 0; i < directions.Rows; i++)
            TensorPrimitives.Divide(directions.Row(i), deviations, directions.Row(i));
        return new(
            [.. Enumerable.Range(0, covariance.Rows).Select(i => Math.Sqrt(Math.Max(covariance[i, i] + level * level, variances[first])))],
            directions
        );
    }

    public double[] Of(double[] residuals) => OfRows(new(residuals, 1, residuals.Length)).Data;

    public Dense<double> OfRows(Dense<double> rows)
    {
        if (Directions is { } directions)
            return Product.Of(rows, directions);
        Dense<double> weighted = rows.Copy();
        for (int k = 0; k < weighted.Rows; k++)
            TensorPrimitives.Divide(weighted.Row(k), Errors, weighted.Row(k));
        return weighted;
    }

    /// <summary>With errors that are larger by a factor.</summary>
    public Whitening Times(double factor) => new([.. Errors.Select(error => factor * error)], Directions?.Copy().Scaled(1 / factor));
}
