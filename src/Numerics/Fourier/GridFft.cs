namespace Gf.Typed.Numerics;

/// <summary>Fourier sums along the axes of a row-major grid whose points each hold a run of complex numbers.</summary>
internal static unsafe class GridFft
{
    /// <summary>Neighbouring numbers that go through together.</summary>
    private const int Strip = 16;

    /// <summary>
    /// In place along one axis, whose points lie <paramref name="stride"/> apart:
    /// y_m = scale sum_j exp(2 pi i sign (j + inputShift)(m + outputShift) / n) x_j. One of the shifts must be zero.
    /// </summary>
    public static void Along(Complex[] data, int n, int stride, int sign, double scale, double inputShift, double outputShift)
    {
        if (n == 1)
            return;
        var fft = new Fft(n);
        Complex[] Phases(double shift, double factor) =>
            [.. Enumerable.Range(0, n).Select(j => factor * Elementary.Turn(2.0 * sign * j * shift / n))];
        Complex[] before = Phases(outputShift, 1),
            after = Phases(inputShift, scale);

        // A line is the n points that differ in this axis alone, for one number of the run.
        Threads.ForRanges(data.Length / n, 64 * Strip, 40.0 * n, (start, count) =>
        {
            using Scratch buffer = new(2 * Strip * fft.BufferRows),
                spare = new(2 * Strip * fft.BufferRows);
            Span<int> origins = stackalloc int[Strip];
            for (int end = start + count; start < end; start += Strip)
            {
                Span<int> used = origins[..Math.Min(Strip, end - start)];
                for (int i = 0; i < used.Length; i++)
                    used[i] = (start + i) / stride * stride * n + (start + i) % stride;
                Transform(fft, data, used, stride, sign, before, after, buffer.Start, spare.Start);
            }
        });
    }

    [MethodImpl(Simd.Hot)]
    private static void Transform(
        Fft fft,
        Complex[] data,
        ReadOnlySpan<int> origins,
        int stride,
        int sign,
        Complex[] before,
        Complex[] after,
        double* buffer,
        double* spare
    )
    {
        int n = fft.Length;
        var rows = (Complex*)buffer;
        for (int j = 0; j < n; j++)
            for (int i = 0; i < Strip; i++)
                rows[j * Strip + i] = i < origins.Length ? before[j] * data[origins[i] + j * stride] : 0;
        rows = (Complex*)fft.Forward(buffer, spare, Strip);
        for (int m = 0; m < n; m++)
        {
            Complex* row = rows + (sign < 0 || m == 0 ? m : n - m) * Strip;
            for (int i = 0; i < origins.Length; i++)
                data[origins[i] + m * stride] = after[m] * row[i];
        }
    }
}
