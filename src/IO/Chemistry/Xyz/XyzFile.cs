using Gf.Typed.Molecules;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>
/// Geometries in <c>.xyz</c> files: the number of atoms, a comment, and a line for each atom with its element and position.
/// </summary>
public static class XyzFile
{
    /// <summary>
    /// The molecule alone. <see cref="ReadGeometry"/> also tells how the file was understood, and warns of a doubtful unit.
    /// </summary>
    /// <param name="file">The file.</param>
    /// <param name="charge">The electrons that are missing. With 0, a charge that the file states is taken.</param>
    /// <param name="unpaired">2S; by default what the file states, or else the least that is possible.</param>
    public static Fin<Molecule> Read(string file, int charge = 0, int? unpaired = null) =>
        ReadGeometry(file, new() { Charge = charge == 0 ? null : charge, Unpaired = unpaired }).Map(geometry => geometry.Molecule);

    /// <summary>
    /// The molecule with the unit, charge and spin that the hints or the file give, and an account of how the file was understood.
    /// A crystal, several geometries, more than 10000 atoms, and columns that can be read in several ways are failures.
    /// </summary>
    /// <param name="file">The file.</param>
    /// <param name="hints">What the caller knows; by default nothing.</param>
    public static Fin<Geometry> ReadGeometry(string file, GeometryHints? hints = null) =>
        FileProblem.Catch(file, Cause.Unreadable, () => Parse(ChemistryLine.Read(file, "a geometry"), hints ?? new()));

    private static Geometry Parse(string[] text, GeometryHints hints)
    {
        var notes = new XyzNotes();
        XyzLattice.Refuse(text);
        XyzSections sections = XyzSections.Of(text, notes);
        XyzLattice.WarnOfBareCell(sections, notes);

        LengthUnit? known = XyzUnit.Of(sections, hints.Units, notes);
        LengthUnit unit = known ?? LengthUnit.Angstrom;
        Site[] sites = XyzColumns.Read(sections, hints.XColumn, known, notes);
        Atom[] atoms = [.. sites.Zip(sections.Atoms, (site, line) => line.Checked(() => site.ToAtom(unit)))];
        Molecule molecule = XyzState.MoleculeOf(atoms, sections, hints, notes);

        if (BondLengths.Doubt(sites, unit, isAssumed: known is null) is { } doubt)
            notes.Warnings.Add(doubt);
        if (sections.After.Length is > 0 and var further)
            notes.Choices.Add(further == 1 ? "1 further line is no atom" : $"{further} further lines are no atoms");
        return new(molecule, unit, notes);
    }
}
