namespace Gf.Typed.Numerics;

/// <summary>
/// Y_n = sum_j exp(sign i pi (2n + 1) t_j) X_j for n = -count .. count - 1, where the t_j lie anywhere in [0, 1) and each X_j and Y_n
/// is a row.
/// </summary>
internal static class UnevenFourier
{
    /// <summary>Grid points on each side of a sample, for eleven digits.</summary>
    private const int Spread = 12;

    /// <summary>As one matrix product.</summary>
    public static Dense<Complex> Directly(ReadOnlySpan<double> times, Dense<Complex> rows, int count, int sign)
    {
        var phases = new Dense<Complex>(2 * count, times.Length);
        for (int j = 0; j < times.Length; j++)
        {
            Complex phase = Elementary.Turn(sign * times[j]),
                step = phase * phase;
            for (int n = 0; n < count; n++, phase *= step)
                (phases[count + n, j], phases[count - 1 - n, j]) = (phase, Complex.Conjugate(phase));
        }
        return Product.Of(phases, rows);
    }

    /// <summary>By spreading each sample as a Gaussian over an even grid of twice the density, an FFT, and dividing the Gaussian out.</summary>
    public static Dense<Complex> ByFft(ReadOnlySpan<double> times, Dense<Complex> rows, int count, int sign)
    {
        int points = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(4 * count, 2 * Spread));

        // In steps of the grid the Gaussian is exp(-x^2 / width), which makes truncation and aliasing equally small.
        const double Width = Spread / (0.75 * Math.PI);
        var grid = new Dense<Complex>(points, rows.Columns);
        for (int j = 0; j < times.Length; j++)
        {
            (double place, Complex twist) = (times[j] * points, Elementary.Turn(sign * times[j]));
            for (int m = (int)place - Spread + 1; m <= (int)place + Spread; m++)
                Vectors.AddScaled<Complex>(twist * Math.Exp(-(m - place) * (m - place) / Width), rows.Row(j), grid.Row(m & (points - 1)));
        }
        GridFft.Along(grid.Data, points, rows.Columns, sign, 1 / Math.Sqrt(Math.PI * Width), 0, 0);
        var sums = new Dense<Complex>(2 * count, rows.Columns);
        for (int n = -count; n < count; n++)
            Vectors.AddScaled<Complex>(
                Math.Exp(Width * Math.Pow(Math.PI * n / points, 2)),
                grid.Row(n & (points - 1)),
                sums.Row(count + n)
            );
        return sums;
    }
}
