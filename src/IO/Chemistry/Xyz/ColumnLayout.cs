using System.Globalization;
using System.Text.RegularExpressions;
using Gf.Typed.Molecules;

namespace Gf.Typed.IO;

/// <summary>One way to read the lines of the atoms. Columns count from 0.</summary>
/// <param name="Label">The column of the element.</param>
/// <param name="X">The column of x.</param>
/// <param name="Step">From x to y and from y to z: 2 where a flag follows each coordinate, as for MOPAC.</param>
/// <param name="FlagIsOptional">Whether x stands one column earlier on lines that lack the flag before it, as Gaussian allows.</param>
internal sealed partial record ColumnLayout(int Label, int X, int Step = 1, bool FlagIsOptional = false)
{
    /// <summary>The most columns before the element, and between it and x.</summary>
    public const int MostExtra = 3;

    /// <summary>The layout that the key <c>Properties</c> of extended XYZ declares, if the comment has one.</summary>
    public static ColumnLayout? Declared(string[] comments)
    {
        int StartOf(params string[] names) =>
            DeclaredColumn(comments, names) ?? throw new FileProblem($"the Properties of the comment lack the column '{names[0]}'.");
        return comments.Any(Properties().IsMatch)
            ? new(StartOf("species", "Z", "symbols", "element", "numbers"), StartOf("pos", "positions"))
            : null;
    }

    /// <summary>The first column of the first of some properties that the key <c>Properties</c> declares.</summary>
    public static int? DeclaredColumn(string[] comments, params string[] names)
    {
        GroupCollection groups = Properties().Match(string.Join('\n', comments)).Groups;
        Dictionary<string, int> starts = new(StringComparer.OrdinalIgnoreCase);
        int column = 0;
        foreach ((Capture name, Capture width) in groups["name"].Captures.Zip(groups["width"].Captures))
        {
            starts.TryAdd(name.Value, column);
            column += int.Parse(width.Value, CultureInfo.InvariantCulture);
        }
        return names.FirstOrDefault(starts.ContainsKey) is { } found ? starts[found] : null;
    }

    /// <summary>Every layout that skips only integers or nuclear charges between the element and x. The plain one comes first.</summary>
    public static IEnumerable<ColumnLayout> Candidates(ChemistryLine[] atoms, int label)
    {
        int first = label + 1;
        while (first < label + MostExtra && atoms.All(line => line.Words.Length > first + 3 && Cells.Number(line.Words[first]) is null))
            first++;
        yield return new(label, first);

        bool IsFlag(ChemistryLine line, int column) => line.Integer(column) is not null;
        bool IsSkipped(int column) => atoms.All(line => IsFlag(line, column)) || atoms.All(line => IsNuclearCharge(line, label, column));
        for (int x = first + 1; x <= first + MostExtra && IsSkipped(x - 1) && atoms.All(line => line.HasNumbers(x, 3)); x++)
            yield return new(label, x);
        if (atoms.All(line => line.HasNumbers(first, 6) && IsFlag(line, first + 1) && IsFlag(line, first + 3) && IsFlag(line, first + 5)))
            yield return new(label, first, Step: 2);
        ChemistryLine[] longer = [.. atoms.Where(line => line.HasNumbers(first, 4))];
        if (longer.Length > 0 && longer.Length < atoms.Length && longer.All(line => IsFlag(line, first)))
            yield return new(label, first + 1, FlagIsOptional: true);
    }

    /// <summary>The columns of x, y and z on a line.</summary>
    public int[] ColumnsOn(ChemistryLine line)
    {
        int x = FlagIsOptional && !line.HasNumbers(X, 3) ? X - 1 : X;
        return Math.Max(Label, x + 2 * Step) < line.Words.Length
            ? [x, x + Step, x + 2 * Step]
            : throw line.Problem("an atom is an element and three coordinates");
    }

    /// <summary>Whether all coordinates have a decimal mark, and none is a nuclear charge: so a program writes them.</summary>
    public bool TakesOnlyDecimals(ChemistryLine[] atoms) =>
        atoms.All(line => ColumnsOn(line).All(column => line.Integer(column) is null))
        && !atoms.All(line => IsNuclearCharge(line, Label, X));

    /// <summary>Whether all coordinates have the same three or more decimals. Such a format writes no coordinate as an integer.</summary>
    public bool TakesOneFormat(ChemistryLine[] atoms) =>
        atoms
            .SelectMany(line => ColumnsOn(line).Select(column => Cells.Digits(line.Words[column]).Decimals))
            .Distinct()
            .ToArray() is [>= 3];

    /// <summary>For the user, who counts columns from 1.</summary>
    public override string ToString() =>
        $"the element in column {Label + 1} and x, y, z in columns {X + 1}, {X + Step + 1}, {X + 2 * Step + 1}"
        + (FlagIsOptional ? " on the lines with a flag" : "");

    private static bool IsNuclearCharge(ChemistryLine line, int label, int column) =>
        line.HasNumbers(column, 1)
        && Cells.Number(line.Words[column]) is >= 1 and <= 118 and var number
        && double.IsInteger(number)
        && line.Words[label].StartsWith(new Element((int)number).Symbol, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex("""\bProperties\s?=\s?["']?((?<name>[^:\s"']+):[SRIL]:(?<width>[0-9]{1,4}):?)+""", RegexOptions.IgnoreCase)]
    private static partial Regex Properties();
}
