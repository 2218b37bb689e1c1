using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>Recognises the ways in which an <c>.xyz</c> file says that its atoms repeat.</summary>
internal static partial class XyzLattice
{
    /// <summary>A cell whose file says <c>pbc="F F F"</c>, as ASE writes for a molecule in a box, is no lattice.</summary>
    public static void Refuse(string[] text)
    {
        foreach ((int index, string line) in text.Index())
        {
            Match boundaries = Boundaries().Match(line);
            bool periodic = boundaries.Success
                ? boundaries.Groups["flags"].Value.AsSpan().ContainsAny("Tt1")
                : Cell().Matches(line).Any(cell => cell.Groups["numbers"].Value.AsSpan().ContainsAnyInRange('1', '9'))
                    || CellLine().IsMatch(line);
            if (periodic)
                throw new FileProblem(
                    $"line {index + 1}: this file has a lattice, so it is a crystal and not a molecule. GW for a crystal starts from a "
                        + "crystal archive. To take the atoms as one molecule, remove the lattice or write pbc=\"F F F\" beside it."
                );
        }
    }

    /// <summary>Tinker and others write a cell as bare numbers, which might also be anything else.</summary>
    public static void WarnOfBareCell(XyzSections sections, XyzNotes notes)
    {
        foreach (string line in sections.Before)
        {
            double?[] numbers = [.. Cells.Split(line).Select(Cells.Number)];
            bool lengthsAndAngles = numbers is [> 0, > 0, > 0, >= 30 and <= 150, >= 30 and <= 150, >= 30 and <= 150];
            if (lengthsAndAngles || (numbers.Length == 9 && numbers.All(number => number is not null)))
                notes.Warnings.Add($"the comment '{line}' may be the cell of a crystal, but the atoms were taken as one molecule.");
        }
    }

    [GeneratedRegex("""\bpbc\s?[=:]\s?["'\[{(]*(?<flags>((true|false|[TF01])\b[\s,]{0,3}){1,3})""", RegexOptions.IgnoreCase)]
    private static partial Regex Boundaries();

    /// <summary>Three numbers or more after a key of extended XYZ, i-PI or Jmol. One number is a lattice constant in a title.</summary>
    [GeneratedRegex(
        """\b(lattice|(unit_?|super)?cell)(\(\w{1,9}\))?[\s=:"'\[{(]{1,9}"""
            + """(?<numbers>([-+]?\.?\d(?>[\d.e+-]*)([\s,\[\]"'})]{1,40}|$)){3,9})""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Cell();

    /// <summary>The vectors of Gaussian, ASE, AMS, Open Babel and FHI-aims, and the blocks of Turbomole and xtb.</summary>
    [GeneratedRegex(
        @"^\s*((tv|vec(tor)?[123]|lattice_vector)\s+[-+.\d]|\$(cell|lattice|periodic\s+[123])\b|%PBC\b)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CellLine();
}
