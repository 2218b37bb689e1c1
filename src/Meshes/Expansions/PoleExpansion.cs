namespace Gf.Typed;

/// <summary>
/// f_l(t) = -exp(-x_l t) / (1 + exp(-x_l)): poles at the energies x_l / beta. The transforms are 1 / (i pi k - x_l), for
/// bosons times tanh(x_l / 2).
/// </summary>
internal sealed class PoleExpansion(double[] poles, double cutoff, double epsilon) : Expansion
{
    private readonly double[] occupations = Array.ConvertAll(poles, x => 1 / (1 + Math.Exp(-Math.Abs(x))));

    public double[] Poles => poles;

    public override int Size => poles.Length;

    public override double Cutoff => cutoff;

    public override double Accuracy => Math.Max(100 * epsilon, 1e-12);

    /// <summary>Some combinations of the poles are far below epsilon. Left in, they would turn that error into large coefficients.</summary>
    public override double Ridge => epsilon / 100;

    public double Epsilon => epsilon;

    /// <summary>
    /// The discrete Lehmann representation: of a fine grid of poles, the pairs +x and -x that span all others to epsilon.
    /// Both fine grids have a fixed number of points an octave, so nothing grows faster than log^2(cutoff).
    /// </summary>
    public static PoleExpansion Lehmann(double cutoff, double epsilon)
    {
        double[] positive = new Panels(Panels.Dyadic(2, cutoff), order: 20).Nodes;
        var fine = new PoleExpansion([.. positive.SelectMany<double, double>(x => [x, -x])], cutoff, epsilon);
        Dense<double> rows = fine.AtTimes(new FineTimes(cutoff, 0).Fractions).Adjoint();
        double rounding = 2e-16 * Vectors.Norm<double>(rows.Row(0));
        return new(
            [
                .. RowPairs
                    .Pivots(rows, Math.Max(epsilon, rounding), first: 0)
                    .SelectMany<int, double>(i => [positive[i], -positive[i]])
                    .Order(),
            ],
            cutoff,
            epsilon
        );
    }

    public override double[]? OrthogonalWeights(FineTimes times) => null;

    /// <summary>
    /// What lies outside the span of the poles can only be met by large coefficients that cancel. Taken in pairs, the poles
    /// are some ten times closer to dependent than epsilon.
    /// </summary>
    public override double Truncation(double[] sizes) => Math.Max(epsilon / 10, 1e-15) * sizes.Max();

    public override Dense<Complex> AtFrequencies(ReadOnlySpan<double> ks)
    {
        var rows = new Dense<Complex>(ks.Length, Size);
        double[] bosonic = Array.ConvertAll(poles, x => Math.Tanh(x / 2));
        for (int i = 0; i < ks.Length; i++)
        {
            double w = Math.PI * ks[i];
            bool boson = ks[i] % 2 == 0;
            for (int l = 0; l < Size; l++)
            {
                double x = poles[l],
                    scale = -(boson ? bosonic[l] : 1) / (w * w + x * x);
                rows[i, l] = w == 0 && Math.Abs(x) < 1e-100 ? -0.5 : new Complex(scale * x, scale * w);
            }
        }
        return rows;
    }

    public override double[] SamplingTimes()
    {
        double[] fine = new FineTimes(cutoff, Size / 4).Fractions,
            pairs = [.. fine.Take(fine.Length / 2).SelectMany<double, double>(t => [t, -t])];
        return
        [
            .. RowPairs
                .Pivots(AtTimes(pairs), tolerance: 0)
                .SelectMany<int, double>(i => [fine[i], -fine[i]])
                .Take(Size)
                .OrderBy(t => (t < 0, t)),
        ];
    }

    [System.Runtime.CompilerServices.MethodImpl(Simd.Hot)]
    protected override void AtTime(double fraction, Span<double> row)
    {
        // The mirror image of a pole is its negative, and every exponent is kept below zero.
        double t = Math.Abs(fraction),
            sign = double.IsNegative(fraction) ? -1 : 1;
        for (int l = 0; l < row.Length; l++)
        {
            double x = sign * poles[l],
                exponent = x >= 0 ? x * t : -x * (1 - t);
            row[l] = exponent > 50 ? 0 : -Math.Exp(-exponent) * occupations[l];
        }
    }
}
