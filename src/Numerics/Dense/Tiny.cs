namespace Gf.Typed.Numerics;

/// <summary>Square complex matrices of a few rows, in the caller's memory: for inner loops, where a call must not allocate.</summary>
internal static class Tiny
{
    /// <summary>The target must not overlap a factor.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Multiply(int n, ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, Span<Complex> target)
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                Complex sum = 0;
                for (int k = 0; k < n; k++)
                    sum += a[i * n + k] * b[k * n + j];
                target[i * n + j] = sum;
            }
        }
    }

    public static void Identity(int n, Span<Complex> target)
    {
        target.Clear();
        for (int i = 0; i < n; i++)
            target[i * n + i] = 1;
    }

    /// <summary>Replaces b, of n rows, by a^-1 b, and destroys a. Returns false if a is singular.</summary>
    [MethodImpl(Simd.Hot)]
    public static bool Solve(int n, Span<Complex> a, Span<Complex> b)
    {
        int sides = b.Length / n;
        for (int k = 0; k < n; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < n; i++)
                pivot = Scalar.RoughAbs(a[i * n + k]) > Scalar.RoughAbs(a[pivot * n + k]) ? i : pivot;
            if (!(Scalar.RoughAbs(a[pivot * n + k]) > 0))
                return false;

            Complex reciprocal = 1 / a[pivot * n + k];
            for (int j = k; j < n; j++)
                (a[pivot * n + j], a[k * n + j]) = (a[k * n + j], reciprocal * a[pivot * n + j]);
            for (int j = 0; j < sides; j++)
                (b[pivot * sides + j], b[k * sides + j]) = (b[k * sides + j], reciprocal * b[pivot * sides + j]);
            for (int i = k + 1; i < n; i++)
            {
                for (int j = k + 1; j < n; j++)
                    a[i * n + j] -= a[i * n + k] * a[k * n + j];
                for (int j = 0; j < sides; j++)
                    b[i * sides + j] -= a[i * n + k] * b[k * sides + j];
            }
        }
        for (int k = n - 1; k > 0; k--)
            for (int i = 0; i < k; i++)
                for (int j = 0; j < sides; j++)
                    b[i * sides + j] -= a[i * n + k] * b[k * sides + j];
        return true;
    }
}
