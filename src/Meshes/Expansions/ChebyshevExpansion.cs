namespace Gf.Typed;

/// <summary>f_l(t) = T_l(2t - 1).</summary>
internal sealed class ChebyshevExpansion : PolynomialExpansion
{
    private readonly Lazy<Dense<double>> inLegendre;

    public ChebyshevExpansion(int count)
        : base(count) => inLegendre = new(Connection);

    public override double[] OrthogonalWeights(FineTimes times) => times.AngleWeights;

    /// <summary>Through the Legendre polynomials, because the recurrence of Chebyshev's own integrals is unstable.</summary>
    public override Dense<Complex> AtFrequencies(ReadOnlySpan<double> ks) =>
        Product.Of(LegendreIntegrals(ks).SplitRows(), inLegendre.Value).JoinedRows();

    protected override void AtTime(double fraction, Span<double> row)
    {
        double angle = 2 * Math.Asin(Math.Sqrt(Math.Abs(fraction)));
        for (int l = 0; l < row.Length; l++)
            row[l] = l % 2 == 0 || double.IsNegative(fraction) ? Math.Cos(l * angle) : -Math.Cos(l * angle);
    }

    /// <summary>The C in T_n = sum_k P_k C_kn, in closed form with r(m) = Gamma(m / 2 + 1 / 2) / Gamma(m / 2 + 1).</summary>
    private Dense<double> Connection()
    {
        double[] r = new double[2 * Size + 1];
        (r[0], r[1]) = (Math.Sqrt(Math.PI), 2 / Math.Sqrt(Math.PI));
        for (int m = 2; m < r.Length; m++)
            r[m] = r[m - 2] * (m - 1) / m;

        var c = new Dense<double>(Size, Size);
        for (int n = 0; n < Size; n++)
        {
            c[n, n] = n == 0 ? 1 : r[0] / (2 * r[2 * n]);
            for (int k = n % 2; k < n; k += 2)
                c[k, n] = -n * (k + 0.5) / ((n + k + 1.0) * (n - k)) * r[n - k - 2] * r[n + k - 1];
        }
        return c;
    }
}
