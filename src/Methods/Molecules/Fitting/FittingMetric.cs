namespace Gf.Typed.Molecules;

/// <summary>
/// W with W V W^T = 1 for the metric V = (P|Q). It is the inverse Cholesky factor; or, if V is nearly singular, it has a row for
/// each eigenvector that is not.
/// </summary>
internal sealed class FittingMetric
{
    /// <summary>The least eigenvalue that is kept, of V scaled to a diagonal of 1. Rounding would spoil the fourth digit of smaller ones.</summary>
    private const double Dependent = 1e-11;

    private const int Band = 96,
        Strip = 480;

    private readonly bool isTriangular;

    public FittingMetric(Dense<double> metric)
    {
        int n = metric.Rows;
        double[] scales = [.. Enumerable.Range(0, n).Select(i => metric[i, i] > 0 ? 1 / Math.Sqrt(metric[i, i]) : 0)];
        Dense<double> scaled = Scaled(Scaled(metric, scales).Transposed(), scales),
            inverse = Dense<double>.Identity(n);
        if (Cholesky<double>.Of(scaled) is { } factor)
        {
            // The sum of the squares is that of the inverse eigenvalues.
            Triangular.SolveLower(factor.Upper.Transposed(), inverse);
            isTriangular = Vectors.NormSquared<double>(inverse.Data) < 1 / Dependent;
        }
        Whitening = Scaled(isTriangular ? inverse : Orthonormal.Columns(scaled, Dependent).Transposed(), scales);
    }

    public Dense<double> Whitening { get; }

    /// <summary>Replaces the first rows by W times all, and returns those.</summary>
    public Dense<double> Whiten(Dense<double> raw)
    {
        int rank = Whitening.Rows;
        Threads.ForRanges(
            raw.Columns,
            Strip,
            (double)rank * rank / 8,
            (start, count) =>
            {
                using var strip = new Pooled(rank, count);
                strip.View.Cleared();
                for (int row = 0, band = isTriangular ? Band : rank; row < rank; row += band)
                {
                    int rows = Math.Min(band, rank - row),
                        depth = isTriangular ? row + rows : raw.Rows;
                    Product.Accumulate(
                        1,
                        Whitening.Part(row, 0, rows, depth),
                        raw.Part(0, start, depth, count),
                        strip.View.RowRange(row, rows)
                    );
                }
                strip.View.CopyTo(raw.ColumnRange(start, count));
            }
        );
        return raw.RowRange(0, rank);
    }

    private static Dense<double> Scaled(Dense<double> matrix, double[] ofColumns)
    {
        var scaled = new Dense<double>(matrix.Rows, matrix.Columns);
        Columns.AddScaled(matrix, ofColumns, scaled);
        return scaled;
    }
}
