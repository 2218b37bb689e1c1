using Gf.Typed.Lattices;

namespace Gf.Typed.IO;

/// <summary>What the hoppings of a model say about the places of its orbitals. Strong hoppings are short, and go to all sides.</summary>
internal static class OrbitalPlaces
{
    /// <summary>
    /// An orbital counts as misplaced if moving it by a lattice vector shortens its mean bond to less than this share. In a chain that
    /// takes a mean bond of two thirds of the cell, which even a fully dimerised one does not have.
    /// </summary>
    private const double Shortening = 0.5;

    /// <summary>
    /// The mean bond, in cells, above which orbitals are not on one site. It is 0 with inversion symmetry, and 1/3 in a honeycomb.
    /// </summary>
    private const double OffSite = 0.1;

    /// <summary>The coordinates of a vector along the units of a lattice.</summary>
    public static Cartesian Fractions(Cartesian vector, BravaisLattice lattice)
    {
        double Along(int axis) => axis < lattice.Dimension ? vector.Dot(lattice.ReciprocalUnits[axis]) / (2 * Math.PI) : 0;
        return new(Along(0), Along(1), Along(2));
    }

    /// <summary>The vector with these coordinates along the units of a lattice. Coordinates beyond its dimension are left out.</summary>
    public static Cartesian FromFractions(Cartesian fractions, BravaisLattice lattice) =>
        lattice.Units.Select((unit, axis) => fractions[axis] * unit).Aggregate((a, b) => a + b);

    /// <summary>The lattice vectors around a point.</summary>
    private static IEnumerable<Cartesian> VectorsNear(Cartesian point, BravaisLattice lattice)
    {
        Cartesian fractions = Fractions(point, lattice);
        var rounded = new Cartesian(Math.Round(fractions.X), Math.Round(fractions.Y), Math.Round(fractions.Z));
        return Cell.Box((-1, -1, -1), (1, 1, 1)).Select(step => FromFractions(rounded + new Cartesian(step.A, step.B, step.C), lattice));
    }

    /// <summary>The first orbital that its hoppings would put into another cell than its position does, or null.</summary>
    public static int? Misplaced(TightBinding model)
    {
        foreach ((int orbital, Cartesian bond) in MeanBonds(model).Index())
            if (VectorsNear(bond, model.Lattice).Any(vector => (bond - vector).Length < Shortening * bond.Length))
                return orbital;
        return null;
    }

    /// <summary>Whether the hoppings show that the orbitals of a model without positions are on several sites.</summary>
    public static bool AreApart(TightBinding model) => MeanBonds(model).Any(bond => Fractions(bond, model.Lattice).Length > OffSite);

    /// <summary>For each orbital, the mean vector to the other orbitals of all cells, weighted by the square of the hopping.</summary>
    private static IEnumerable<Cartesian> MeanBonds(TightBinding model)
    {
        // Hoppings that are only the noise of rounding must not decide.
        double floor = 1e-6 * model.Hoppings.Terms.Sum(term => Math.Pow(term.Value.MaxNorm(), 2)) + double.Epsilon;
        for (int a = 0; a < model.Orbitals.Length; a++)
        {
            Cartesian sum = default;
            double total = floor;
            foreach ((Cell cell, Matrix hopping) in model.Hoppings.Terms)
            {
                Cartesian origin = model.Lattice.Position(cell) - model.Orbitals[a].Position;
                for (int b = 0; b < model.Orbitals.Length; b++)
                {
                    double weight = a == b ? 0 : Math.Pow(hopping[a, b].Magnitude, 2);
                    sum += weight * (origin + model.Orbitals[b].Position);
                    total += weight;
                }
            }
            yield return total > double.Epsilon ? 1 / total * sum : default;
        }
    }
}
