using Gf.Typed.Molecules;

namespace Gf.Typed.IO;

/// <summary>
/// Judges a geometry by the distance of each atom to its closest neighbour, as a share of the sum of their covalent radii.
/// Real bonds have shares from 0.6 (Cr2) to 1.24 (F2), and a wrong unit multiplies or divides them by 1.89.
/// </summary>
internal static class BondLengths
{
    /// <summary>The largest share of a bond, with room. N2 in bohr, if read in angstrom, has 1.46.</summary>
    private const double Unbonded = 1.4;

    /// <summary>
    /// In picometres, from H to Cm, by Cordero et al., Dalton Trans. 2008, 2832. Mn, Fe and Co have their radii of low spin.
    /// </summary>
    private static readonly int[] Radii =
    [
        .. (int[])[31, 28, 128, 96, 84, 76, 71, 66, 57, 58, 166, 141, 121, 111, 107, 105, 102, 106],
        .. (int[])[203, 176, 170, 160, 153, 139, 139, 132, 126, 124, 132, 122, 122, 120, 119, 120, 120, 116],
        .. (int[])[220, 195, 190, 175, 164, 154, 147, 146, 142, 139, 145, 144, 142, 139, 139, 138, 139, 140],
        .. (int[])[244, 215, 207, 204, 203, 201, 199, 198, 198, 196, 194, 192, 192, 189, 190, 187, 187],
        .. (int[])[175, 170, 162, 151, 144, 141, 136, 136, 132, 145, 146, 148, 140, 150, 150],
        .. (int[])[260, 221, 215, 206, 200, 196, 190, 187, 180, 169],
    ];

    /// <summary>In angstrom. Elements beyond the table have the radius of its last one.</summary>
    public static double Radius(Element element) => Radii[Math.Min(element.Number, Radii.Length) - 1] / 100.0;

    public static bool IsNobleGas(Element element) => element.Number is 2 or 10 or 18 or 36 or 54 or 86;

    /// <summary>The neighbour of an atom with the least share; null for a lone atom.</summary>
    public static Bond? Closest(Site[] sites, int atom, LengthUnit unit)
    {
        (int closest, double least) = (-1, double.PositiveInfinity);
        double own = Radius(sites[atom].Element);
        for (int other = 0; other < sites.Length; other++)
        {
            double share = sites[atom].DistanceTo(sites[other]) / (own + Radius(sites[other].Element));
            if (other != atom && share < least)
                (closest, least) = (other, share);
        }
        return closest < 0
            ? null
            : new(sites[atom].Element, sites[closest].Element, sites[atom].DistanceTo(sites[closest]) * unit.InAngstrom());
    }

    /// <summary>
    /// Whether every atom has a bond of a length as at equilibrium. This strict test chooses among readings of the columns.
    /// </summary>
    public static bool AreUsual(Site[] sites, LengthUnit unit) => Of(sites, unit).All(bond => bond.IsUsual);

    /// <summary>
    /// A warning if the lengths make no sense. A molecule that is torn apart in either unit gets one only if the unit was assumed.
    /// </summary>
    public static string? Doubt(Site[] sites, LengthUnit unit, bool isAssumed)
    {
        Bond[] bonds = Of(sites, unit);
        if (Odd(bonds) is not { } odd)
            return null;
        string finding = Invariant(
            $"the bond lengths make no sense in {unit.Word()}: {odd.From} is {odd.Length:G3} angstrom from its neighbour {odd.To}, "
        ) + Invariant($"where a bond has about {odd.Expected:F1}.");

        double toOther = unit.Other().InAngstrom() / unit.InAngstrom();
        if (Odd([.. bonds.Select(bond => bond with { Length = bond.Length * toOther })]) is null)
            return $"{finding} They do in {unit.Other().Word()}; if that is the unit, say so with GeometryHints.Units.";
        if (odd.IsTooShort)
            return $"{finding} Check the elements and the unit.";
        return isAssumed ? $"{finding} If that is meant, confirm the unit with GeometryHints.Units." : null;
    }

    private static Bond[] Of(Site[] sites, LengthUnit unit) => [.. sites.Select((_, atom) => Closest(sites, atom, unit)).OfType<Bond>()];

    /// <summary>Any bond that is too short, or the least stretched one if most atoms have none. Noble gases need no bond.</summary>
    private static Bond? Odd(Bond[] bonds)
    {
        Bond[] expected = [.. bonds.Where(bond => !IsNobleGas(bond.From))];
        Bond[] stretched = [.. expected.Where(bond => bond.Share > Unbonded)];
        return bonds.Where(bond => bond.IsTooShort).MinBy(bond => bond.Share)
            ?? (2 * stretched.Length > expected.Length ? stretched.MinBy(bond => bond.Share) : null);
    }

    /// <param name="From">The element of an atom.</param>
    /// <param name="To">The element of its neighbour.</param>
    /// <param name="Length">In angstrom.</param>
    internal sealed record Bond(Element From, Element To, double Length)
    {
        public double Expected => Radius(From) + Radius(To);

        public double Share => Length / Expected;

        /// <summary>The triple bond of N2 has a share of 0.77, and the multiple bonds of metals go down to 0.58.</summary>
        public bool IsTooShort => Share < (HasMetal ? 0.56 : 0.68);

        /// <summary>Hydrogen forms only single bonds, which vary little.</summary>
        public bool IsUsual => Share <= 1.25 && Share >= (HasMetal ? 0.68 : From.Number == 1 || To.Number == 1 ? 0.88 : 0.73);

        private bool HasMetal => Math.Max(Radius(From), Radius(To)) > 1.2;
    }
}
