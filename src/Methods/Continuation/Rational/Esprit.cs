namespace Gf.Typed.Continuation;

/// <summary>The ratios g in x_n = sum_p c_p g_p^n, which several sequences share (Roy and Kailath, IEEE Trans. Acoust. Speech Signal Process. 37, 984).</summary>
internal sealed class Esprit
{
    /// <summary>The columns of the Hankel matrix. More would gain little, at the cube of their number.</summary>
    private const int MostLags = 64;

    private readonly RightSvd hankel;
    private readonly int rows;

    /// <summary>Takes a column for each sequence.</summary>
    public Esprit(Dense<Complex> sequences)
    {
        int lags = Math.Clamp(2 * sequences.Rows / 5 + 1, 2, MostLags),
            shifts = sequences.Rows - lags + 1;
        var matrix = new Dense<Complex>(shifts * sequences.Columns, lags);
        for (int row = 0; row < matrix.Rows; row++)
            for (int lag = 0; lag < lags; lag++)
                matrix[row, lag] = sequences[row % shifts + lag, row / shifts];
        hankel = RightSvd.Of(matrix);
        rows = matrix.Rows;
    }

    /// <summary>The number of terms that stand out of this noise, whose own largest singular value is near sqrt 2 (sqrt rows + sqrt columns).</summary>
    public int Rank(double noise)
    {
        double threshold = Math.Max(1.8 * noise * (Math.Sqrt(rows) + Math.Sqrt(hankel.Values.Length)), 1e-15 * hankel.Values[0]);
        return Math.Clamp(hankel.Values.Count(value => value > threshold), 1, hankel.Values.Length - 1);
    }

    /// <summary>The number of terms, below a rank, after which the singular values fall a thousandfold; else that rank.</summary>
    public int Gap(int rank) =>
        Enumerable.Range(1, rank).FirstOrDefault(count => hankel.Values[count] < 1e-3 * hankel.Values[count - 1], rank);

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
