using Gf.Typed.Molecules;

namespace Gf.Typed.IO;

/// <summary>An atom with the coordinates of its file, whose unit may still be open.</summary>
internal readonly record struct Site(Element Element, double X, double Y, double Z)
{
    public double DistanceTo(Site other)
    {
        (double x, double y, double z) = (X - other.X, Y - other.Y, Z - other.Z);
        return Math.Sqrt(x * x + y * y + z * z);
    }

    public Atom ToAtom(LengthUnit unit) =>
        unit == LengthUnit.Bohr ? Atom.InBohr(Element.Symbol, X, Y, Z) : Atom.InAngstrom(Element.Symbol, X, Y, Z);
}
