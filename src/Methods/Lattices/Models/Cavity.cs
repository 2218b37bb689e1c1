using System.Runtime.CompilerServices;

namespace Gf.Typed.Lattices;

/// <summary>Delta(z) = z - 1 / G(z) of a lattice with its derivative. Far from the band the difference cancels, and its series in 1 / z takes over.</summary>
internal sealed class Cavity
{
    /// <summary>From eight times the reach of the band, 18 terms are exact to rounding.</summary>
    private const double Far = 8;

    private const int Terms = 18;

    private readonly ModelLattice lattice;

    /// <summary>Delta / D and its derivative, in powers of D / z.</summary>
    private readonly Complex[] series,
        derivative;

    public Cavity(ModelLattice lattice)
    {
        this.lattice = lattice;
        Complex[] moments = [.. Enumerable.Range(0, Terms + 1).Select(m => (Complex)lattice.UnitMoment(m))];
        series = Polynomial.Over(moments.AsSpan(1), moments, Terms);
        derivative = [.. series.Select((term, k) => k * term).Skip(1)];
    }

    [MethodImpl(Simd.Hot)]
    public (Complex Value, Complex Slope) At(Complex z)
    {
        if (Scalar.RoughAbs(z) > 1.5 * Far * lattice.Reach)
        {
            Complex y = 1 / z;
            (Complex value, Complex slope) = Series(y);
            return (value, -slope * y * y);
        }

        // The step leads away from the axis, and balances rounding against the distance to the nearest singularity.
        double distance = Math.Min(Math.Abs(z.Real - lattice.Min), Math.Abs(z.Real - lattice.Max));
        foreach (double energy in lattice.Divergences)
            distance = Math.Min(distance, Math.Abs(z.Real - energy));
        Complex step = new(
            0,
            (z.Imaginary < 0 ? -1 : 1) * Math.Sqrt(1e-15 * lattice.Reach * (distance + Math.Abs(z.Imaginary) + 1e-15 * lattice.Reach))
        );
        Span<Complex> g = [z, z + step];
        lattice.Evaluate(g);
        Complex inverse = 1 / g[0];
        return (z - inverse, 1 - (1 / g[1] - inverse) / step);
    }

    /// <summary>Delta(1 / y) and its derivative by y, which are regular at y = 0.</summary>
    public (Complex Value, Complex Slope) OfReciprocal(Complex y)
    {
        if (Scalar.RoughAbs(y) * Far * lattice.Reach < 1)
            return Series(y);
        Complex z = 1 / y;
        (Complex value, Complex slope) = lattice.WithSlope(z);
        return (value, -slope * z * z);
    }

    private (Complex Value, Complex Slope) Series(Complex y)
    {
        double d = lattice.HalfBandwidth;
        return (d * Polynomial.At(series, d * y), d * d * Polynomial.At(derivative, d * y));
    }
}
