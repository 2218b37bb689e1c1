using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>
/// Finds the unit of the coordinates among the words of an <c>.xyz</c> file, which also name the units of energies and forces.
/// </summary>
internal static partial class XyzUnit
{
    private const string Atomic = @"(?<bohr>a\.\s?u\b\.?|(?-i:au|AU)\b|atomic[\s_]units?\b)",
        OnlyLengths = @"(?<bohr>bohrs?\b)|(?<angstrom>[aå]ngstr(o|ö|oe)ms?\b|angs?\b|Å)",
        Any = $@"({Atomic}|{OnlyLengths}|(?<other>(nm|pm|(nano|pico)met(er|re)s?|fractional|crystal(?=\W?$)|alat)\b))";

    /// <summary>The unit of the hint or else of the file; null if neither names one.</summary>
    public static LengthUnit? Of(XyzSections sections, LengthUnit? hint, XyzNotes notes)
    {
        string[] stated = Stated(sections);
        if (hint is { } given)
        {
            if (stated is [var only] && only != given.Word())
                notes.Warnings.Add($"the file states {only}, but {given.Word()} was taken, as GeometryHints.Units asks.");
            notes.Choices.Add($"in {given.Word()}, as asked");
            return given;
        }
        LengthUnit? unit = stated switch
        {
            [] => null,
            ["bohr"] => LengthUnit.Bohr,
            ["angstrom"] => LengthUnit.Angstrom,
            [var other] => throw new FileProblem($"the file states the unit '{other}', and only angstrom and bohr are read."),
            _ => throw new FileProblem(
                $"the file names both {stated[0]} and {stated[1]}. Give the unit of the coordinates with GeometryHints.Units."
            ),
        };
        notes.Choices.Add(unit is { } found ? $"in {found.Word()}, as the file states" : "in angstrom, since the file names no unit");
        return unit;
    }

    /// <summary>A word that is tied to the coordinates beats one that merely stands in the comment.</summary>
    private static string[] Stated(XyzSections sections)
    {
        Match[] tied =
        [
            .. sections.Before.Concat(sections.After).SelectMany(line => OfCoordinates().Matches(line)),
            .. sections.Before.SelectMany(line => Alone().Matches(line)),
        ];
        IEnumerable<Match> matches = tied.Length > 0 ? tied : sections.Before.SelectMany(Mentions);
        return [.. matches.Select(NameOf).Distinct()];
    }

    /// <summary>"a.u." in a line that speaks of any quantity is the unit of that quantity.</summary>
    private static IEnumerable<Match> Mentions(string line) =>
        Quantity().IsMatch(line) ? LengthWord().Matches(line) : LengthWord().Matches(line).Concat(AtomicWord().Matches(line));

    private static string NameOf(Match match) =>
        match.Groups["bohr"].Success ? "bohr"
        : match.Groups["angstrom"].Success ? "angstrom"
        : match.Groups["other"].Value;

    /// <summary>"units=bohr", "coordinates in a.u.", "geometry (bohr)"; but not "energy units: a.u.".</summary>
    [GeneratedRegex(
        $$"""(?<!(energy|forces?|dipole|time|charge)[\s_])(?<![a-z])(units?|coord(inate)?s?|geom(etry)?|positions?|lengths?|xyz)"""
            + $$"""(\s(are|is|given))*(\s(in|of))?[\s=:"'(\[{]{1,5}{{Any}}(?!/)""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OfCoordinates();

    /// <summary>Nothing but the unit, as after the count in "3 bohr".</summary>
    [GeneratedRegex($@"^[\s#!(\[]{{0,5}}(in\s)?{Any}[)\].]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Alone();

    /// <summary>A unit of length, unless it belongs to a number, a ratio, a past conversion or a name.</summary>
    [GeneratedRegex(
        $@"(?<![\w/*])(?<!(\d\.\d{{0,20}}|\b[rd]\s?=\s?\d{{1,3}}|from|per|niels|/)[\s(]{{1,3}})"
            + $@"({OnlyLengths})(?![\w^*]|\s?(to\b|->|radi|magneton|model))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LengthWord();

    [GeneratedRegex($@"(?<=\bin\s|[(\[]|,\s){Atomic}", RegexOptions.IgnoreCase)]
    private static partial Regex AtomicWord();

    [GeneratedRegex(@"\d\.\d|energ|\bE\b|force|gradient|dipole|velocit|field|time|charges", RegexOptions.IgnoreCase)]
    private static partial Regex Quantity();
}
