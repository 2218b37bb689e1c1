using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Gf.Typed.Lattices;

/// <summary>The semicircle rho = 2 sqrt(D^2 - e^2) / (pi D^2), with G = 2 / (z + sqrt(z^2 - D^2)).</summary>
public sealed class BetheLattice : ModelLattice
{
    private readonly ClosedForm<Tree> form;

    internal BetheLattice(double halfBandwidth)
        : base("Bethe", halfBandwidth, 0) => form = new(Name, halfBandwidth, new(double.PositiveInfinity));

    /// <inheritdoc/>
    public override double DensityOfStates(double energy) =>
        Math.Abs(Require.Finite(energy)) < HalfBandwidth ? form.DensityOfStates(energy) : 0;

    /// <summary>dG / dz.</summary>
    /// <exception cref="ArithmeticException">z is a band edge.</exception>
    public Complex Derivative(Complex z) => -Green(z) * InverseRoot(z);

    /// <summary>d^2 G / dz^2.</summary>
    /// <exception cref="ArithmeticException">z is a band edge.</exception>
    public Complex SecondDerivative(Complex z)
    {
        Complex r = InverseRoot(z);
        return 2 * r * r * r;
    }

    /// <summary>The z at which G has this value, whose modulus is at most 2 / D.</summary>
    public Complex InverseOfGreen(Complex g) =>
        g != 0 && g.Magnitude * HalfBandwidth <= 2 + 1e-14
            ? 1 / g + HalfBandwidth * HalfBandwidth / 4 * g
            : throw new ArgumentOutOfRangeException(
                nameof(g),
                Invariant($"G takes only moduli above 0 and up to 2 / D, not {g.Magnitude}.")
            );

    internal override void Evaluate(Span<Complex> values) => form.Evaluate(values);

    internal override double UnitMoment(int m) => form.UnitMoment(m);

    /// <summary>Delta = t^2 G with t = D / 2.</summary>
    [MethodImpl(Simd.Hot)]
    internal override (Complex Value, Complex Slope) WithSlope(Complex z)
    {
        double t = HalfBandwidth / 2;
        Complex tg = t * Green(z);
        return (t * tg, tg * tg / (tg * tg - 1));
    }

    /// <summary>2 J_1(Dt) / Dt.</summary>
    private protected override Complex Overlap(double t) =>
        HalfBandwidth * t is var x && x < 1e-8
            ? 1
            : 2 * SpecialFunctions.BesselJ(1, Require.Between(x, 0, 1e7, "The time in units of 1 / D")) / x;

    private Complex InverseRoot(Complex z) =>
        Require.Finite(z) == HalfBandwidth || z == -HalfBandwidth
            ? throw new ArithmeticException("The derivatives of G diverge at a band edge.")
            : 1 / (Complex.Sqrt(z - HalfBandwidth) * Complex.Sqrt(z + HalfBandwidth));
}
