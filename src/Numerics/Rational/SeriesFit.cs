namespace Gf.Typed.Numerics;

/// <summary>The linear problems behind Padé approximants and linear prediction.</summary>
internal static class SeriesFit
{
    /// <summary>
    /// The q of this degree with q_0 = 1 that makes the coefficients of q times the series least, from the power
    /// <paramref name="first"/> to the last one known.
    /// </summary>
    public static Complex[] Annihilator(ReadOnlySpan<Complex> series, int degree, int first)
    {
        Dense<Complex> rows = Convolution(series, degree, first, series.Length - first);
        return [1, .. Shortest(rows.Part(0, 1, rows.Rows, degree), rows.Part(0, 0, rows.Rows, 1)).Select(x => -x)];
    }

    /// <summary>The matrix that takes a polynomial of this degree to some coefficients of its product with the series.</summary>
    public static Dense<Complex> Convolution(ReadOnlySpan<Complex> series, int degree, int first, int count)
    {
        var rows = new Dense<Complex>(count, degree + 1);
        for (int k = 0; k < count; k++)
            for (int j = Math.Min(degree, first + k); j >= 0; j--)
                rows[k, j] = series[first + k - j];
        return rows;
    }

    /// <summary>The least-squares solution; the shortest one, if there are many to rounding.</summary>
    public static Complex[] Shortest(Dense<Complex> a, Dense<Complex> b)
    {
        if (a.Columns == 0)
            return [];
        var problem = new LeastSquares<Complex>(a.Columns, 1);
        problem.Add(a, b);
        double ridge = 1e-15 * Vectors.Norm<Complex>(problem.R.Copy().Data);
        return ridge == 0 ? new Complex[a.Columns] : problem.WithRidge([.. Enumerable.Repeat(ridge, a.Columns)]).Solve().Data;
    }
}
