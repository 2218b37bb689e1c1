namespace Gf.Typed;

/// <summary>Error bars as weights. Elements whose error bars agree are fitted together.</summary>
internal static class ErrorWeights
{
    /// <summary>The samples of each group of elements, and the columns that they came from.</summary>
    public static List<(Samples Samples, int[] Columns)> Groups(Samples all, Dense<Complex> errors)
    {
        List<(double[] Weights, List<int> Columns)> groups = [];
        for (int column = 0; column < errors.Columns; column++)
        {
            // The modulus is the error of the complex value. A zero counts as the least other one.
            double[] bars =
            [
                .. Enumerable
                    .Range(0, errors.Rows)
                    .Select(i => errors[i, column])
                    .Select(e => e.Real < 0 ? throw Negative(e) : e.Magnitude),
            ];
            double least = bars.Where(bar => bar > 0).DefaultIfEmpty(0).Min();
            double[] weights = [.. bars.Select(bar => 1 / Math.Max(bar, least > 0 ? least : all.Largest + 1e-300))];
            if (groups.Find(group => group.Weights.AsSpan().SequenceEqual(weights)).Columns is { } columns)
                columns.Add(column);
            else
                groups.Add((weights, [column]));
        }

        Dense<Complex> byColumn = all.Values.Adjoint();
        return groups.ConvertAll(group =>
            (
                all with
                {
                    Values = byColumn.Picked(group.Columns).Adjoint(),
                    Weights = group.Weights,
                    HasErrorBars = true,
                },
                group.Columns.ToArray()
            )
        );
    }

    private static ArgumentException Negative(Complex bar) => new(Invariant($"An error bar cannot be negative, but one is {bar.Real:G3}."));
}
