using System.Globalization;
using System.Text.RegularExpressions;
using Gf.Typed.Molecules;

namespace Gf.Typed.IO;

/// <summary>Finds the charge and the spin in the words of an <c>.xyz</c> file, and weighs them against the hints.</summary>
internal static partial class XyzState
{
    private const string Start = @"(?<![\w.:/-])",
        Value = """["']?\s{0,9}[=:\s]\s{0,9}["']?(?<value>[-+]?\d{1,4}(\.\d{0,20})?)(?<sign>[-+](?!\d))?(?![\w/]|\.\d)""";

    /// <summary>With ECMAScript a digit is one of ASCII, which the parser of numbers accepts.</summary>
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.ECMAScript;

    public static Molecule MoleculeOf(Atom[] atoms, XyzSections sections, GeometryHints hints, XyzNotes notes)
    {
        string[] text = [.. sections.Before, .. sections.After];
        int protons = atoms.Sum(atom => atom.Element.Number);
        (int Charge, int Unpaired)? pair = BarePair(sections.Before, protons, hints, notes);

        int? statedCharge = Only(Values(Charge(), text), "charge", "GeometryHints.Charge", hints.Charge) ?? pair?.Charge;
        int charge = Choose("the charge", statedCharge, hints.Charge, "GeometryHints.Charge", notes) ?? 0;

        // The spin of the file belongs to the charge of the file.
        bool sameElectrons = charge == (statedCharge ?? charge);
        int? statedUnpaired = sameElectrons ? StatedUnpaired(text, protons - charge, hints.Unpaired, notes) ?? pair?.Unpaired : null;
        int? unpaired = Choose("2S =", statedUnpaired, hints.Unpaired, "GeometryHints.Unpaired", notes);
        if (hints.Unpaired is null && unpaired is { } stated && !IsPossible(stated, protons - charge))
            throw new FileProblem(
                $"the file states the multiplicity {stated + 1}, which {protons - charge} electrons cannot have. "
                    + "Give the charge with GeometryHints.Charge, or the spin with GeometryHints.Unpaired."
            );

        Molecule molecule = Untyped.Checked(() => new Molecule(atoms, charge, unpaired));
        if ((hints.Charge ?? statedCharge) is null && XyzClues.OfCharge(sections) is { } ofCharge)
            notes.Warnings.Add($"{ofCharge}, but the molecule was taken as neutral. Give the charge with GeometryHints.Charge.");
        if (unpaired is null && XyzClues.OfOtherSpin(sections, molecule.Unpaired) is { } ofSpin)
            notes.Warnings.Add($"{ofSpin}, but 2S = {molecule.Unpaired} was taken. Give 2S with GeometryHints.Unpaired.");
        return molecule;
    }

    private static int? Choose(string what, int? stated, int? hint, string hintName, XyzNotes notes)
    {
        if (stated is not null && hint is null)
            notes.Choices.Add(Invariant($"{what} {stated} as the file states"));
        else if (stated is not null && hint != stated)
            notes.Warnings.Add(Invariant($"the file states {what} {stated}, but {hint} was taken, as {hintName} asks."));
        return hint ?? stated;
    }

    /// <summary>The comment "0 1" of Psi4, Q-Chem and Gaussian: the charge and the multiplicity.</summary>
    private static (int Charge, int Unpaired)? BarePair(string[] comments, int protons, GeometryHints hints, XyzNotes notes)
    {
        if (comments.Select(line => Pair().Match(line)).FirstOrDefault(match => match.Success) is not { } pair)
            return null;
        int charge = (int)NumberOf(pair.Groups["charge"]);
        int unpaired = (int)NumberOf(pair.Groups["multiplicity"]) - 1;
        if (charge < protons && IsPossible(unpaired, protons - charge))
            return (charge, unpaired);
        if (hints.Charge is null)
            notes.Warnings.Add($"the comment '{pair.Value.Trim()}' is no possible charge and multiplicity, and was not used.");
        return null;
    }

    private static int? StatedUnpaired(string[] text, int electrons, int? hint, XyzNotes notes)
    {
        IEnumerable<double> values =
        [
            .. Values(Multiplicity(), text).Select(multiplicity => multiplicity - 1),
            .. Values(Unpaired(), text),
            .. Values(TotalSpin(), text).Select(spin => 2 * spin),
        ];
        if (!values.Any())
            values = Values(Spin(), text).Select(spin => OfWordSpin(spin, electrons, text, hint is null ? notes : new()));
        return Only(values, "number of unpaired electrons", "GeometryHints.Unpaired", hint);
    }

    /// <summary>
    /// "spin" is 2S to PySCF and xtb, and 2S + 1 in data sets of extended XYZ. Only one of the two suits the number of electrons.
    /// </summary>
    private static double OfWordSpin(double spin, int electrons, string[] text, XyzNotes notes)
    {
        if (!double.IsInteger(spin))
            return 2 * spin;
        bool isUnpaired = IsPossible((int)spin, electrons);
        string meaning = isUnpaired ? "2S" : "the multiplicity";
        bool couldBeS = spin > 0 && electrons % 2 == 0 && !text.Any(line => line.Contains("Properties=", StringComparison.Ordinal));
        notes.Choices.Add(Invariant($"'spin' is {meaning}"));
        if (couldBeS)
            notes.Warnings.Add(
                Invariant($"the spin {spin} of the file was taken as {meaning}. If it is S, give {2 * spin} with GeometryHints.Unpaired.")
            );
        return isUnpaired ? spin : spin - 1;
    }

    private static bool IsPossible(int unpaired, int electrons) =>
        unpaired >= 0 && unpaired <= electrons && (electrons - unpaired) % 2 == 0;

    /// <summary>The one whole number that the file states. Anything else needs the hint.</summary>
    private static int? Only(IEnumerable<double> values, string what, string hintName, int? hint)
    {
        // Sums of partial charges miss a whole number in their last digits.
        double[] distinct = [.. values.Select(value => Math.Round(value, 2) + 0.0).Distinct().Take(2)];
        if (distinct is [var only] && double.IsInteger(only))
            return (int)only;
        return distinct.Length == 0 || hint is not null
            ? null
            : throw new FileProblem(
                $"the file states the {what} {string.Join(" and ", distinct.Select(value => Invariant($"{value}")))}, "
                    + $"where one whole number belongs. Give it with {hintName}."
            );
    }

    /// <summary>The numbers after a key. A fraction that no equals sign or colon ties to the key is prose about something else.</summary>
    private static IEnumerable<double> Values(Regex key, string[] text) =>
        text.SelectMany(line => key.Matches(line))
            .Where(match => match.ValueSpan.ContainsAny('=', ':') || double.IsInteger(2 * NumberOf(match.Groups["value"])))
            .Select(match => NumberOf(match.Groups["value"]) * (match.Groups["sign"].Value == "-" ? -1 : 1));

    private static double NumberOf(Group group) => double.Parse(group.Value, CultureInfo.InvariantCulture);

    /// <summary>
    /// The charge of the whole, and not of a fragment or an atom. A lone q is one only beside S, as in the data set tmQM.
    /// </summary>
    [GeneratedRegex(
        $@"{Start}(?<!(partial|mulliken|nuclear|point|fragment)\s)"
            + $@"(((total|tot|net|molecular|formal)_?)?(charge|i?charg|chrg|chg)|q(?=\s?=.{{1,9}}\bS\s?=)){Value}",
        AnyCase
    )]
    private static partial Regex Charge();

    [GeneratedRegex($@"{Start}((spin|molecular)[_-]?)?(mult|multi|multip|multiplicity|\(?2S\s?\+\s?1\)?){Value}", AnyCase)]
    private static partial Regex Multiplicity();

    /// <summary>"uhf" is the word of xtb, but without an equals sign it is the method, as in "UHF 6-31G".</summary>
    [GeneratedRegex($@"{Start}(n?_?unpaired([_\s]electrons)?|(uhf|2S)(?=\s?=)){Value}", AnyCase)]
    private static partial Regex Unpaired();

    [GeneratedRegex($@"(?<=\b(q|[Cc]harge)\s?=.{{1,9}}){Start}S(?=\s?=){Value}", RegexOptions.ECMAScript)]
    private static partial Regex TotalSpin();

    [GeneratedRegex($"{Start}spin{Value}", AnyCase)]
    private static partial Regex Spin();

    [GeneratedRegex(@"^(\*\s?xyz\s)?[\s#]{0,3}(?<charge>[-+]?[0-9])[\s,]{1,20}(?<multiplicity>[1-9]|1[0-6])(?=$|\s{1,20}[^-+.\d\s])")]
    private static partial Regex Pair();
}
