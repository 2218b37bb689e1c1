namespace Gf.Typed.Lattices;

/// <summary>The Hubbard model on one and two sites, for one spin. Energies count from the level; <c>Shifted(-mu)</c> adds a chemical potential.</summary>
public static class Hubbard
{
    /// <summary>G = (1 - n) / z + n / (z - U), where n, from 0 to 1, is the <paramref name="occupation"/> of the other spin.</summary>
    public static Poles Atom(double u, double occupation) =>
        Poles.Of((0, 1 - Require.Between(occupation, 0, 1)), (Require.Finite(u), occupation));

    /// <summary>The self-energy of the atom, which is the Hubbard-I approximation: U n + U^2 n (1 - n) / (z - U (1 - n)).</summary>
    public static Poles AtomSelfEnergy(double u, double occupation) =>
        Poles.Of((Require.Finite(u) * (1 - Require.Between(occupation, 0, 1)), u * u * occupation * (1 - occupation))) + u * occupation;

    /// <summary>G of two sites with the hopping term -t, in their ground state of two electrons: 2x2, in the basis of the sites.</summary>
    public static Poles Dimer(double u, double hopping)
    {
        double w = double.Hypot(Require.Finite(u) / 2, 2 * Require.Finite(hopping)),
            ground = u > 0 ? -4 * hopping * hopping / (u / 2 + w) : u / 2 - w,
            skew = w == 0 ? 0 : hopping / w;
        IEnumerable<(Complex, Matrix)> OfParity(int s)
        {
            Matrix projector = 0.5 * Matrix.Of([1, s], [s, 1]);
            return [(ground + s * hopping, (0.5 + s * skew) * projector), (u - ground + s * hopping, (0.5 - s * skew) * projector)];
        }
        return new(Matrix.Zero(2, 2), [.. OfParity(1), .. OfParity(-1)]);
    }
}
