namespace Gf.Typed.Lattices;

/// <summary>rho = 1 / 2D, with G = ln((z + D) / (z - D)) / 2D.</summary>
internal sealed class BoxLattice : ModelLattice
{
    public BoxLattice(double halfBandwidth)
        : base("box", halfBandwidth, 0) => Divergences = [Min, Max];

    public override double DensityOfStates(double energy) =>
        (1 + Math.Sign(HalfBandwidth - Math.Abs(Require.Finite(energy)))) / (4 * HalfBandwidth);

    internal override void Evaluate(Span<Complex> values)
    {
        foreach (ref Complex z in values)
        {
            double x = Math.Abs(z.Imaginary == 0 ? Regular(z.Real) : z.Real) / HalfBandwidth,
                y = Math.Max(1e-100, Math.Abs(z.Imaginary) / HalfBandwidth);
            if (!(x + y < 2e8))
            {
                z = 1 / Require.Finite(z);
                continue;
            }
            double re = Elementary.LogOnePlus(4 * x / ((x - 1) * (x - 1) + y * y)) / 4,
                im = z.Imaginary == 0 && x > 1 ? 0 : Math.Atan2(2 * y, (x - 1) * (x + 1) + y * y) / 2;
            z = new Complex(z.Real < 0 ? -re : re, z.Imaginary < 0 ? im : -im) / HalfBandwidth;
        }
    }

    internal override double UnitMoment(int m) => m % 2 == 0 ? 1.0 / (m + 1) : 0;

    private protected override Complex Overlap(double t) => Math.Sin(HalfBandwidth * t) / (HalfBandwidth * t);
}
