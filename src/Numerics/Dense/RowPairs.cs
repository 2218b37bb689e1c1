namespace Gf.Typed.Numerics;

/// <summary>Pivoted Gram-Schmidt that takes rows in pairs, so that a skeleton keeps a mirror symmetry.</summary>
internal static class RowPairs
{
    /// <summary>
    /// The pairs j, of rows 2j and 2j + 1, in the order of taking: each time the one of which most is left, until no
    /// more than the tolerance is left of any, or all are taken. The matrix is used up.
    /// </summary>
    /// <param name="rows">The candidates.</param>
    /// <param name="tolerance">The norm below which a pair counts as spanned.</param>
    /// <param name="first">A pair to take first in any case.</param>
    public static IEnumerable<int> Pivots(Dense<double> rows, double tolerance, int? first = null)
    {
        var directions = new Dense<double>(Math.Min(rows.Rows, rows.Columns), rows.Columns);
        double[] left = [.. Enumerable.Range(0, rows.Rows).Select(i => Vectors.NormSquared<double>(rows.Row(i)))];
        List<int> open = [.. Enumerable.Range(0, rows.Rows / 2)];
        for (int rank = 0; open.Count > 0; first = null)
        {
            int pair = first ?? open.MaxBy(j => left[2 * j] + left[2 * j + 1]);
            double estimate = left[2 * pair] + left[2 * pair + 1];
            if (Math.Sqrt(estimate) < tolerance)
                yield break;

            // What is left of a row can be mostly rounding along earlier directions. Then the pair is judged anew.
            for (int i = 2 * pair; i < 2 * pair + 2; i++)
                left[i] = Orthogonalised(directions.RowRange(0, rank), rows.Row(i));
            if (left[2 * pair] + left[2 * pair + 1] < 0.5 * estimate && rank < directions.Rows)
                continue;

            yield return pair;
            open.Remove(pair);
            for (int i = 2 * pair; i < 2 * pair + 2 && rank < directions.Rows; i++)
            {
                Orthogonalised(directions.RowRange(0, rank), rows.Row(i));
                if (Orthogonalised(directions.RowRange(0, rank), rows.Row(i)) is > 0 and var squared)
                {
                    Vectors.AddScaled<double>(1 / Math.Sqrt(squared), rows.Row(i), directions.Row(rank));
                    Remove(directions.Row(rank++), rows, open, left);
                }
            }
        }
    }

    /// <summary>One sweep; returns the squared norm of what is left.</summary>
    private static double Orthogonalised(Dense<double> basis, Span<double> row)
    {
        RowBasis.ProjectOut(basis, row, new double[basis.Rows]);
        return Vectors.NormSquared<double>(row);
    }

    [MethodImpl(Simd.Hot)]
    private static void Remove(ReadOnlySpan<double> direction, Dense<double> rows, List<int> open, double[] left)
    {
        foreach (int pair in open)
        {
            for (int i = 2 * pair; i < 2 * pair + 2; i++)
            {
                Vectors.AddScaled<double>(-Vectors.Dot<double>(direction, rows.Row(i)), direction, rows.Row(i));
                left[i] = Vectors.NormSquared<double>(rows.Row(i));
            }
        }
    }
}
