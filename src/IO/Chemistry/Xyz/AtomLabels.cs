using System.Text.RegularExpressions;
using Gf.Typed.Molecules;

namespace Gf.Typed.IO;

/// <summary>
/// Turns the labels of atoms into elements. A label is an atomic number, a symbol with anything after it (C12), or a name of the PDB
/// or of a force field (CB, 1HG2, OW). Where a name is also a symbol, as CA is, the distance to the neighbours decides.
/// </summary>
internal static partial class AtomLabels
{
    /// <summary>In angstrom: how much longer than the sum of the covalent radii a bond of H, C, N, O, P or S gets. O-O has 0.16.</summary>
    private const double Slack = 0.2;

    /// <summary>
    /// The share of the covalent radii below which a heavy element is out of the question. CD beside CG has 0.69 as cadmium.
    /// </summary>
    private const double Squeezed = 0.78;

    /// <summary>No molecule that anybody computes holds an element from curium on, whereas SG, OG and NH are common names.</summary>
    private const int Curium = 96;

    public static bool IsSymbol(string word) => SymbolOf(word) is not null;

    public static bool MayBeAtom(string word) => (SymbolOf(word) ?? InitialOf(word)) is not null;

    /// <summary>The atoms, and the labels that were read as names, each with its element.</summary>
    /// <param name="lines">The lines of the atoms.</param>
    /// <param name="column">Of the labels.</param>
    /// <param name="positions">Three coordinates for each atom.</param>
    /// <param name="unit">Of the positions.</param>
    public static (Site[] Sites, string[] Names) Resolve(ChemistryLine[] lines, int column, double[][] positions, LengthUnit unit)
    {
        Label[] labels = [.. lines.Select(line => LabelOf(line, line.Words[column]))];
        Site[] light = [.. labels.Zip(positions, (label, at) => new Site(label.Initial ?? label.Symbol!, at[0], at[1], at[2]))];
        BondLengths.Bond?[] bonds =
        [
            .. labels.Select((label, atom) => label.Initial is null ? null : BondLengths.Closest(light, atom, unit)),
        ];
        bool[] fitsName = [.. labels.Zip(bonds, FitsOnlyAsName)];
        bool usesNames = labels.Where((label, atom) => fitsName[atom] && Proves(label, bonds[atom]!)).Any();

        var sites = new Site[lines.Length];
        List<string> names = [];
        foreach ((int atom, Label label) in labels.Index())
        {
            bool isName = usesNames && fitsName[atom];
            Element element =
                (isName ? label.Initial : label.Symbol)
                ?? throw lines[atom].Problem(
                    $"'{label.Word}' is no chemical element. As the name of an atom of {label.Initial} it would need a neighbour "
                        + $"at the length of a bond, and in {unit.Word()} it has none"
                );
            sites[atom] = light[atom] with { Element = element };
            if (isName)
                names.Add($"{label.Word} is {element}");
        }
        return (sites, [.. names.Distinct()]);
    }

    /// <summary>Whether the atom is bonded as its initial would be, and as the element of its symbol could not be.</summary>
    private static bool FitsOnlyAsName(Label label, BondLengths.Bond? bond)
    {
        if (bond is null || bond.Length >= bond.Expected + Slack)
            return false;
        if (label.Symbol is not { } heavy)
            return true;
        return heavy.Number >= Curium || BondLengths.IsNobleGas(heavy) || (bond with { From = heavy }).Share < Squeezed;
    }

    /// <summary>
    /// Whether a label that fits as a name shows that the file uses names. HE beside H may be the ion HeH+, and SC beside O scandium
    /// oxide. So a symbol needs an organic neighbour, and either the Greek letter of a PDB name or a bond that is impossible.
    /// </summary>
    private static bool Proves(Label label, BondLengths.Bond bond)
    {
        if (label.Symbol is not { } heavy)
            return true;
        if (bond.To.Symbol is not ("H" or "C" or "N" or "O" or "P" or "S"))
            return false;
        if ((bond with { From = heavy }).IsTooShort)
            return true;
        bool hasGreekLetter = "abgdezh".Contains(heavy.Symbol[1], StringComparison.Ordinal);
        return hasGreekLetter && (!BondLengths.IsNobleGas(heavy) || bond.To.Symbol is "C" or "N" or "O");
    }

    private static Label LabelOf(ChemistryLine line, string word)
    {
        if (Ghost().IsMatch(word))
            throw line.Problem($"'{word}' is a ghost or dummy atom, and only real ones can be used");
        if (Cells.Number(word) is >= 1 and <= 118 and var number && double.IsInteger(number))
            return new(word, new((int)number), null);
        return MayBeAtom(word) ? new(word, SymbolOf(word), InitialOf(word)) : throw line.Problem($"'{word}' is no chemical element");
    }

    private static string LettersOf(string word) =>
        Cells.Number(word) is null ? string.Concat(word.SkipWhile(char.IsAsciiDigit).TakeWhile(char.IsLetter)) : "";

    /// <summary>Deuterium and tritium are hydrogen.</summary>
    private static Element? SymbolOf(string word) =>
        LettersOf(word) is var letters && letters is "D" or "d" or "T" or "t" ? new(1) : Element.Find(letters);

    /// <summary>The element of the first letter of what may be a name. Ca, written as a symbol is, is no name.</summary>
    private static Element? InitialOf(string word) =>
        LettersOf(word) is { Length: 2 or 3 } letters
        && (letters.All(char.IsUpper) || letters.All(char.IsLower) || letters is "Ow" or "Hw")
        && "HCNOPS".Contains(letters[0], StringComparison.OrdinalIgnoreCase)
            ? new(letters[..1])
            : null;

    /// <summary>As ORCA (H:), Psi4 (@H, Gh), Gaussian (H-Bq, X) and PySCF (ghost-H, X-H) mark them.</summary>
    [GeneratedRegex(@":$|^@|^gh(ost|$)|(^|-)bq|^x(\d*$|[-_:])", RegexOptions.IgnoreCase)]
    private static partial Regex Ghost();

    /// <param name="Word">As it stands in the file.</param>
    /// <param name="Symbol">The element if the word is a symbol or an atomic number.</param>
    /// <param name="Initial">The element if the word is a name.</param>
    private sealed record Label(string Word, Element? Symbol, Element? Initial);
}
