namespace Gf.Typed.Numerics;

/// <summary>Canonical orthonormalisation.</summary>
internal static class Orthonormal
{
    /// <summary>X with X^T S X = 1: the eigenvectors of S whose eigenvalues exceed a bound, over the roots of those.</summary>
    public static Dense<double> Columns(Dense<double> overlap, double least)
    {
        (double[] values, Dense<double> vectors) = HermitianEigen.Of(overlap);
        int dropped = values.Count(value => value <= least);
        var x = new Dense<double>(overlap.Rows, values.Length - dropped);
        Numerics.Columns.AddScaled(
            vectors.ColumnRange(dropped, x.Columns),
            [.. values[dropped..].Select(value => 1 / Math.Sqrt(value))],
            x
        );
        return x;
    }
}
