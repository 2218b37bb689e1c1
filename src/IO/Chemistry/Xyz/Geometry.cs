using Gf.Typed.Molecules;

namespace Gf.Typed.IO;

/// <summary>The molecule of a geometry file, and how the file was understood.</summary>
public sealed class Geometry
{
    internal Geometry(Molecule molecule, LengthUnit units, XyzNotes notes) =>
        (Molecule, Units, ReadAs, Warnings) = (molecule, units, $"{molecule}: {string.Join("; ", notes.Choices)}", [.. notes.Warnings]);

    /// <summary>The atoms, the charge and the spin.</summary>
    public Molecule Molecule { get; }

    /// <summary>The unit in which the coordinates of the file were taken.</summary>
    public LengthUnit Units { get; }

    /// <summary>One sentence with the formula, the unit, and every choice that the reader made.</summary>
    public string ReadAs { get; }

    /// <summary>
    /// Reasons to doubt the reading: bond lengths that make no sense, or a hint that contradicts the file. Usually there are none.
    /// </summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The sentence <see cref="ReadAs"/>.</summary>
    public override string ToString() => ReadAs;
}
