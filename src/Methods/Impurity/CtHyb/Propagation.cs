using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// Carries a matrix through vertices and the evolution between them. Its rows are the states of a sector, its columns those at tau = 0,
/// and a power of two is kept apart from it.
/// </summary>
internal sealed class Propagation(Diagrams diagrams, SectorMatrices matrices)
{
    /// <summary>Enough to bound the estimator of the density matrix; more would spend the chain on diagrams that add nothing to G.</summary>
    private const double NormShare = 0.15;

    private readonly int codes = 2 * diagrams.Flavours,
        copies = matrices.Copies;
    private readonly double tick = diagrams.Tick;
    private readonly double[][] excitations = matrices.Excitations,
        ladders = matrices.Ladders;
    private readonly double[] decays = new double[matrices.Copies * matrices.Largest],
        turned = new double[matrices.Copies * matrices.Copies * matrices.Largest * matrices.Largest],
        product = new double[Capacity(matrices)];

    public int Columns { get; private set; }

    public int Stride { get; private set; }

    public static int Capacity(SectorMatrices matrices) => matrices.Copies * matrices.Largest * SmallProduct.Stride(matrices.Largest);

    [MethodImpl(Simd.Inline)]
    public void From(int outer) => (Columns, Stride) = (excitations[outer].Length, SmallProduct.Stride(excitations[outer].Length));

    /// <summary>The numbers in a matrix that has reached a sector.</summary>
    [MethodImpl(Simd.Inline)]
    public int Length(int sector) => copies * excitations[sector].Length * Stride;

    [MethodImpl(Simd.Hot)]
    public void Identity(Span<double> x)
    {
        x[..(copies * Columns * Stride)].Clear();
        for (int k = 0; k < Columns; k++)
            x[k * Stride + k] = 1;
    }

    /// <summary>exp(-E t) for each row.</summary>
    [MethodImpl(Simd.Inline)]
    public ReadOnlySpan<double> Decays(int sector, long ticks)
    {
        (double[] energies, double[] values, double time) = (excitations[sector], decays, ticks * tick);
        values[0] = 1;
        for (int k = 1; k < energies.Length; k++)
            values[k] = energies[k] - energies[k - 1] < 1e-13 ? values[k - 1] : Math.Exp(-Math.Min(energies[k] * time, 600));
        for (int k = 0; copies == 2 && k < energies.Length; k++)
            values[energies.Length + k] = values[k];
        return values.AsSpan(0, copies * energies.Length);
    }

    /// <summary>y = c exp(-H t) x, for the vertex with this code from one sector into another.</summary>
    [MethodImpl(Simd.Inline)]
    public void Step(int from, long ticks, int code, int into, ReadOnlySpan<double> x, Span<double> y)
    {
        double[] ladder = ladders[from * codes + code];
        if (ladder.Length == 1 && Stride == 1)
            y[0] = ladder[0] * x[0];
        else
            Apply(ladder, from, ticks, into, x, y);
    }

    [MethodImpl(Simd.Hot)]
    public void Apply(double[] matrix, int from, long ticks, int into, ReadOnlySpan<double> x, Span<double> y) =>
        SmallProduct.Weighted(matrix, copies * excitations[into].Length, Decays(from, ticks), x, y, Stride);

    /// <summary>Brings a matrix that has become very small back to size, and returns the power of two that was taken out.</summary>
    [MethodImpl(Simd.Hot)]
    public int Rescale(int sector, Span<double> x)
    {
        double largest = 0;
        foreach (double value in x[..Length(sector)])
            if ((largest = Math.Max(largest, Math.Abs(value))) > 1e-20)
                return 0;
        if (largest < 1e-300)
            return 0;
        int power = Math.ILogB(largest);
        Vectors.Scale(x[..Length(sector)], Math.ScaleB(1, -power));
        return power;
    }

    /// <summary>Element (a, b) of x s^H.</summary>
    [MethodImpl(Simd.Inline)]
    public Complex Outer(int size, ReadOnlySpan<double> x, int a, ReadOnlySpan<double> s, int b) =>
        copies == 1
            ? Dot(x, a, s, b)
            : new Complex(Dot(x, a, s, b) + Dot(x, size + a, s, size + b), Dot(x, size + a, s, b) - Dot(x, a, s, size + b));

    /// <summary>Tr s^H exp(-H t) x.</summary>
    [MethodImpl(Simd.Hot)]
    public Complex Trace(int sector, long ticks, ReadOnlySpan<double> s, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<double> weights = Decays(sector, ticks);
        Complex sum = 0;
        for (int k = 0, size = excitations[sector].Length; k < size; k++)
            sum += weights[k] * Outer(size, x, k, s, k);
        return sum;
    }

    /// <summary>The weight of the product s^H exp(-H t) x: the modulus of its trace, perhaps mixed with its norm.</summary>
    [MethodImpl(Simd.Hot)]
    public double Modulus(int sector, long ticks, ReadOnlySpan<double> s, ReadOnlySpan<double> x)
    {
        Complex trace = Trace(sector, ticks, s, x);
        double modulus = copies == 1 ? Math.Abs(trace.Real) : trace.Magnitude;
        if (!diagrams.UsesNorm)
            return modulus;
        int size = excitations[sector].Length,
            depth = copies * size;
        for (int c = 0; c < Columns; c++)
            for (int k = 0; k < depth; k++)
            {
                turned[c * depth + k] = s[k * Stride + c];
                if (copies == 2)
                    turned[(Columns + c) * depth + k] = k < size ? -s[(size + k) * Stride + c] : s[(k - size) * Stride + c];
            }
        SmallProduct.Weighted(turned, copies * Columns, Decays(sector, ticks), x, product, Stride);
        return (1 - NormShare) * modulus + NormShare * Vectors.Norm<double>(product.AsSpan(0, copies * Columns * Stride));
    }

    [MethodImpl(Simd.Inline)]
    private double Dot(ReadOnlySpan<double> x, int a, ReadOnlySpan<double> y, int b)
    {
        if (Columns > 8)
            return Vectors.Dot(x.Slice(a * Stride, Stride), y.Slice(b * Stride, Stride));
        double sum = 0;
        for (int c = 0; c < Columns; c++)
            sum += x[a * Stride + c] * y[b * Stride + c];
        return sum;
    }
}
