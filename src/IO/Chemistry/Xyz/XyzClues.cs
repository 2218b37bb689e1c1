using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>
/// What suggests a charge or a spin without stating it. A clue sets nothing, but a default must not contradict it in silence.
/// </summary>
internal static partial class XyzClues
{
    private static readonly string[] Multiplets = ["singlet", "doublet", "triplet", "quartet", "quintet", "sextet", "septet"];

    /// <summary>A clause on what suggests an ion, or null.</summary>
    public static string? OfCharge(XyzSections sections)
    {
        if (Ion().Match(string.Join('\n', sections.Before)) is { Success: true } ion)
            return $"the comment says '{ion.Value}'";
        return SumOf(sections, "initial_charges", "charge", "charges") is { } sum && Math.Abs(sum) >= 0.5
            ? Invariant($"the charges of the atoms add up to {sum:G3}")
            : null;
    }

    /// <summary>A clause on what suggests another 2S than the given one, or null.</summary>
    public static string? OfOtherSpin(XyzSections sections, int unpaired)
    {
        string text = string.Join('\n', sections.Before);
        string[] named = [.. Multiplets.Where(word => text.Contains(word, StringComparison.OrdinalIgnoreCase))];
        if (named is [var multiplet] && Array.IndexOf(Multiplets, multiplet) != unpaired)
            return $"the comment says '{multiplet}'";
        if (HighSpin().Match(text) is { Success: true } spin)
            return $"the comment says '{spin.Value}'";
        return SumOf(sections, "initial_magmoms", "magmoms") is { } sum && Math.Abs(sum) >= unpaired + 1.5
            ? Invariant($"the magnetic moments of the atoms add up to {sum:G3}")
            : null;
    }

    /// <summary>The sum of a column that the comment of extended XYZ declares.</summary>
    private static double? SumOf(XyzSections sections, params string[] names) =>
        ColumnLayout.DeclaredColumn(sections.Before, names) is { } column && sections.Atoms.All(line => line.HasNumbers(column, 1))
            ? sections.Atoms.Sum(line => Cells.Number(line.Words[column]))
            : null;

    /// <summary>An S above 1/2, in a form that is not read.</summary>
    [GeneratedRegex(@"\b(S\s?=|[Ss]pin\s?[=:])\s?(?!1/2)[1-9](/2|\.[05])?(?![\w.])")]
    private static partial Regex HighSpin();

    /// <summary>A word for an ion, a formula such as NH4+ or [OH]-, or a charge in a form that is not read.</summary>
    [GeneratedRegex(
        @"(?i:\b(di|tri)?(cat|an)ion(ic)?\b)|(?<!\S)[\[(]?([A-Z][a-z]?\d{0,3}){1,9}[\])]?[(^]?\d?[-+]\)?(?![^\s,;])"
            + @"|(?i:\b(q|charge)\s?[=:]\s?[-+]?[1-9]\b(?!\.)|\bcharge[_-]?[-+]?[1-9]\b|(?<!\S)[-+][1-9]\scharge\b)"
    )]
    private static partial Regex Ion();
}
