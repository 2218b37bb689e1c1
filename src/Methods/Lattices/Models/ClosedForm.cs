using System.Runtime.CompilerServices;

namespace Gf.Typed.Lattices;

/// <summary>A band shape in units of energy, and on the whole complex plane.</summary>
internal sealed class ClosedForm<TShape> : ModelLattice
    where TShape : struct, IBandShape
{
    /// <summary>The real axis is approached to this distance, which no result can tell from zero and whose cube is still a double.</summary>
    private const double Nearest = 1e-40;

    /// <summary>From here on G = 1 / z to rounding, since the mean energy is zero.</summary>
    private const double Far = 2e8;

    private const int Portion = 64;

    private readonly TShape shape;
    private readonly double[] peaks;

    public ClosedForm(string name, double halfBandwidth, TShape shape)
        : base(name, halfBandwidth, shape.Landmarks.Centre)
    {
        Landmarks marks = shape.Landmarks;
        (this.shape, peaks, FlatBand) = (shape, [.. marks.Peaks.Select(peak => peak * halfBandwidth)], marks.FlatBand * halfBandwidth);
        Divergences = [.. peaks, .. marks.Steps.Select(step => step * halfBandwidth), .. new[] { FlatBand }.OfType<double>()];
    }

    public override double DensityOfStates(double energy)
    {
        if (IsAt(Require.Finite(energy), peaks))
            return double.PositiveInfinity;
        if (energy < Min || energy > Max)
            return 0;
        Complex g = new(energy / HalfBandwidth, Nearest);
        LaneFunction.Apply(shape, new(ref g));
        return Math.Max(0, -g.Imaginary) / (Math.PI * HalfBandwidth);
    }

    [MethodImpl(Simd.Hot)]
    internal override void Evaluate(Span<Complex> values)
    {
        Span<Complex> buffer = stackalloc Complex[Math.Min(Portion, values.Length)];
        double unit = 1 / HalfBandwidth;
        for (; !values.IsEmpty; values = values[Math.Min(Portion, values.Length)..])
        {
            Span<Complex> g = buffer[..Math.Min(Portion, values.Length)];
            for (int i = 0; i < g.Length; i++)
            {
                Complex z = values[i];
                g[i] =
                    Scalar.RoughAbs(z) * unit < Far
                        ? new(z.Real / HalfBandwidth, Math.Max(Nearest, Math.Abs(z.Imaginary) * unit))
                        : Complex.ImaginaryOne;
            }
            LaneFunction.Apply(shape, g);
            for (int i = 0; i < g.Length; i++)
            {
                Complex z = values[i];
                double loss = Math.Max(0, -unit * g[i].Imaginary);
                Complex value = new(unit * g[i].Real, z.Imaginary < 0 ? loss : -loss);
                values[i] = Scalar.RoughAbs(z) * unit < Far && z.Imaginary != 0 && FlatBand is null ? value : Special(z, value);
            }
        }
    }

    internal override double UnitMoment(int m) => shape.Moment(m);

    private Complex Special(Complex z, Complex continuous)
    {
        if (!(Scalar.RoughAbs(z) * (1 / HalfBandwidth) < Far))
            return 1 / Require.Finite(z);
        if (z.Imaginary == 0 && Regular(z.Real) is var energy && (energy < Min || energy > Max))
            continuous = continuous.Real;
        return FlatBand is { } flat ? continuous + 1 / (3 * (z - flat)) : continuous;
    }
}
