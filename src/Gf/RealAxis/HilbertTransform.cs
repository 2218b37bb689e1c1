using System.Runtime.CompilerServices;

namespace Gf.Typed;

/// <summary>The integral of A(x) / (z - x), exact for an A that is linear between nodes and zero outside them.</summary>
internal static class HilbertTransform
{
    /// <summary>The factor of each node's value. On the real axis z is taken from above.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Weights(ReadOnlySpan<double> nodes, Complex z, Span<Complex> weights)
    {
        weights[0] = 0;
        for (int j = 0; j + 1 < nodes.Length; j++)
        {
            // With u = half / (z - centre), a constant gives 2 atanh u, and a slope from -1 to 1 gives 2 (atanh(u) / u - 1).
            double half = (nodes[j + 1] - nodes[j]) / 2,
                x = z.Real - (nodes[j] + half),
                distance = x * x + z.Imaginary * z.Imaginary;
            Complex level,
                slope;
            if (distance > 400 * half * half)
            {
                Complex u = new Complex(x, -z.Imaginary) * (half / distance),
                    s = u * u;
                slope = s * (1.0 / 3 + s * (1.0 / 5 + s * (1.0 / 7 + s * (1.0 / 9 + s * (1.0 / 11)))));
                level = u + u * slope;
            }
            else
            {
                level = (Logarithm(nodes, j, z) - Logarithm(nodes, j + 1, z)) / 2;
                slope = level * new Complex(x, z.Imaginary) / half - 1;
            }
            weights[j] += level - slope;
            weights[j + 1] = level + slope;
        }
    }

    /// <summary>The transform at each of the points, for every column of values at the nodes.</summary>
    public static Dense<Complex> Apply(double[] nodes, Dense<Complex> values, Complex[] points)
    {
        var result = new Dense<Complex>(points.Length, values.Columns);
        Dense<Complex> rows = values.Adjoint();
        foreach (ref Complex value in rows.Data.AsSpan())
            value = Complex.Conjugate(value);
        Threads.ForRanges(
            points.Length,
            32,
            nodes.Length * (30.0 + values.Columns),
            (start, count) =>
            {
                var weights = new Complex[nodes.Length];
                for (int i = start; i < start + count; i++)
                {
                    Weights(nodes, points[i], weights);
                    rows.Times(weights).CopyTo(result.Row(i));
                }
            }
        );
        return result;
    }

    /// <summary>
    /// ln(z - node). On a node the divergences of its two intervals cancel, so any finite modulus serves. At an end
    /// where A jumps to zero the divergence is real, and this one cuts it off at a fraction of the step.
    /// </summary>
    private static Complex Logarithm(ReadOnlySpan<double> nodes, int j, Complex z) =>
        z == nodes[j]
            ? new(Math.Log((j == 0 ? nodes[1] - nodes[0] : nodes[j] - nodes[j - 1]) / Math.E), Math.PI / 2)
            : Complex.Log(new(z.Real - nodes[j], z.Imaginary + 0.0));
}
