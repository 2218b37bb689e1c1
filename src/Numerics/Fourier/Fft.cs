namespace Gf.Typed.Numerics;

/// <summary>
/// An immutable plan for X_k = sum_j x_j exp(-2 pi i j k / n) of any length n. Lengths with small prime factors run as
/// Stockham passes; others as Bluestein's convolution on such a length. A few sequences go through together, stored as
/// n rows of <c>width</c> numbers.
/// </summary>
internal sealed unsafe class Fft
{
    private const int LargestDirectPrime = 31;

    private readonly FftPass[] passes = [];
    private readonly Fft? convolution;
    private readonly Complex[] chirp = [],
        chirpSpectrum = [];

    public Fft(int length)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 1);
        Length = length;
        if (Radices(length) is { } radices)
        {
            passes = new FftPass[radices.Count];
            for (int i = 0, rest = length; i < passes.Length; rest /= radices[i++])
                passes[i] = new FftPass(rest, radices[i]);
            return;
        }

        int padded = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * length - 1));
        convolution = new Fft(padded / 4 * 3 >= 2 * length - 1 ? padded / 4 * 3 : padded);
        chirp = [.. Enumerable.Range(0, length).Select(j => Root((long)j * j, 2L * length))];
        var filter = new Complex[convolution.Length];
        for (int j = 0; j < length; j++)
            filter[j] = filter[(filter.Length - j) % filter.Length] = Complex.Conjugate(chirp[j]) / filter.Length;
        chirpSpectrum = convolution.Forward(filter);
    }

    public int Length { get; }

    /// <summary>The rows that each of the two buffers of a transform must hold.</summary>
    public int BufferRows => convolution?.Length ?? Length;

    /// <summary>exp(-2 pi i numerator / denominator), with the angle reduced exactly.</summary>
    public static Complex Root(long numerator, long denominator) => Elementary.Turn(-2.0 * (numerator % denominator) / denominator);

    public Complex[] Forward(ReadOnlySpan<Complex> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Length);
        using Scratch data = new(2 * BufferRows),
            spare = new(2 * BufferRows);
        values.CopyTo(new Span<Complex>(data.Start, Length));
        return new Span<Complex>(Forward(data.Start, spare.Start, 1), Length).ToArray();
    }

    /// <summary>Overwrites both buffers, and returns the one that holds the result.</summary>
    public double* Forward(double* data, double* spare, int width)
    {
        if (convolution is not null)
            return Bluestein(convolution, data, spare, width);
        foreach (FftPass pass in passes)
        {
            pass.Apply(data, spare, 2 * width);
            width *= pass.Radix;
            double* result = spare;
            spare = data;
            data = result;
        }
        return data;
    }

    private static List<int>? Radices(int length)
    {
        List<int> radices = [];
        int twos = System.Numerics.BitOperations.TrailingZeroCount(length);
        for (length >>= twos; twos > 0;)
        {
            int bits = twos == 4 ? 2 : Math.Min(3, twos);
            radices.Add(1 << bits);
            twos -= bits;
        }
        for (int prime = 3; prime <= LargestDirectPrime; prime += 2)
            for (; length % prime == 0; length /= prime)
                radices.Add(prime);
        return length == 1 ? radices : null;
    }

    /// <summary>j k = (j^2 + k^2 - (k - j)^2) / 2 makes the transform a convolution. Its inverse transform is a forward one read backwards.</summary>
    private double* Bluestein(Fft inner, double* data, double* spare, int width)
    {
        Modulate(data, data, chirp, width, 0);
        new Span<Complex>(data + 2L * width * Length, width * (inner.Length - Length)).Clear();
        double* spectrum = inner.Forward(data, spare, width);
        Modulate(spectrum, spectrum, chirpSpectrum, width, 0);
        double* reversed = inner.Forward(spectrum, spectrum == data ? spare : data, width),
            result = reversed == data ? spare : data;
        Modulate(reversed, result, chirp, width, inner.Length);
        return result;
    }

    /// <summary>Multiplies row j, or with a period row -j, by factor j.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Modulate(double* source, double* target, Complex[] factors, int width, int period)
    {
        for (int j = 0; j < factors.Length; j++)
        {
            double* row = source + 2L * width * (period == 0 || j == 0 ? j : period - j);
            for (int i = 0; i < 2 * width; i += 2, target += 2)
                Interleaved.Times(Lanes128.Load(row + i), factors[j].Real, factors[j].Imaginary).Store(target);
        }
    }
}
