using System.Text.RegularExpressions;
using Gf.Typed.Molecules;

namespace Gf.Typed.IO;

/// <summary>
/// What a model needs of the <c>.win</c> file, the input of Wannier90. Case does not matter there, <c>!</c> and <c>#</c> start a comment,
/// and <c>=</c>, <c>:</c> or a blank stands between a keyword and its value. All other keywords and blocks are passed over.
/// </summary>
internal sealed partial class WinFile
{
    private const string CellBlock = "unit_cell_cart";

    private readonly (int Number, string Text)[] lines;

    public WinFile(string[] text)
    {
        lines =
        [
            .. text.Select((line, index) => (Number: index + 1, Text: line.Split('!', '#')[0].Trim().ToLowerInvariant()))
                .Where(line => line.Text != ""),
        ];
        Cell = ReadCell();
        Orbitals = Count("num_wann");
        Spinors = Switch("spinors");
        UsesNearestImages = Switch("use_ws_distance");
        TranslatesCentres = Switch("translate_home_cell") ?? false;
    }

    /// <summary>The cell in angstrom, if the file has one.</summary>
    public BravaisLattice? Cell { get; }

    public int? Orbitals { get; }

    public bool? Spinors { get; }

    /// <summary>Null if the file leaves it to the default, which is on since version 3 of Wannier90.</summary>
    public bool? UsesNearestImages { get; }

    public bool TranslatesCentres { get; }

    private static FileProblem Problem((int Number, string Text) line, string what) => new($"line {line.Number}: {what}.");

    private BravaisLattice? ReadCell()
    {
        int[] Marks(string word) =>
            [
                .. Enumerable
                    .Range(0, lines.Length)
                    .Where(i => lines[i].Text.StartsWith(word, StringComparison.Ordinal))
                    .Where(i => lines[i].Text.Contains(CellBlock, StringComparison.Ordinal)),
            ];
        int[] begins = Marks("begin");
        int[] ends = Marks("end");
        if (begins.Length == 0 && ends.Length == 0)
            return null;
        if (begins is not [var begin] || ends is not [var end] || end < begin)
            throw Problem(lines[begins.Concat(ends).Max()], $"the block {CellBlock} must begin once, and then end once");

        (int Number, string Text)[] block = lines[(begin + 1)..end];
        if (block.Length is not (3 or 4))
            throw Problem(lines[begin], $"the block {CellBlock} has three vectors, and may have a line with bohr or ang before them");
        double unit =
            block.Length == 3 || block[0].Text.Contains("ang", StringComparison.Ordinal) ? 1
            : block[0].Text.Contains("bohr", StringComparison.Ordinal) ? Atom.Bohr
            : throw Problem(block[0], $"the unit of the cell is bohr or ang, not '{block[0].Text}'");
        return new([.. block[^3..].Select(line => unit * Vector(line))]);
    }

    /// <summary>
    /// Fortran reads three numbers between blanks or commas, takes 2*0.5 for two of them, and leaves the rest of the line.
    /// </summary>
    private static Cartesian Vector((int Number, string Text) line)
    {
        string spelledOut = Repeat()
            .Replace(line.Text, match => string.Join(' ', Enumerable.Repeat(match.Groups[2].Value, match.Value[0] - '0')));
        double?[] numbers = [.. spelledOut.Split([' ', '\t', ',', '\u00A0'], StringSplitOptions.RemoveEmptyEntries).Select(Cells.Number)];

        // A fourth number is most likely the sign of decimal commas, which Wannier90 would misread as well.
        return numbers is [{ } x, { } y, { } z, ..] && numbers.ElementAtOrDefault(3) is null && double.IsFinite(x + y + z)
            ? new(x, y, z)
            : throw Problem(line, $"a vector of the cell is three numbers with decimal points, not '{line.Text}'");
    }

    private (int Number, string Text)? Value(string keyword)
    {
        (int Number, string Text)[] found =
        [
            .. from line in lines
            let match = Assignment().Match(line.Text)
            where match.Groups["keyword"].Value == keyword
            select (line.Number, match.Groups["value"].Value),
        ];
        return found.DistinctBy(line => line.Text).Count() > 1 ? throw Problem(found[^1], $"{keyword} is given twice")
            : found.Length > 0 ? found[0]
            : null;
    }

    private int? Count(string keyword) =>
        Value(keyword) is not { } value ? null
        : Cells.Number(value.Text) is >= 1 and <= int.MaxValue and var count && double.IsInteger(count) ? (int)count
        : throw Problem(value, $"{keyword} is a whole number above zero, not '{value.Text}'");

    /// <summary>Wannier90 takes whatever has a t for true, and else whatever has an f for false.</summary>
    private bool? Switch(string keyword) =>
        Value(keyword) is not { } value ? null
        : value.Text.Contains('t', StringComparison.Ordinal) ? true
        : value.Text.Contains('f', StringComparison.Ordinal) ? false
        : throw Problem(value, $"{keyword} is true or false, not '{value.Text}'");

    [GeneratedRegex(@"^(?<keyword>\w+)\s*[=:]?\s*(?<value>[^\s,;]*)")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"(?<![\w.])([1-3])\*([^\s,]+)")]
    private static partial Regex Repeat();
}
