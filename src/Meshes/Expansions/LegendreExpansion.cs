namespace Gf.Typed;

/// <summary>f_l(t) = sqrt(2l + 1) P_l(2t - 1).</summary>
internal sealed class LegendreExpansion(int count) : PolynomialExpansion(count)
{
    public override double Unit(double beta) => 1 / beta;

    public override double[] OrthogonalWeights(FineTimes times) => times.Weights;

    public override Dense<Complex> AtFrequencies(ReadOnlySpan<double> ks)
    {
        Dense<Complex> rows = LegendreIntegrals(ks);
        for (int i = 0; i < rows.Rows; i++)
            for (int l = 0; l < Size; l++)
                rows[i, l] *= Math.Sqrt(2 * l + 1);
        return rows;
    }

    protected override void AtTime(double fraction, Span<double> row)
    {
        LegendrePolynomials.FromEnd(2 * Math.Abs(fraction), row);
        for (int l = 0; l < row.Length; l++)
            row[l] *= l % 2 == 0 || double.IsNegative(fraction) ? Math.Sqrt(2 * l + 1) : -Math.Sqrt(2 * l + 1);
    }
}
