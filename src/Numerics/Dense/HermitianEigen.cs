using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>
/// A = V diag(values) V^H: Householder reflections to a real tridiagonal matrix, then implicit QR steps with
/// Wilkinson's shift. The vectors are kept as rows meanwhile, so that every update runs along memory.
/// </summary>
internal static class HermitianEigen
{
    /// <summary>From this order on, a real matrix is faster through <see cref="ProjectedEigen"/>.</summary>
    private const int Large = 128;

    /// <summary>The eigenvalues in rising order.</summary>
    public static double[] Values<T>(Dense<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        (Dense<T> work, int exponent) = Normalised(matrix);
        (double[] values, double[] couplings, _) = Tridiagonalise(work);
        new TridiagonalQr(values, couplings).Finish(new RowRotations<T>(new(matrix.Rows, 0)));
        Array.Sort(values);
        return Array.ConvertAll(values, value => Math.ScaleB(value, exponent));
    }

    /// <summary>The eigenvalues in rising order, and the eigenvectors as columns.</summary>
    public static (double[] Values, Dense<T> Vectors) Of<T>(Dense<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        int n = matrix.Rows;
        (Dense<T> work, int exponent) = Normalised(matrix);
        if (n >= Large && work is Dense<double> real)
        {
            (double[] levels, Dense<double> components) = ProjectedEigen.Of(real.Transposed(), Dense<double>.Identity(n));
            return (Array.ConvertAll(levels, value => Math.ScaleB(value, exponent)), (Dense<T>)(object)components.Transposed());
        }
        (double[] values, double[] couplings, T[] phases) = Tridiagonalise(work);
        Dense<T> rows = AdjointBasis(work, phases);
        new TridiagonalQr(values, couplings).Finish(new RowRotations<T>(rows));

        int[] order = [.. Enumerable.Range(0, n)];
        Array.Sort(values, order);
        for (int i = 0; i < n; i++)
            rows.Row(order[i]).CopyTo(work.Row(i));
        return (Array.ConvertAll(values, value => Math.ScaleB(value, exponent)), work.Adjoint());
    }

    /// <summary>A copy, divided by a power of two if its rounding errors would underflow or its sums overflow.</summary>
    private static (Dense<T> Copy, int Exponent) Normalised<T>(Dense<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        Dense<T> copy = matrix.Copy();
        double largest = Vectors.LargestModulus<T>(copy.Data);
        if (largest is 0 or (> 1e-100 and < 1e100))
            return (copy, 0);
        foreach (ref double part in Vectors.Doubles(copy.Data.AsSpan()))
            part = Math.ScaleB(part, -Math.ILogB(largest));
        return (copy, Math.ILogB(largest));
    }

    /// <summary>
    /// Leaves in row k, right of the diagonal, the conjugate of the unit vector v of the reflection 1 - 2 v v^H. The
    /// phases are the diagonal unitary that makes the couplings real.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static (double[] Diagonal, double[] Couplings, T[] Phases) Tridiagonalise<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T>
    {
        int n = a.Rows;
        double[] diagonal = new double[n],
            couplings = new double[n];
        T[] phases = new T[n],
            vector = new T[n],
            image = new T[n];
        Array.Fill(phases, T.One);
        for (int k = 0; k < n; k++)
        {
            diagonal[k] = Scalar.Real(a[k, k]);
            int m = n - k - 1;
            Span<T> conjugate = a.Row(k)[(k + 1)..],
                v = vector.AsSpan(0, m),
                p = image.AsSpan(0, m);
            double norm = couplings[k] = Vectors.Norm<T>(conjugate);
            if (norm < 1e-300)
            {
                conjugate.Clear();
                continue;
            }

            Vectors.Scale(conjugate, Scalar.From<T>(1 / norm));
            double first = Scalar.Abs(conjugate[0]);
            T phase = first < 1e-150 ? T.One : conjugate[0] / Scalar.From<T>(first);
            conjugate[0] += phase;
            Vectors.Scale(conjugate, Scalar.From<T>(1 / Vectors.Norm<T>(conjugate)));
            phases[k + 1] = -phases[k] * Scalar.Conjugate(phase);

            Dense<T> rest = a.Part(k + 1, k + 1, m, m);
            for (int i = 0; i < m; i++)
                v[i] = Scalar.Conjugate(conjugate[i]);
            for (int i = 0; i < m; i++)
                p[i] = Scalar.From<T>(2) * Vectors.Dot<T>(rest.Row(i), v);
            Vectors.AddScaled<T>(Scalar.From<T>(-Scalar.Real(Vectors.Dot<T>(conjugate, p))), v, p);
            for (int i = 0; i < m; i++)
                p[i] = Scalar.Conjugate(p[i]);
            for (int i = 0; i < m; i++)
            {
                Vectors.AddScaled<T>(-v[i], p, rest.Row(i));
                Vectors.AddScaled<T>(-Scalar.Conjugate(p[i]), conjugate, rest.Row(i));
            }
        }
        return (diagonal, couplings, phases);
    }

    /// <summary>(Q D)^H, for the product Q of the reflections and the phases D.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dense<T> AdjointBasis<T>(Dense<T> reflections, T[] phases)
        where T : unmanaged, INumberBase<T>
    {
        int n = phases.Length;
        Dense<T> rows = new(n, n),
            vectors = reflections.Copy();
        foreach (ref T value in vectors.Data.AsSpan())
            value = Scalar.Conjugate(value);
        Threads.ForRanges(
            n,
            16,
            (double)n * n / 4,
            (start, count) =>
            {
                for (int i = start; i < start + count; i++)
                    rows[i, i] = Scalar.Conjugate(phases[i]);
                for (int k = start + count - 2; k >= 0; k--)
                {
                    for (int i = Math.Max(start, k + 1); i < start + count; i++)
                    {
                        Span<T> row = rows.Row(i)[(k + 1)..];
                        Vectors.AddScaled<T>(
                            Scalar.From<T>(-2) * Vectors.Dot<T>(row, vectors.Row(k)[(k + 1)..]),
                            reflections.Row(k)[(k + 1)..],
                            row
                        );
                    }
                }
            }
        );
        return rows;
    }

    private readonly struct RowRotations<T>(Dense<T> rows) : IRotations
        where T : unmanaged, INumberBase<T>
    {
        [MethodImpl(Simd.Inline)]
        public void Rotate(int row, double c, double s) =>
            Vectors.Rotate(Vectors.Doubles(rows.Row(row)), Vectors.Doubles(rows.Row(row + 1)), c, s);
    }
}
