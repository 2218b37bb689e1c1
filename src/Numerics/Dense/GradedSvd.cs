namespace Gf.Typed.Numerics;

/// <summary>
/// The singular values, falling, and the singular vectors as rows, of X^T diag(d) Y with well-conditioned X and Y. One-sided
/// Jacobi rotations never mix the scales of d, so the smallest singular value is as accurate, relatively, as the largest.
/// </summary>
internal sealed record GradedSvd(double[] Values, Dense<double> Left, Dense<double> Right)
{
    private const int MostSweeps = 60;

    /// <summary>The moduli of d must roughly fall, as the pivots of an elimination do.</summary>
    public static GradedSvd Of(Dense<double> x, double[] d, Dense<double> y)
    {
        RowBasis left = RowBasis.InOrder(x),
            right = RowBasis.InOrder(y);
        Dense<double> scaled = right.Coefficients.Copy();
        for (int k = 0; k < d.Length; k++)
            Vectors.Scale(scaled.Row(k), d[k]);
        Dense<double> core = Product.Of(left.Coefficients.Adjoint(), scaled),
            rotations = Dense<double>.Identity(core.Rows);
        Orthogonalise(core, rotations);

        // Rounding lets each rotation stretch its rows a little, and both matrices alike.
        double[] norms = [.. Enumerable.Range(0, core.Rows).Select(k => Normalise(core.Row(k)) / Normalise(rotations.Row(k)))];
        int[] order = [.. Enumerable.Range(0, norms.Length).OrderByDescending(k => norms[k])];
        return new(
            [.. order.Select(k => norms[k])],
            Product.Of(rotations.Picked(order), left.Basis),
            Product.Of(core.Picked(order), right.Basis)
        );
    }

    private static double Normalise(Span<double> row)
    {
        double norm = Vectors.Norm<double>(row);
        Vectors.Scale(row, 1 / norm);
        return norm;
    }

    [MethodImpl(Simd.Hot)]
    private static void Orthogonalise(Dense<double> a, Dense<double> rotations)
    {
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double worst = 0;
            for (int p = 0; p < a.Rows; p++)
            {
                for (int q = p + 1; q < a.Rows; q++)
                {
                    double pp = Vectors.NormSquared<double>(a.Row(p)),
                        qq = Vectors.NormSquared<double>(a.Row(q)),
                        pq = Vectors.Dot<double>(a.Row(p), a.Row(q)),
                        cosine = Math.Abs(pq) / Math.Sqrt(pp * qq);
                    if (cosine < 1e-16)
                        continue;
                    worst = Math.Max(worst, cosine);
                    double zeta = (qq - pp) / (2 * pq),
                        t = Math.CopySign(1, zeta) / (Math.Abs(zeta) + Math.Sqrt(1 + zeta * zeta)),
                        c = 1 / Math.Sqrt(1 + t * t);
                    Vectors.Rotate(a.Row(p), a.Row(q), c, c * t);
                    Vectors.Rotate(rotations.Row(p), rotations.Row(q), c, c * t);
                }
            }

            // Convergence is quadratic, so this sweep left only rounding.
            if (worst < 1e-10)
                return;
        }
        throw new ArithmeticException("The singular value decomposition did not converge.");
    }
}
