using System.Runtime.CompilerServices;

namespace Gf.Typed.Molecules;

/// <summary>
/// Energies per volume that depend on the density at one point. Each comes with its derivatives by the density of one spin, by a squared
/// gradient (of that spin for exchange, of both for correlation), and by the kinetic energy density of that spin, in this order.
/// </summary>
internal static class SemilocalTerms
{
    public const int Slater = 0,
        PbeExchange = 1,
        Vosko = 7,
        PbeCorrelation = 8,
        Count = 11;

    /// <summary>The kinetic energy density of one spin of the electron gas, over the density to the power 5/3.</summary>
    private static readonly double OfElectronGas = 0.3 * Math.Pow(6 * Math.PI * Math.PI, 2.0 / 3);

    public static bool IsExchange(int term) => term < Vosko;

    public static bool UsesKineticEnergy(int term) => term is >= 4 and < Vosko;

    /// <summary>Fills the <see cref="Count"/> terms at a point.</summary>
    [MethodImpl(Simd.Hot)]
    public static void At(double ownDensity, double otherDensity, double ownSquare, double totalSquare, double kinetic, Span<Dual> terms)
    {
        Dual own = Dual.Variable(0, ownDensity);
        Dual other = new(otherDensity, default);
        Dual gradient = Dual.Variable(1, ownSquare);
        Dual totalGradient = Dual.Variable(1, totalSquare);
        Dual tau = Dual.Variable(2, kinetic);

        // Exchange as a series in the bounded variables of Becke: u of the gradient as in B97, and w of the kinetic energy.
        Dual root = Dual.Cbrt(own);
        Dual slater = ElectronGas.Exchange(own, default);
        Dual u = Bounded(0.004 * gradient, own * root);
        Dual uniform = OfElectronGas * own * root * root;
        Dual w = (uniform - tau) / (uniform + tau);
        terms[Slater] = slater;
        terms[PbeExchange] = ElectronGas.Exchange(own, gradient);
        terms[2] = slater * u;
        terms[3] = slater * u * u;
        terms[4] = slater * w;
        terms[5] = slater * w * w;
        terms[6] = slater * u * w;

        // Correlation of opposite spins in Wigner's form, which is the core of LYP.
        Dual total = own + other;
        Dual totalRoot = Dual.Cbrt(total);
        Dual wigner = -0.2 * own * other / (total * (1 + 0.349 / totalRoot));
        terms[Vosko] = ElectronGas.LocalCorrelation(own, other);
        terms[PbeCorrelation] = ElectronGas.GradientCorrelation(own, other, totalGradient);
        terms[9] = wigner;
        terms[10] = wigner * Bounded(0.02 * totalGradient, total * totalRoot);
    }

    /// <summary>x / (1 + x) for x = square / scale^2.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dual Bounded(Dual square, Dual scale) => square / (square + scale * scale);
}
