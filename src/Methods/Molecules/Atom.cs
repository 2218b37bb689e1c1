namespace Gf.Typed.Molecules;

/// <summary>A point nucleus. Its position is in bohr.</summary>
public sealed record Atom
{
    /// <summary>The bohr in angstrom, by CODATA 2010 as in PySCF.</summary>
    public const double Bohr = 0.52917721092;

    private Atom(Element element, double x, double y, double z) =>
        (Element, X, Y, Z) = (element, Require.Finite(x), Require.Finite(y), Require.Finite(z));

    /// <summary>Its element.</summary>
    public Element Element { get; }

    /// <summary>In bohr.</summary>
    public double X { get; }

    /// <summary>In bohr.</summary>
    public double Y { get; }

    /// <summary>In bohr.</summary>
    public double Z { get; }

    internal double[] Place => [X, Y, Z];

    /// <summary>An atom by its symbol, at a position in bohr.</summary>
    public static Atom InBohr(string symbol, double x, double y, double z) => new(new(symbol), x, y, z);

    /// <summary>An atom by its symbol, at a position in angstrom.</summary>
    public static Atom InAngstrom(string symbol, double x, double y, double z) => InBohr(symbol, x / Bohr, y / Bohr, z / Bohr);

    /// <summary>In bohr.</summary>
    public double DistanceTo(Atom other) => double.Hypot(X - other.X, double.Hypot(Y - other.Y, Z - other.Z));

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Element} at ({X:G6}, {Y:G6}, {Z:G6}) bohr");
}
