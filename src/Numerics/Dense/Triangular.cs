using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>Triangular solves in place. They halve recursively, so that nearly all the work is matrix products.</summary>
internal static class Triangular
{
    /// <summary>The size at which the recursive factorisations and solves change to row operations.</summary>
    public const int Leaf = 16;

    /// <summary>b becomes L^-1 b. Only the lower triangle is read, and with <paramref name="unitDiagonal"/> not its diagonal.</summary>
    [MethodImpl(Simd.Hot)]
    public static void SolveLower<T>(Dense<T> l, Dense<T> b, bool unitDiagonal = false)
        where T : unmanaged, INumberBase<T>
    {
        int n = l.Rows,
            half = n / 2;
        if (n <= Leaf)
        {
            for (int i = 0; i < n; i++)
            {
                for (int k = 0; k < i; k++)
                    Vectors.AddScaled<T>(-l[i, k], b.Row(k), b.Row(i));
                if (!unitDiagonal)
                    Vectors.Scale(b.Row(i), T.One / l[i, i]);
            }
            return;
        }

        SolveLower(l.Part(0, 0, half, half), b.RowRange(0, half), unitDiagonal);
        Product.Accumulate(-1, l.Part(half, 0, n - half, half), b.RowRange(0, half), b.RowRange(half, n - half));
        SolveLower(l.Part(half, half, n - half, n - half), b.RowRange(half, n - half), unitDiagonal);
    }

    /// <summary>b becomes U^-1 b. Only the upper triangle is read.</summary>
    [MethodImpl(Simd.Hot)]
    public static void SolveUpper<T>(Dense<T> u, Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        int n = u.Rows,
            half = n / 2;
        if (n <= Leaf)
        {
            for (int i = n - 1; i >= 0; i--)
            {
                for (int k = i + 1; k < n; k++)
                    Vectors.AddScaled<T>(-u[i, k], b.Row(k), b.Row(i));
                Vectors.Scale(b.Row(i), T.One / u[i, i]);
            }
            return;
        }

        SolveUpper(u.Part(half, half, n - half, n - half), b.RowRange(half, n - half));
        Product.Accumulate(-1, u.Part(0, half, half, n - half), b.RowRange(half, n - half), b.RowRange(0, half));
        SolveUpper(u.Part(0, 0, half, half), b.RowRange(0, half));
    }
}
