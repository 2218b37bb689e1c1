using Gf.Typed.Molecules;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>Geometries in <c>.xyz</c> files: the number of atoms, a comment, and a line for each atom with its position in angstrom.</summary>
public static class XyzFile
{
    /// <summary>The molecule. The comment, or both lines above the atoms, may be missing; columns after the position are ignored.</summary>
    /// <param name="file">The file.</param>
    /// <param name="charge">The electrons that are missing.</param>
    /// <param name="unpaired">2S; by default the least that is possible.</param>
    public static Fin<Molecule> Read(string file, int charge = 0, int? unpaired = null) =>
        FileProblem.Catch(
            file,
            Cause.Unreadable,
            () =>
            {
                Atom[] atoms = [.. AtomLines(ChemistryLine.Of(ChemistryLine.Read(file, "a geometry"))).Select(AtomOf)];
                return Untyped.Checked(() => new Molecule(atoms, charge, unpaired));
            }
        );

    private static ChemistryLine[] AtomLines(ChemistryLine[] lines)
    {
        static bool IsAtom(ChemistryLine line) => line.Words.Length >= 4 && line.Words[1..4].All(word => Cells.Number(word) is not null);
        static int? Count(ChemistryLine line) => !IsAtom(line) && int.TryParse(line.Words[0], out int count) ? count : null;
        ChemistryLine[] atoms = lines;
        if (lines is [var head, .. var rest] && Count(head) is { } stated)
        {
            // The line after the count is the comment, unless it is an atom that the count needs.
            atoms = rest is [var next, ..] && next.Number == head.Number + 1 && !(IsAtom(next) && rest.Length <= stated) ? rest[1..] : rest;
            if (stated > 0 && atoms.Length > stated && Count(atoms[stated]) is not null)
                throw atoms[stated].Problem("a second geometry starts here. Keep only one in the file");
            if (atoms.Length != stated)
                throw head.Problem($"{stated} atoms are announced, but {atoms.Length} lines follow the comment");
        }
        return atoms.Length > 1 && atoms.All(line => line.Words.Length > 4 && Cells.Number(line.Words[1]) == ElementOf(line).Number)
            ? throw atoms[0].Problem("the second column holds the nuclear charges, where x belongs. Remove it")
            : atoms;
    }

    private static Atom AtomOf(ChemistryLine line) =>
        line.Words.Length >= 4
            ? line.Checked(() => Atom.InAngstrom(ElementOf(line).Symbol, line.Real(1), line.Real(2), line.Real(3)))
            : throw line.Problem("an atom is an element and three coordinates");

    /// <summary>An atomic number, or a symbol with any label after it, such as C12. Deuterium and tritium are hydrogen.</summary>
    private static Element ElementOf(ChemistryLine line)
    {
        string word = line.Words[0],
            letters = string.Concat(word.TakeWhile(char.IsLetter));
        return (Cells.Number(word) is >= 1 and <= 118 and var number && double.IsInteger(number) ? new Element((int)number) : null)
            ?? Element.Find(letters is "D" or "d" or "T" or "t" ? "H" : letters)
            ?? throw line.Problem($"'{word}' is no chemical element");
    }
}
