namespace Gf.Typed.Continuation;

/// <summary>The ratios g in x_n = sum_p c_p g_p^n, which several sequences share (Roy and Kailath, IEEE Trans. Acoust. Speech Signal Process. 37, 984).</summary>
internal sealed class Esprit
{
    /// <summary>The columns of the Hankel matrix. More would gain little, at the cube of their number.</summary>
    private const int MostLags = 64;

    private readonly RightSvd hankel;

    /// <param name="sequences">A column for each.</param>
    /// <param name="noise">The standard deviation of each real and imaginary part.</param>
    public Esprit(Dense<Complex> sequences, double noise)
    {
        int lags = Math.Clamp(2 * sequences.Rows / 5 + 1, 2, MostLags),
            shifts = sequences.Rows - lags + 1;
        var matrix = new Dense<Complex>(shifts * sequences.Columns, lags);
        for (int row = 0; row < matrix.Rows; row++)
            for (int lag = 0; lag < lags; lag++)
                matrix[row, lag] = sequences[row % shifts + lag, row / shifts];
        hankel = RightSvd.Of(matrix);

        // The largest singular value of noise alone is near sqrt 2 (sqrt rows + sqrt columns).
        double threshold = Math.Max(2.5 * noise * (Math.Sqrt(matrix.Rows) + Math.Sqrt(lags)), 1e-15 * hankel.Values[0]);
        Rank = Math.Clamp(hankel.Values.Count(value => value > threshold), 1, lags - 1);
    }

    /// <summary>The number of terms that stand out of the noise.</summary>
    public int Rank { get; }

    /// <summary>The eigenvalues of what shifts the leading singular vectors by one.</summary>
    public Complex[] Ratios(int count)
    {
        int lags = hankel.Rows.Columns;
        count = Math.Clamp(count, 1, lags - 1);
        var vectors = new Dense<Complex>(lags, count);
        hankel.Rows.RowRange(0, count).TransposeTo(vectors);
        var shift = new LeastSquares<Complex>(count, count);
        shift.Add(vectors.RowRange(0, lags - 1), vectors.RowRange(1, lags - 1));
        return GeneralEigen.ValuesOf(shift.WithRidge([.. Enumerable.Repeat(1e-15, count)]).Solve());
    }
}
