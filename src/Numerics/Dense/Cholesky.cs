using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>A = U^H U for a Hermitian positive definite matrix, of which only the upper triangle is read.</summary>
internal sealed class Cholesky<T>
    where T : unmanaged, INumberBase<T>
{
    private Cholesky(Dense<T> upper) => Upper = upper;

    public Dense<T> Upper { get; }

    public double LogDeterminant => 2 * Enumerable.Range(0, Upper.Rows).Sum(i => Math.Log(Scalar.Real(Upper[i, i])));

    /// <summary>The factor, or null if the matrix is not positive definite.</summary>
    public static Cholesky<T>? Of(Dense<T> matrix)
    {
        Dense<T> upper = matrix.Copy();
        if (!Factor(upper))
            return null;
        for (int i = 1; i < upper.Rows; i++)
            upper.Row(i)[..i].Clear();
        return new(upper);
    }

    /// <summary>A^-1 b.</summary>
    public Dense<T> Solve(Dense<T> b)
    {
        Dense<T> x = b.Copy();
        Triangular.SolveLower(Upper.Adjoint(), x);
        Triangular.SolveUpper(Upper, x);
        return x;
    }

    [MethodImpl(Simd.Hot)]
    private static bool Factor(Dense<T> a)
    {
        int n = a.Rows,
            half = n / 2;
        if (n <= 3 * Triangular.Leaf)
        {
            for (int k = 0; k < n; k++)
            {
                double pivot = Scalar.Real(a[k, k]);
                if (!(pivot > 0 && double.IsFinite(pivot)))
                    return false;
                a[k, k] = Scalar.From<T>(pivot);
                Vectors.Scale(a.Row(k)[k..], Scalar.From<T>(1 / Math.Sqrt(pivot)));
                for (int i = k + 1; i < n; i++)
                    Vectors.AddScaled<T>(-Scalar.Conjugate(a[k, i]), a.Row(k)[i..], a.Row(i)[i..]);
            }
            return true;
        }

        Dense<T> top = a.Part(0, 0, half, half),
            side = a.Part(0, half, half, n - half),
            rest = a.Part(half, half, n - half, n - half);
        if (!Factor(top))
            return false;
        Triangular.SolveLower(top.Adjoint(), side);
        Product.Accumulate(-1, side.Adjoint(), side, rest);
        return Factor(rest);
    }
}
