using System.Runtime.CompilerServices;
using Gf.Typed.Lattices;

namespace Gf.Typed.Disorder;

/// <summary>g_a = 1 / (z - e_a - Delta), Sigma = sum c e g / sum c g, and the new Delta is the lattice's at z - Sigma.</summary>
internal sealed class ScalarMedium(Alloy alloy, ModelLattice lattice) : Medium(1, alloy)
{
    /// <summary>Energies count from those of this species, so a clean lattice is exact.</summary>
    private readonly int host = Array.IndexOf(alloy.Concentrations, alloy.Concentrations.Max());

    private Complex inverse,
        slope;

    [MethodImpl(Simd.Hot)]
    public override bool Map(Complex z, ReadOnlySpan<Complex> delta, Span<Complex> image)
    {
        Complex average = 0,
            weighted = 0;
        for (int a = 0; a < Energies.Length; a++)
        {
            Components[a] = 1 / (z - Energies[a] - delta[0]);
            average += Concentrations[a] * Components[a];
            weighted += Concentrations[a] * Components[a] * (Energies[a] - Energies[host]);
        }
        inverse = 1 / average;
        Sigma[0] = Energies[host] + weighted * inverse;
        Complex xi = z - Sigma[0];
        if (!Complex.IsFinite(xi) || xi.Imaginary == 0)
            return false;
        (image[0], slope) = lattice.WithSlope(xi);
        return true;
    }

    /// <summary>d Sigma / d Delta is the relative variance of the g_a.</summary>
    [MethodImpl(Simd.Hot)]
    public override void Jacobian(Span<Complex> jacobian)
    {
        Complex variance = 0;
        for (int a = 0; a < Energies.Length; a++)
        {
            Complex deviation = Components[a] * inverse - 1;
            variance += Concentrations[a] * deviation * deviation;
        }
        jacobian[0] = -slope * variance;
    }
}
