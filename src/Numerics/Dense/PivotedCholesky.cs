namespace Gf.Typed.Numerics;

/// <summary>The rows of a real positive semidefinite matrix that span it to a tolerance, and the Cholesky factor of their block.</summary>
internal static class PivotedCholesky
{
    /// <summary>So many columns are removed from the matrix by one product.</summary>
    private const int Panel = 64;

    /// <param name="matrix">The whole symmetric matrix, which is overwritten.</param>
    /// <param name="least">A row is left out once no more than this remains of its diagonal element.</param>
    /// <param name="order">The rows to try in turn; by default always the one of which most remains.</param>
    [MethodImpl(Simd.Hot)]
    public static (int[] Pivots, Dense<double> Lower) Of(Dense<double> matrix, double least, int[]? order = null)
    {
        int n = matrix.Rows;
        using var factor = new Pooled(n, n);
        double[] rest = new double[n];
        for (int i = 0; i < n; i++)
            rest[i] = matrix[i, i];
        List<int> pivots = [];
        for (int step = 0, applied = 0; step < (order?.Length ?? n); step++)
        {
            int pivot = order?[step] ?? 0;
            for (int i = 1; order is null && i < n; i++)
                pivot = rest[i] > rest[pivot] ? i : pivot;
            if (!(rest[pivot] > least))
                continue;
            Span<double> column = factor.View.Row(pivots.Count);
            if (pivots.Count - applied == Panel)
            {
                Dense<double> panel = factor.View.RowRange(applied, Panel);
                Product.Accumulate(-1, panel, panel, matrix, ProductForm.TransposeLeft);
                applied += Panel;
            }
            matrix.Row(pivot).CopyTo(column);
            for (int k = applied; k < pivots.Count; k++)
                Vectors.AddScaled<double>(-factor.View[k, pivot], factor.View.Row(k), column);
            Vectors.Scale(column, 1 / Math.Sqrt(rest[pivot]));
            for (int i = 0; i < n; i++)
                rest[i] -= column[i] * column[i];
            rest[pivot] = 0;
            pivots.Add(pivot);
        }

        var lower = new Dense<double>(pivots.Count, pivots.Count);
        for (int i = 0; i < pivots.Count; i++)
            for (int k = 0; k <= i; k++)
                lower[i, k] = factor.View[k, pivots[i]];
        return ([.. pivots], lower);
    }
}
