namespace Gf.Typed.Numerics;

/// <summary>
/// A = Right diag(Values) Left for any complex matrix: rotations to Hessenberg form, shifted QR steps to Schur's, and back
/// substitution. An instance is a workspace for matrices of one size, and allocates nothing after it is made.
/// </summary>
internal sealed class GeneralEigen(int n)
{
    private const double Rounding = 2.3e-16;

    private readonly Complex[] t = new Complex[n * n],
        q = new Complex[n * n],
        x = new Complex[n * n];

    public Complex[] Values { get; } = new Complex[n];

    /// <summary>The eigenvectors as columns.</summary>
    public Complex[] Right { get; } = new Complex[n * n];

    /// <summary>The inverse of <see cref="Right"/>.</summary>
    public Complex[] Left { get; } = new Complex[n * n];

    /// <summary>By how much the eigenvectors amplify rounding; huge if the matrix is defective.</summary>
    public double Condition => Math.Sqrt(Vectors.NormSquared<Complex>(Right) * Vectors.NormSquared<Complex>(Left)) / n;

    /// <summary>The eigenvalues alone, after balancing rows against columns.</summary>
    public static Complex[] ValuesOf(Dense<Complex> matrix)
    {
        var eigen = new GeneralEigen(matrix.Rows);
        matrix.Copy().Data.CopyTo(eigen.t, 0);
        eigen.Balance();
        return eigen.Triangularise(vectors: false) ? eigen.Values : throw new ArithmeticException("The eigenvalues did not converge.");
    }

    /// <summary>Returns false if the iteration does not converge, which takes elements that are not finite.</summary>
    [MethodImpl(Simd.Hot)]
    public bool Decompose(ReadOnlySpan<Complex> matrix)
    {
        matrix.CopyTo(t);
        Tiny.Identity(n, q);
        if (!Triangularise(vectors: true))
            return false;

        // The eigenvectors of the triangle. A repeated eigenvalue is moved by a rounding error.
        double least = 1e-290;
        foreach (Complex element in t)
            least = Math.Max(least, Rounding * Scalar.RoughAbs(element));
        Tiny.Identity(n, x);
        for (int j = 1; j < n; j++)
        {
            for (int i = j - 1; i >= 0; i--)
            {
                Complex sum = 0,
                    gap = Values[j] - Values[i];
                for (int k = i + 1; k <= j; k++)
                    sum += t[i * n + k] * x[k * n + j];
                x[i * n + j] = sum / (Scalar.RoughAbs(gap) < least ? least : gap);
            }
        }
        Tiny.Multiply(n, q, x, Right);
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                Left[i * n + j] = Complex.Conjugate(q[j * n + i]);
        return Tiny.Solve(n, x, Left);
    }

    private void Balance()
    {
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int i = 0; i < n; i++)
            {
                double row = 0,
                    column = 0;
                for (int j = 0; j < n; j++)
                    if (j != i)
                        (row, column) = (row + Scalar.RoughAbs(t[i * n + j]), column + Scalar.RoughAbs(t[j * n + i]));
                double factor = Math.ScaleB(1, (int)Math.Round(Math.Log2(row / column) / 2));
                if (!(row > 0 && column > 0 && column * factor + row / factor < 0.9 * (row + column)))
                    continue;
                changed = true;
                for (int j = 0; j < n; j++)
                {
                    t[i * n + j] /= factor;
                    t[j * n + i] *= factor;
                }
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private bool Triangularise(bool vectors)
    {
        for (int column = 0; column < n - 2; column++)
            for (int i = n - 2; i > column; i--)
                Annihilate(i, column, 0, n - 1, n - 1, vectors);

        for (int last = n - 1, steps = 0; last >= 0;)
        {
            int first = last;
            while (first > 0 && !Negligible(first))
                first--;
            if (first > 0)
                t[first * n + first - 1] = 0;
            if (first == last)
            {
                (Values[last], steps) = (t[last * n + last], 0);
                last--;
                continue;
            }
            if (++steps > 100)
                return false;

            // Every tenth shift is off the mark on purpose, which breaks the cycles of a permutation matrix.
            Complex shift =
                steps % 10 == 0 ? t[last * n + last] + new Complex(0.6, 0.4) * Scalar.RoughAbs(t[last * n + last - 1]) : Shift(last);
            (int top, int right) = vectors ? (0, n - 1) : (first, last);
            Rotate(first, t[first * n + first] - shift, t[(first + 1) * n + first], first, top, Math.Min(first + 2, last), right, vectors);
            for (int i = first + 1; i < last; i++)
                Annihilate(i, i - 1, top, Math.Min(i + 2, last), right, vectors);
        }
        return true;
    }

    [MethodImpl(Simd.Inline)]
    private bool Negligible(int i)
    {
        double scale = Scalar.RoughAbs(t[i * n + i]) + Scalar.RoughAbs(t[(i - 1) * n + i - 1]) + Scalar.RoughAbs(t[(i - 1) * n + i]);
        return Scalar.RoughAbs(t[i * n + i - 1]) <= Rounding * scale + 1e-290;
    }

    /// <summary>The eigenvalue of the last 2x2 block that is nearer to its last element.</summary>
    [MethodImpl(Simd.Inline)]
    private Complex Shift(int last)
    {
        Complex d = t[last * n + last],
            half = (t[(last - 1) * n + last - 1] - d) / 2,
            product = t[(last - 1) * n + last] * t[last * n + last - 1],
            root = Complex.Sqrt(half * half + product),
            larger = half.Real * root.Real + half.Imaginary * root.Imaginary >= 0 ? half + root : half - root;
        return larger == 0 ? d : d - product / larger;
    }

    [MethodImpl(Simd.Inline)]
    private void Annihilate(int i, int column, int top, int bottom, int right, bool vectors)
    {
        Rotate(i, t[i * n + column], t[(i + 1) * n + column], column, top, bottom, right, vectors);
        t[(i + 1) * n + column] = 0;
    }

    /// <summary>T becomes G T G^H, with the rotation G of i and i + 1 that turns (a, b) into (r, 0).</summary>
    [MethodImpl(Simd.Hot)]
    private void Rotate(int i, Complex a, Complex b, int left, int top, int bottom, int right, bool vectors)
    {
        if (Scalar.RoughAbs(b) < 1e-300)
            return;
        double scale = 1 / (Scalar.RoughAbs(a) + Scalar.RoughAbs(b));
        (a, b) = (scale * a, scale * b);
        scale = 1 / Math.Sqrt(a.Real * a.Real + a.Imaginary * a.Imaginary + b.Real * b.Real + b.Imaginary * b.Imaginary);
        (a, b) = (scale * a, scale * b);
        (Complex c, Complex s) = (Complex.Conjugate(a), Complex.Conjugate(b));
        for (int k = i * n + left; k <= i * n + right; k++)
            (t[k], t[k + n]) = (c * t[k] + s * t[k + n], a * t[k + n] - b * t[k]);
        for (int k = top * n + i; k <= bottom * n + i; k += n)
            (t[k], t[k + 1]) = (a * t[k] + b * t[k + 1], c * t[k + 1] - s * t[k]);
        for (int k = i; vectors && k < n * n; k += n)
            (q[k], q[k + 1]) = (a * q[k] + b * q[k + 1], c * q[k + 1] - s * q[k]);
    }
}
