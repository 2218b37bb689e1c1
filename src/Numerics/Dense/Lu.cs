using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>P A = L U with partial pivoting, recursive in the columns.</summary>
internal sealed class Lu<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly Dense<T> factors;
    private readonly int[] swaps;

    private Lu(Dense<T> matrix) => (factors, swaps) = (matrix.Copy(), new int[matrix.Rows]);

    /// <summary>U, and below the diagonal L; and for each step the row that was exchanged with the pivot's.</summary>
    public (Dense<T> Factors, int[] Swaps) Packed => (factors, swaps);

    public T Determinant
    {
        get
        {
            T product = T.One;
            for (int i = 0; i < swaps.Length; i++)
                product *= swaps[i] == i ? factors[i, i] : -factors[i, i];
            return product;
        }
    }

    /// <summary>The factors of a square matrix, or null if a pivot is zero.</summary>
    public static Lu<T>? Of(Dense<T> matrix)
    {
        var lu = new Lu<T>(matrix);
        return lu.Factor(0, matrix.Rows) ? lu : null;
    }

    /// <summary>A^-1 b.</summary>
    public Dense<T> Solve(Dense<T> b)
    {
        Dense<T> x = b.Copy();
        for (int i = 0; i < swaps.Length; i++)
            if (swaps[i] != i)
                x.SwapRows(i, swaps[i]);
        Triangular.SolveLower(factors, x, unitDiagonal: true);
        Triangular.SolveUpper(factors, x);
        return x;
    }

    public Dense<T> Inverse() => Solve(Dense<T>.Identity(swaps.Length));

    private bool Factor(int first, int count)
    {
        if (count <= Triangular.Leaf)
            return Eliminate(first, count);
        int left = count / 2,
            right = count - left,
            middle = first + left,
            below = factors.Rows - middle;
        if (!Factor(first, left))
            return false;
        Dense<T> upper = factors.Part(first, middle, left, right);
        Triangular.SolveLower(factors.Part(first, first, left, left), upper, unitDiagonal: true);
        Product.Accumulate(-1, factors.Part(middle, first, below, left), upper, factors.Part(middle, middle, below, right));
        return Factor(middle, right);
    }

    [MethodImpl(Simd.Hot)]
    private bool Eliminate(int first, int count)
    {
        Dense<T> a = factors;
        for (int k = first, end = first + count; k < end; k++)
        {
            double largest = 0;
            for (int i = k; i < a.Rows; i++)
                if (Scalar.Abs(a[i, k]) is var size && size > largest)
                    (largest, swaps[k]) = (size, i);
            if (largest == 0)
                return false;
            if (swaps[k] != k)
                a.SwapRows(k, swaps[k]);

            T reciprocal = T.One / a[k, k];
            for (int i = k + 1; i < a.Rows; i++)
                Vectors.AddScaled<T>(-(a[i, k] *= reciprocal), a.Row(k)[(k + 1)..end], a.Row(i)[(k + 1)..end]);
        }
        return true;
    }
}
