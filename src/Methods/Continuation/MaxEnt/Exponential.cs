using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>
/// A = exp(X) at every node, for Hermitian matrices given by their parts along a basis. Tables have a row for each part and a column for each
/// node.
/// </summary>
/// <param name="Exponents">X.</param>
/// <param name="Weights">A.</param>
/// <param name="Curvature">The derivative of each part of A by each part of X; for a scalar, A again.</param>
internal sealed record Exponential(Dense<double> Exponents, Dense<double> Weights, Lazy<Dense<double>> Curvature)
{
    /// <summary>The lower bound keeps denormal numbers, which are slow, out of the products.</summary>
    private const double Lowest = -200;

    public static Exponential Of(Dense<double> exponents, Matrix[] basis)
    {
        var weights = new Dense<double>(exponents.Rows, exponents.Columns);
        if (basis.Length == 1)
        {
            TensorPrimitives.Max(exponents.Data, Lowest, weights.Data);
            TensorPrimitives.Exp<double>(weights.Data, weights.Data);
            return new(exponents, weights, new(weights));
        }

        var spectra = new (double[] Values, Dense<Complex> Vectors)[exponents.Columns];
        (int A, int B, Complex Value)[] entries = [.. basis.Select(Entry)];
        int n = basis[0].Rows;
        Threads.ForRanges(
            spectra.Length,
            64,
            200.0 * n * n * n,
            (start, count) =>
            {
                for (int j = start; j < start + count; j++)
                    spectra[j] = AtNode(exponents, weights, j, entries, n);
            }
        );
        return new(exponents, weights, new(() => Derivatives(spectra, entries)));
    }

    /// <summary>How A changes with X.</summary>
    public Dense<double> Response(Dense<double> change)
    {
        var response = new Dense<double>(change.Rows, change.Columns);
        for (int mu = 0; mu < change.Rows; mu++)
            for (int nu = 0; nu < change.Rows; nu++)
                TensorPrimitives.MultiplyAdd(Curvature.Value.Row(mu * change.Rows + nu), change.Row(nu), response.Row(mu), response.Row(mu));
        return response;
    }

    private static double Bounded(double exponent) => Math.Exp(Math.Clamp(exponent, Lowest, 600));

    /// <summary>A matrix of the basis is x at (a, b) plus its conjugate at (b, a).</summary>
    private static (int A, int B, Complex Value) Entry(Matrix e)
    {
        (int a, int b) = Math.DivRem(Array.FindIndex(e.Data, x => x != 0), e.Rows);
        return (a, b, a == b ? 0.5 : e[a, b]);
    }

    [MethodImpl(Simd.Hot)]
    private static (double[], Dense<Complex>) AtNode(
        Dense<double> exponents,
        Dense<double> weights,
        int j,
        (int A, int B, Complex Value)[] entries,
        int n
    )
    {
        var x = new Dense<Complex>(n, n);
        foreach ((int mu, (int a, int b, Complex value)) in entries.Index())
        {
            x[a, b] += exponents[mu, j] * value;
            x[b, a] += exponents[mu, j] * Complex.Conjugate(value);
        }
        (double[] values, Dense<Complex> v) = HermitianEigen.Of(x);
        for (int p = 0; p < n; p++)
        {
            double weight = 2 * Bounded(values[p]);
            for (int mu = 0; mu < entries.Length; mu++)
                weights[mu, j] += weight * (Complex.Conjugate(v[entries[mu].A, p]) * entries[mu].Value * v[entries[mu].B, p]).Real;
        }
        return (values, v);
    }

    /// <summary>In the eigenbasis of X, each element of a change is multiplied by a divided difference of the exponential.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dense<double> Derivatives((double[] Values, Dense<Complex> Vectors)[] spectra, (int A, int B, Complex Value)[] entries)
    {
        int n = spectra[0].Values.Length,
            parts = entries.Length;
        Dense<double> curvature = new(parts * parts, spectra.Length),
            rotated = new(parts, n * n);
        foreach ((int j, (double[] values, Dense<Complex> v)) in spectra.Index())
        {
            for (int pq = 0; pq < n * n; pq++)
            {
                (int p, int q) = Math.DivRem(pq, n);
                double gap = Math.Abs(values[p] - values[q]),
                    root = Math.Sqrt(Bounded(Math.Max(values[p], values[q])) * (gap < 1e-5 ? 1 - gap / 2 : (1 - Bounded(-gap)) / gap));
                for (int mu = 0; mu < parts; mu++)
                {
                    (int a, int b, Complex value) = entries[mu];
                    Complex element = Complex.Conjugate(v[a, p]) * value * v[b, q] + Complex.Conjugate(v[b, p] * value) * v[a, q];
                    rotated[mu, pq] = root * (element.Real + element.Imaginary);
                }
            }
            for (int mu = 0; mu < parts; mu++)
                for (int nu = mu; nu < parts; nu++)
                    curvature[mu * parts + nu, j] = curvature[nu * parts + mu, j] = Vectors.Dot<double>(rotated.Row(mu), rotated.Row(nu));
        }
        return curvature;
    }
}
