namespace Gf.Typed.Numerics;

/// <summary>The singular values of a complex matrix, falling, and orthonormal rows that its own rows are made of: A = U diag(Values) Rows.</summary>
internal sealed record RightSvd(double[] Values, Dense<Complex> Rows)
{
    /// <summary>Householder's triangle, whose rows one-sided Jacobi rotations make orthogonal.</summary>
    [MethodImpl(Simd.Hot)]
    public static RightSvd Of(Dense<Complex> a)
    {
        int n = a.Columns;
        var qr = new LeastSquares<Complex>(n, 0);
        qr.Add(a, new(a.Rows, 0));
        Dense<Complex> r = qr.R.Copy();

        // A row of zeros would have no direction.
        double least = 1e-20 * Vectors.Norm<Complex>(r.Data) + 1e-140;
        for (int k = 0; k < n; k++)
            r[k, k] = r[k, k].Magnitude < least ? least : r[k, k];
        for (int sweep = 0; sweep < 40 && Sweep(r) > 1e-8; sweep++) { }

        double[] norms = [.. Enumerable.Range(0, n).Select(k => Vectors.Norm<Complex>(r.Row(k)))];
        for (int k = 0; k < n; k++)
            Vectors.Scale(Vectors.Doubles(r.Row(k)), 1 / Math.Max(norms[k], 1e-300));
        int[] order = [.. Enumerable.Range(0, n).OrderByDescending(k => norms[k])];
        return new([.. order.Select(k => norms[k])], r.Picked(order));
    }

    /// <summary>Returns the largest cosine that it met. Convergence is quadratic.</summary>
    [MethodImpl(Simd.Hot)]
    private static double Sweep(Dense<Complex> r)
    {
        double worst = 0;
        var conjugate = new Complex[r.Columns];
        for (int p = 0; p < r.Rows; p++)
        {
            for (int q = p + 1; q < r.Rows; q++)
            {
                Span<Complex> first = r.Row(p),
                    second = r.Row(q);
                for (int j = 0; j < conjugate.Length; j++)
                    conjugate[j] = Complex.Conjugate(second[j]);
                Complex overlap = Vectors.Dot<Complex>(first, conjugate);
                double pp = Vectors.NormSquared<Complex>(first),
                    qq = Vectors.NormSquared<Complex>(second),
                    pq = overlap.Magnitude,
                    cosine = pq / Math.Sqrt(pp) / Math.Sqrt(qq);
                if (!(cosine > 1e-16))
                    continue;
                worst = Math.Max(worst, cosine);
                double zeta = (qq - pp) / (2 * pq),
                    t = Math.CopySign(1, zeta) / (Math.Abs(zeta) + double.Hypot(1, zeta)),
                    c = 1 / Math.Sqrt(1 + t * t);
                Vectors.Scale(second, overlap / pq);
                Vectors.Rotate(Vectors.Doubles(first), Vectors.Doubles(second), c, c * t);
            }
        }
        return worst;
    }
}
