namespace Gf.Typed.IO;

/// <summary>The unit of the coordinates in a geometry file.</summary>
public enum LengthUnit
{
    /// <summary>The ångström, which is the rule for <c>.xyz</c> files.</summary>
    Angstrom,

    /// <summary>The bohr, or atomic unit of length: 0.529 ångström.</summary>
    Bohr,
}

internal static class LengthUnits
{
    public static string Word(this LengthUnit unit) => unit == LengthUnit.Bohr ? "bohr" : "angstrom";

    public static double InAngstrom(this LengthUnit unit) => unit == LengthUnit.Bohr ? Molecules.Atom.Bohr : 1;

    public static LengthUnit Other(this LengthUnit unit) => unit == LengthUnit.Bohr ? LengthUnit.Angstrom : LengthUnit.Bohr;
}
