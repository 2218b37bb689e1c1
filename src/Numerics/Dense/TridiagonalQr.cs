namespace Gf.Typed.Numerics;

/// <summary>Rows that follow the plane rotations of an eigenvalue iteration.</summary>
internal interface IRotations
{
    /// <summary>Turns a row x and the next, y, into c x - s y and s x + c y.</summary>
    void Rotate(int row, double c, double s);
}

/// <summary>Implicit QR steps with Wilkinson's shift. They leave the eigenvalues of a symmetric tridiagonal matrix on its diagonal d, unsorted.</summary>
internal sealed class TridiagonalQr(double[] d, double[] e)
{
    /// <summary>A coupling below the last digit of two equal levels would not change the shift, and so never shrink.</summary>
    private readonly double negligible = 2.3e-16 * Math.Max(Vectors.LargestModulus<double>(d), Vectors.LargestModulus<double>(e));

    private int last = d.Length - 1,
        steps;

    public void Finish<T>(T rows)
        where T : IRotations
    {
        while (Sweep(rows)) { }
    }

    /// <summary>One step, of fewer rotations than there are rows; false if none was left.</summary>
    [MethodImpl(Simd.Hot)]
    public bool Sweep<T>(T rows)
        where T : IRotations
    {
        while (last > 0 && !(Math.Abs(e[last - 1]) > negligible))
            last--;
        if (last <= 0)
            return false;
        int first = last;
        while (first > 0 && Math.Abs(e[first - 1]) > negligible)
            first--;
        if (++steps > 60 * d.Length)
            throw new ArithmeticException("The eigenvalue iteration did not converge.");

        double gap = (d[last - 1] - d[last]) / 2,
            coupling = e[last - 1];
        double shift = d[last] - coupling * (coupling / (gap + Math.CopySign(double.Hypot(gap, coupling), gap)));
        double x = d[first] - shift,
            bulge = e[first];
        for (int k = first; k < last; k++)
        {
            double square = x * x + bulge * bulge,
                radius = square is > 1e-280 and < 1e280 ? Math.Sqrt(square) : double.Hypot(x, bulge);
            (double c, double s) = radius == 0 ? (1, 0) : (x / radius, -bulge / radius);
            if (k > first)
                e[k - 1] = radius;
            double mixed = s * (d[k] - d[k + 1]) + 2 * c * e[k];
            (d[k], d[k + 1]) = (d[k] - s * mixed, d[k + 1] + s * mixed);
            x = e[k] = c * mixed - e[k];
            if (k + 1 < last)
                (bulge, e[k + 1]) = (-s * e[k + 1], c * e[k + 1]);
            rows.Rotate(k, c, s);
        }
        return true;
    }
}
