using System.Runtime.CompilerServices;

namespace Gf.Typed.Molecules;

/// <summary>Energies per volume of the electron gas, as functions of densities and of squared gradients. The potentials are their derivatives.</summary>
internal static class ElectronGas
{
    private const double Beta = 0.06672455060314922,
        Mu = Beta * Math.PI * Math.PI / 3,
        Kappa = 0.804;

    private static readonly double Gamma = (1 - Math.Log(2)) / (Math.PI * Math.PI),
        Slater = -0.75 * Math.Cbrt(6 / Math.PI),
        SixPiSquaredRoot = Math.Cbrt(6 * Math.PI * Math.PI),
        RadiusFactor = Math.Cbrt(3 / (4 * Math.PI)),
        FermiFactor = Math.Cbrt(3 * Math.PI * Math.PI),
        SpinNorm = 1 / (2 * Math.Cbrt(2) - 2);

    /// <summary>The exchange of one spin by PBE, which is Slater's where the gradient is zero.</summary>
    [MethodImpl(Simd.Hot)]
    public static Dual Exchange(Dual density, Dual squaredGradient)
    {
        Dual power = density * Dual.Cbrt(density),
            s2 = squaredGradient / (4 * SixPiSquaredRoot * SixPiSquaredRoot * power * power);
        return Slater * power * (1 + Kappa - Kappa / (1 + Mu / Kappa * s2));
    }

    /// <summary>By Vosko, Wilk and Nusair.</summary>
    [MethodImpl(Simd.Hot)]
    public static Dual LocalCorrelation(Dual up, Dual down)
    {
        Dual n = up + down,
            x = Dual.Sqrt(RadiusFactor / Dual.Cbrt(n)),
            unpolarised = Vosko(x, 0.0310907, 3.72744, 12.9352, -0.10498);
        return n
            * (
                up.Value == down.Value
                    ? unpolarised
                    : Polarised(
                        up / n,
                        down / n,
                        unpolarised,
                        Vosko(x, 0.01554535, 7.06042, 18.0578, -0.325),
                        Vosko(x, -1 / (6 * Math.PI * Math.PI), 1.13107, 13.0045, -0.0047584)
                    )
            );
    }

    /// <summary>By PBE, on the local correlation of Perdew and Wang.</summary>
    [MethodImpl(Simd.Hot)]
    public static Dual GradientCorrelation(Dual up, Dual down, Dual squaredGradient)
    {
        Dual n = up + down,
            root = Dual.Cbrt(n),
            x = Dual.Sqrt(RadiusFactor / root),
            local = PerdewWang(x, 0.0310907, 0.21370, 7.5957, 3.5876, 1.6382, 0.49294),
            phi = new(1, default);
        if (up.Value != down.Value)
        {
            local = Polarised(
                up / n,
                down / n,
                local,
                PerdewWang(x, 0.01554535, 0.20548, 14.1189, 6.1977, 3.3662, 0.62517),
                PerdewWang(x, -0.0168869, 0.11125, 10.357, 3.6231, 0.88026, 0.49671)
            );
            (Dual a, Dual b) = (Root(up / n), Root(down / n));
            phi = 0.5 * (a * a + b * b);
        }
        return n * (local + GradientTerm(local, phi, squaredGradient / (16 / Math.PI * FermiFactor * root * n * n)));
    }

    [MethodImpl(Simd.Hot)]
    private static Dual GradientTerm(Dual local, Dual phi, Dual reducedGradient)
    {
        Dual scale = Gamma * phi * phi * phi,
            t2 = Beta / Gamma * reducedGradient / (phi * phi),
            at2 = t2 / (-1 + Dual.Exp(-1 * local / scale));
        return scale * Dual.Log(1 + t2 / (1 + at2 * at2 / (1 + at2)));
    }

    /// <summary>(1 +- zeta)^(1/3) from the share of a spin. An absent spin has no slope, which would be infinite.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dual Root(Dual share) => share.Value < 1e-15 ? default : Dual.Cbrt(2 * share);

    [MethodImpl(Simd.Hot)]
    private static Dual Polarised(Dual up, Dual down, Dual unpolarised, Dual polarised, Dual stiffness)
    {
        Dual f = SpinNorm * (-2 + 2 * (up * Root(up) + down * Root(down))),
            zeta2 = (up - down) * (up - down),
            zeta4 = zeta2 * zeta2;
        return unpolarised + f * (9 / (8 * SpinNorm) * stiffness * (1 - zeta4) + (polarised - unpolarised) * zeta4);
    }

    /// <summary>Of x = sqrt(r_s). The sign of a is that of the energy's negative.</summary>
    [MethodImpl(Simd.Hot)]
    private static Dual PerdewWang(Dual x, double a, double alpha, double b1, double b2, double b3, double b4) =>
        -2 * a * (1 + alpha * x * x) * Dual.Log(1 + 0.5 / Math.Abs(a) / (x * (b1 + x * (b2 + x * (b3 + b4 * x)))));

    [MethodImpl(Simd.Hot)]
    private static Dual Vosko(Dual x, double a, double b, double c, double x0)
    {
        double q = Math.Sqrt(4 * c - b * b),
            weight = b * x0 / (c + x0 * (b + x0));
        Dual quadratic = c + x * (b + x),
            shifted = -x0 + x;
        return a
            * (
                Dual.Log(x * x / quadratic)
                - weight * Dual.Log(shifted * shifted / quadratic)
                + 2 * (b - weight * (b + 2 * x0)) / q * Dual.Atan(q / (b + 2 * x))
            );
    }
}
