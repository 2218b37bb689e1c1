namespace Gf.Typed.IO;

/// <summary>The parts of an <c>.xyz</c> file.</summary>
/// <param name="Before">The text above the atoms, line by line and without their count.</param>
/// <param name="Atoms">A line for each atom.</param>
/// <param name="After">The text below the atoms, such as the frequencies of QM9.</param>
internal sealed record XyzSections(string[] Before, ChemistryLine[] Atoms, string[] After)
{
    /// <summary>Reading looks at every pair of atoms, which takes about a second for so many.</summary>
    private const int MostAtoms = 10_000;

    public static XyzSections Of(string[] text, XyzNotes notes)
    {
        ChemistryLine[] lines = ChemistryLine.Of(text);
        int titles = lines.TakeWhile(line => CountOn(line) is null && IsText(line)).Count();
        lines = lines[titles..];
        if (lines.Length == 0)
            throw new FileProblem("there is no atom here. An atom is a line with an element and three coordinates.");

        if (titles > 0)
            notes.Choices.Add($"the text above line {lines[0].Number} is a title");
        int? count = StartsWithChargeAndMultiplicity(lines) ? null : CountOn(lines[0]);
        ChemistryLine[] atoms = count is { } stated ? Counted(lines, stated, notes) : Uncounted(lines);
        if (atoms.Length > MostAtoms)
            throw new FileProblem($"a geometry can have up to {MostAtoms} atoms, and this one has {atoms.Length}.");

        string[] before = text[..(atoms[0].Number - 1)];
        if (count is not null)
            before[lines[0].Number - 1] = string.Join(' ', lines[0].Words[1..]) + CommentOf(text[lines[0].Number - 1]);
        return new(Filled(before), atoms, Filled(text[atoms[^1].Number..]));
    }

    private static string[] Filled(string[] text) => [.. text.Select(line => line.Trim()).Where(line => line.Any(char.IsLetterOrDigit))];

    private static string CommentOf(string line) => line.IndexOfAny(['#', '!']) is var start and >= 0 ? $" {line[start..]}" : "";

    /// <summary>The atoms of a file whose first line counts them.</summary>
    private static ChemistryLine[] Counted(ChemistryLine[] lines, int count, XyzNotes notes)
    {
        ChemistryLine head = lines[0];
        ChemistryLine[] rest = lines[1..];
        if (count <= 0)
            throw head.Problem($"a molecule needs an atom, and {count} are announced");

        // The line after the count is the comment, unless it is an atom that the count needs.
        if (rest is [var next, ..] && next.Number == head.Number + 1)
        {
            ChemistryLine? second = rest.ElementAtOrDefault(1);
            bool isAtom = IsAtomLike(next, second);
            int available = rest.TakeWhile(line => IsAtomLike(line, second)).Count();
            if (isAtom && available > count)
                notes.Warnings.Add($"line {next.Number} looks like an atom, but was taken for the comment, since {count} atoms follow it.");
            if (!isAtom || available > count)
                rest = rest[1..];
        }
        rest = [.. rest.SkipWhile(line => IsText(line) || IsPairOfIntegers(line))];
        if (rest.Length < count)
            throw head.Problem($"{count} atoms are announced, but {rest.Length} lines follow the comment");

        ChemistryLine[] atoms = rest[..count];
        ChemistryLine[] further = rest[count..];
        int surplus = further.Count(line => IsAtomLike(line, atoms[0]));
        if (further is [var first, ..] && CountOn(first) is { } again && (again == count || surplus > 0))
            throw first.Problem("a second geometry starts here. Keep only one in the file");
        return surplus == 0 ? atoms : throw head.Problem($"{count} atoms are announced, but {count + surplus} follow the comment");
    }

    /// <summary>Without a count, only what cannot be a damaged atom is left out.</summary>
    private static ChemistryLine[] Uncounted(ChemistryLine[] lines)
    {
        int closing = lines.Reverse().TakeWhile(IsText).Count();
        return lines[(StartsWithChargeAndMultiplicity(lines) ? 1 : 0)..^closing];
    }

    /// <summary>As in the input of Gaussian, Q-Chem or Psi4. A first number that fits the atoms is their count.</summary>
    private static bool StartsWithChargeAndMultiplicity(ChemistryLine[] lines) =>
        lines is [var head, var next, ..]
        && IsPairOfIntegers(head)
        && IsAtomLike(next, null)
        && head.Integer(0) < lines.Skip(1).TakeWhile(line => IsAtomLike(line, next)).Count();

    private static bool IsPairOfIntegers(ChemistryLine line) => line.Words.Length == 2 && (line.Integer(0), line.Integer(1)) is ({ }, { });

    private static int? CountOn(ChemistryLine line) => IsAtomLike(line, null) || line.HasNumbers(1, 3) ? null : line.Integer(0);

    /// <summary>A title, the names of columns or a closing word: no atom, not even a damaged one.</summary>
    private static bool IsText(ChemistryLine line) =>
        !AtomLabels.IsSymbol(line.Words[0])
        && Cells.Number(line.Words[0]) is null
        && !Enumerable.Range(0, line.Words.Length).Any(start => line.HasNumbers(start, 3));

    /// <summary>
    /// Whether a line has a label and a position. Beside an atom with a symbol, a line of numbers must be as long to count.
    /// </summary>
    private static bool IsAtomLike(ChemistryLine line, ChemistryLine? other)
    {
        if (XyzColumns.LabelColumn(line) is { } label)
            return AtomLabels.MayBeAtom(line.Words[label]) && (line.HasNumbers(label + 1, 3) || line.HasNumbers(label + 2, 3));
        bool hasNumber = line.Integer(0) is not null || line.Words[0].EndsWith(".0", StringComparison.Ordinal);
        bool suitsOther = other is null || XyzColumns.LabelColumn(other) is null || line.Words.Length == other.Words.Length;
        return hasNumber && suitsOther && line.HasNumbers(1, 3);
    }
}
