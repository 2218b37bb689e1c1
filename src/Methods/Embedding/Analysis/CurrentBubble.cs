using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Embedding;

/// <summary>Sums Re tr[v_a A(w + W) v_b A(w)] over k, with the frequencies along the SIMD lanes and in buffers of its own.</summary>
/// <param name="kernel">Gives G.</param>
/// <param name="pairs">The axes a and b.</param>
/// <param name="ranges">For each W, its steps and the frequencies w that count.</param>
/// <param name="bands">The most at any k.</param>
internal sealed class CurrentBubble(
    ProjectedResolvents kernel,
    (int A, int B)[] pairs,
    (int Shift, int First, int Count)[] ranges,
    int bands
)
{
    private readonly int[] axes = [.. pairs.SelectMany(pair => new[] { pair.A, pair.B }).Distinct()];
    private readonly Complex[] green = new Complex[kernel.Z.Length * (1 + bands * bands)];
    private readonly double[] scaled = new double[kernel.Z.Length];

    // The real and the imaginary part of each element are a row over the frequencies.
    private readonly Dense<double> spectrum = new(2 * bands * bands, kernel.Z.Length);
    private readonly Dense<double>[] currents =
    [
        .. Enumerable.Range(0, 3).Select(_ => new Dense<double>(2 * bands * bands, kernel.Z.Length)),
    ];

    /// <summary>A row for each pair and W.</summary>
    public Dense<double> Sums { get; } = new(pairs.Length * ranges.Length, kernel.Z.Length);

    [MethodImpl(Simd.Hot)]
    public void Add(BandPoint point)
    {
        (int n, Matrix[] velocities) = (point.H.Rows, point.Velocities!());
        FillSpectrum(point);
        foreach (int axis in axes)
            FillCurrent(velocities[axis], currents[axis].RowRange(0, 2 * n * n).Cleared());
        foreach ((int p, (int a, int b)) in pairs.Index())
            for (int row = 0; row < 2 * n * n; row++)
            {
                (int e, int part) = Math.DivRem(row, 2);
                TensorPrimitives.Multiply(
                    currents[b].Row(2 * (e % n * n + e / n) + part),
                    part == 0 ? point.Weight : -point.Weight,
                    scaled
                );
                if (Vectors.NormSquared<double>(scaled) == 0)
                    continue;
                for (int q = 0; q < ranges.Length; q++)
                {
                    (int shift, int first, int count) = ranges[q];
                    Span<double> sum = Sums.Row(p * ranges.Length + q).Slice(first, count);
                    TensorPrimitives.MultiplyAdd(currents[a].Row(row).Slice(first + shift, count), scaled.AsSpan(first, count), sum, sum);
                }
            }
    }

    [MethodImpl(Simd.Hot)]
    private void FillSpectrum(BandPoint point)
    {
        int n = point.H.Rows;
        Dense<Complex> g = (kernel with { Length = 1 + n * n }).Sum(
            new[] { ProjectedBands.Pencil(point, 1, [(1, Dense<Complex>.Identity(n))]) },
            green
        );
        for (int e = 0; e < n * n; e++)
        {
            Span<double> re = spectrum.Row(2 * e),
                im = spectrum.Row(2 * e + 1);
            for (int w = 0, mirror = 1 + e % n * n + e / n; w < re.Length; w++)
                (re[w], im[w]) = (
                    (g[w, 1 + e].Imaginary + g[w, mirror].Imaginary) * (-0.5 / Math.PI),
                    (g[w, 1 + e].Real - g[w, mirror].Real) * (0.5 / Math.PI)
                );
        }
    }

    /// <summary>v A.</summary>
    [MethodImpl(Simd.Hot)]
    private void FillCurrent(Matrix velocity, Dense<double> current)
    {
        int n = velocity.Rows;
        for (int e = 0; e < n * n; e++)
            for (int k = 0; k < n; k++)
            {
                (Complex v, int from) = (velocity.Data[e / n * n + k], 2 * (k * n + e % n));
                for (int part = 0; part < 2 && v != 0; part++)
                {
                    Vectors.AddScaled<double>(v.Real, spectrum.Row(from + part), current.Row(2 * e + part));
                    Vectors.AddScaled<double>((2 * part - 1) * v.Imaginary, spectrum.Row(from + 1 - part), current.Row(2 * e + part));
                }
            }
    }
}
