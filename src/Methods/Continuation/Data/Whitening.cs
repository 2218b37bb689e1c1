using System.Numerics.Tensors;

namespace Gf.Typed.Continuation;

/// <summary>Turns residuals into independent numbers of variance 1: by their error bars, or by the eigenvectors of their covariance.</summary>
/// <param name="Errors">The standard deviation of each row.</param>
/// <param name="Directions">For correlated errors, a column for each eigenvector, divided by its standard deviation.</param>
internal sealed record Whitening(double[] Errors, Dense<double>? Directions = null)
{
    public int Rows => Directions?.Columns ?? Errors.Length;

    /// <summary>Leaves out the directions whose variance is below a share of the largest.</summary>
    public static Whitening OfCovariance(Dense<double> covariance, double cutoff)
    {
        (double[] variances, Dense<double> vectors) = HermitianEigen.Of(covariance);
        if (!(variances[^1] > 0) || variances[0] < -Math.Max(cutoff, 1e-6) * variances[^1])
            throw new ArgumentException(
                Invariant(
                    $"A covariance must be positive semidefinite and not zero, but its eigenvalues run from {variances[0]:G3} to {variances[^1]:G3}."
                )
            );
        int first = Array.FindIndex(variances, variance => variance > cutoff * variances[^1]);
        Dense<double> directions = vectors.Part(0, first, vectors.Rows, vectors.Rows - first).Copy();
        double[] deviations = [.. variances[first..].Select(Math.Sqrt)];
        for (int i = 0; i < directions.Rows; i++)
            TensorPrimitives.Divide(directions.Row(i), deviations, directions.Row(i));
        return new(
            [.. Enumerable.Range(0, covariance.Rows).Select(i => Math.Sqrt(Math.Max(covariance[i, i], variances[first])))],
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
