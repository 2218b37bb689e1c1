namespace Gf.Typed.Gw;

/// <summary>
/// Finds a small A and U with F(s) = U^T (A + s)^-1 U from values and slopes of such a function of a huge A. It projects on the columns
/// of (A + s_k)^-1 U, whose overlaps are the divided differences of F: the Loewner matrix. Its Cholesky factor L leaves out what adds nothing new.
/// </summary>
/// <param name="size">The order of F.</param>
/// <param name="loan">The memory of the factor and of the results.</param>
internal sealed class Loewner(int size, Loan loan)
{
    private const int Strip = 144;

    /// <summary>For each column that was kept, its s, its number and its row of F.</summary>
    private readonly List<(double S, int Column, Dense<double> Values)> kept = [];

    /// <summary>The rows of L that each s added.</summary>
    private readonly List<Dense<double>> bands = [];

    /// <summary>Takes the columns at one more s of which more than <paramref name="least"/> is new, and returns their numbers.</summary>
    /// <param name="s">Another than before.</param>
    /// <param name="value">F there.</param>
    /// <param name="slope">-dF/ds.</param>
    /// <param name="least">Of the squared length.</param>
    /// <param name="order">The only columns to try, in turn.</param>
    public int[] Add(double s, Dense<double> value, Dense<double> slope, double least, int[]? order)
    {
        using var pooled = new Pooled(kept.Count, size);
        Dense<double> known = pooled.View.Cleared();
        foreach ((int j, (double other, int column, Dense<double> values)) in kept.Index())
            known.RowRange(j, 1).Add(1 / (s - other), values).Add(1 / (other - s), value.RowRange(column, 1));
        Solve(known, triangle: false);
        using var rest = new Pooled(size, size);
        slope.CopyTo(rest.View);
        Product.Accumulate(-1, known, known, rest.View, ProductForm.TransposeLeft | ProductForm.LowerOnly);
        (int[] pivots, Dense<double> lower) = PivotedCholesky.Of(rest.View.Mirrored(), least, order);

        Dense<double> band = loan.Aligned(pivots.Length, kept.Count + pivots.Length);
        Threads.For(pivots.Length, 8.0 * known.Rows, i => known.ColumnRange(pivots[i], 1).TransposeTo(band.RowRange(i, 1)));
        lower.CopyTo(band.ColumnRange(kept.Count, pivots.Length));
        bands.Add(band);
        kept.AddRange(pivots.Select(column => (s, column, value.RowRange(column, 1))));
        return pivots;
    }

    /// <summary>A, by its lower triangle, and U. A column y at s has A y = U - s y, so no further sum over the huge space is needed.</summary>
    public (Dense<double> A, Dense<double> U) Realisation()
    {
        Dense<double> u = loan.Aligned(kept.Count, size),
            a = loan.Aligned(kept.Count, kept.Count);
        foreach ((int j, (_, _, Dense<double> values)) in kept.Index())
            values.CopyTo(u.RowRange(j, 1));
        Solve(u, triangle: false);

        Dense<double> columns = u.TransposedIn(loan.Aligned(size, kept.Count));
        foreach (Dense<double> band in bands)
        {
            Threads.For(band.Rows, 8.0 * a.Columns, i =>
            {
                int j = band.Columns - band.Rows + i;
                columns.Row(kept[j].Column).CopyTo(a.Row(j));
                Vectors.AddScaled<double>(-kept[j].S, band.Row(i), a.Row(j)[..band.Columns]);
            });
        }
        Solve(a, triangle: true);
        Threads.ForRanges(a.Rows, 32, 4.0 * a.Rows, (start, count) =>
        {
            using var copy = new Pooled(start + count, count);
            a.Part(0, start, start + count, count).CopyTo(copy.View);
            copy.View.TransposeTo(a.RowRange(start, count));
        });
        return (a, u);
    }

    /// <summary>b becomes L^-1 b, or only its upper triangle does.</summary>
    private void Solve(Dense<double> b, bool triangle) =>
        Threads.ForRanges(b.Columns, Strip, (double)b.Rows * b.Rows / 16, (start, count) =>
        {
            Dense<double> strip = b.ColumnRange(start, count);
            foreach (Dense<double> band in bands)
            {
                int done = band.Columns - band.Rows,
                    rows = triangle ? Math.Min(band.Rows, start + count - done) : band.Rows;
                if (rows <= 0)
                    continue;
                Product.Accumulate(-1, band.Part(0, 0, rows, done), strip.RowRange(0, done), strip.RowRange(done, rows));
                Triangular.SolveLower(band.Part(0, done, rows, rows), strip.RowRange(done, rows));
            }
        });
}
