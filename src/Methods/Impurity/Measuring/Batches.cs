using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// Sums over stretches of the Markov chains that are long enough to count as independent. A value is the sum of its rows over that of the
/// norms. A single row stands for an exact result.
/// </summary>
/// <param name="Norms">The weight of each stretch in the partition function.</param>
/// <param name="Rows">Its sums.</param>
internal sealed record Batches(double[] Norms, Complex[][] Rows)
{
    public static Batches Exact(Complex[] values) => new([1], [values]);

    public Complex[] Mean => field ??= Divided(Total, Norms.Sum());

    private Complex[] Total
    {
        get
        {
            var total = new Complex[Rows[0].Length];
            foreach (Complex[] row in Rows)
                Vectors.AddScaled<double>(1, Vectors.Doubles<Complex>(row), Vectors.Doubles(total.AsSpan()));
            return total;
        }
    }

    /// <summary>Batches of a linear function of the values.</summary>
    public Batches Select(Func<Complex[], Complex[]> linear) => new(Norms, Array.ConvertAll(Rows, row => linear(row)));

    /// <summary>The values and their errors, each of which is at least what a floor gives for its position.</summary>
    public (Complex[] Values, Complex[] Errors) WithErrors(Func<int, double>? floor = null)
    {
        (double[] squares, double norm) = (new double[Mean.Length], Norms.Sum());
        if (Rows.Length == 1)
            return (Mean, new Complex[Mean.Length]);
        foreach ((int b, Complex[] row) in Rows.Index())
            AddSquares(row, Norms[b], Mean, 1 / norm, squares);
        return (Mean, Roots(squares, floor));
    }

    /// <summary>A function of the values, with the errors that the jackknife gives it.</summary>
    public (Complex[] Values, Complex[] Errors) Jackknife(Func<Complex[], Complex[]> function)
    {
        (Complex[] values, Complex[] total, double norm) = (function(Mean), Total, Norms.Sum());
        double[] squares = new double[values.Length];
        foreach (int[] some in Enumerable.Range(0, Rows.Length == 1 ? 0 : Rows.Length).Chunk(16))
            foreach (
                var (b, without) in Threads.Map(some, b =>
                    (b, function(Divided([.. total.Select((sum, i) => sum - Rows[b][i])], norm - Norms[b])))
                )
            )
                AddSquares(without, 1, values, 1 - Norms[b] / norm, squares);
        return (values, Roots(squares, null));
    }

    /// <summary>
    /// The mix of two estimates of the same values that has the least variance. Each batch is mixed with the coefficient that the others
    /// give, so that the error includes that of the coefficient.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public Batches MixedWith(Batches other)
    {
        (Complex[] mine, Complex[] theirs) = (Mean, other.Mean);
        (var overlaps, var sizes) = (new Complex[mine.Length], new double[mine.Length]);
        Complex[][] mixed = Array.ConvertAll(Rows, row => (Complex[])row.Clone());
        for (int pass = 0; pass < 2; pass++)
            for (int b = 0; b < Rows.Length; b++)
                for (int i = 0; i < mine.Length; i++)
                {
                    Complex difference = Rows[b][i] - other.Rows[b][i],
                        control = difference - Norms[b] * (mine[i] - theirs[i]),
                        overlap = (Rows[b][i] - Norms[b] * mine[i]) * Complex.Conjugate(control);
                    double size = control.Real * control.Real + control.Imaginary * control.Imaginary;
                    if (pass == 0)
                        (overlaps[i], sizes[i]) = (overlaps[i] + overlap, sizes[i] + size);
                    else if (sizes[i] - size > 1e-6 * sizes[i])
                        mixed[b][i] -= (overlaps[i] - overlap) / (sizes[i] - size) * difference;
                }
        return new(Norms, mixed);
    }

    [MethodImpl(Simd.Hot)]
    private static void AddSquares(Complex[] row, double norm, Complex[] mean, double scale, double[] squares)
    {
        for (int i = 0; i < squares.Length; i++)
        {
            Complex off = scale * (row[i] - norm * mean[i]);
            squares[i] += off.Real * off.Real + off.Imaginary * off.Imaginary;
        }
    }

    private Complex[] Roots(double[] squares, Func<int, double>? floor)
    {
        double unbiased = Tally.Unbiased(Norms.Sum(), Norms.Sum(z => z * z));
        return [.. squares.Select((sum, i) => (Complex)Math.Max(Math.Sqrt(unbiased * sum), floor?.Invoke(i) ?? 0))];
    }

    private static Complex[] Divided(Complex[] sums, double norm)
    {
        Vectors.Scale(Vectors.Doubles(sums.AsSpan()), 1 / norm);
        return sums;
    }
}
