using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>Finds the names of the columns among the comments and titles above a table.</summary>
internal static partial class HeaderNames
{
    /// <summary>Only the last lines above the numbers are tried as a row of names.</summary>
    private const int MostLines = 4;

    /// <summary>A longer line is not taken for names, which bounds the time of the patterns.</summary>
    private const int LongestLine = 100_000;

    /// <summary>One name for each column of numbers, <see cref="ColumnName.None"/> where the header does not tell.</summary>
    public static ColumnName[] Of(NumberTable table)
    {
        int cells = table.Columns - table.ImaginaryParts.Count;
        string[] lines = [.. table.Headings.Where(line => line.Length <= LongestLine)];
        IEnumerable<string[]> candidates = Enumerable.Reverse(lines).Take(MostLines).SelectMany(Splittings).Prepend(Numbered(lines));

        // Data frames write no name above the numbers of their rows.
        if (StartsWithRowNumbers(table))
            candidates = candidates.Concat(
                candidates.Where(texts => texts.Length > 1).Select(string[] (texts) => ["row", .. texts]).Where(HasAnAxis)
            );
        foreach (string[] texts in candidates.Prepend(table.GivenNames))
        {
            if (texts.Length != table.Columns && texts.Length != cells)
                continue;
            ColumnName[] names = InContext(Array.ConvertAll(texts, ColumnName.Of));
            names = texts.Length == table.Columns ? names : ForBothParts(names, table);
            if (texts == table.GivenNames || NamesTheAxis(names, table))
                return names;
        }
        return ForBothParts([.. Enumerable.Repeat(ColumnName.None, cells)], table);
    }

    /// <summary>The names of a last heading that is plainly a row of names, but not one for each column; otherwise none.</summary>
    public static ColumnName[] Unmatched(NumberTable table)
    {
        if (table.Headings is not [.., { Length: <= LongestLine } last] || table.ImaginaryParts.Count > 0)
            return [];
        ColumnName[] names = [.. Splittings(last).Last().Select(ColumnName.Of)];
        bool areNames = names is [{ IsAxis: true }, _, ..] && names.All(name => name.Kind != NameKind.Unknown);
        return areNames && names.Length != table.Columns ? names : [];
    }

    /// <summary>The column that the names make the axis: the first frequency or time, or else the last count in front.</summary>
    public static int? AxisColumn(ColumnName[] names)
    {
        int[] axes = [.. Enumerable.Range(0, names.Length).Where(column => names[column].IsAxis)];
        int[] leading = [.. axes.TakeWhile((column, k) => k == 0 || names[axes[k - 1]].Counts)];
        return leading.Length == 0 ? null : leading[^1];
    }

    /// <summary>Whether the first column counts the rows, and the second can be an axis in its place.</summary>
    private static bool StartsWithRowNumbers(NumberTable table) =>
        table is { Columns: > 2, Rows: [{ Values: [0 or 1, ..] } first, _, _, ..] rows }
        && rows.Index().All(row => row.Item.Values[0] == first.Values[0] + row.Index)
        && Math.Abs(rows[2].Values[1] - 2 * rows[1].Values[1] + first.Values[1]) < 0.01 * (rows[1].Values[1] - first.Values[1])
        && rows[^1].Values[1] > 2 * first.Values[1];

    private static bool HasAnAxis(string[] numbered) => ColumnName.Of(numbered[1]) is { IsAxis: true, Counts: false };

    /// <summary>The ways to cut a line into names, from the most telling separator to the least.</summary>
    private static IEnumerable<string[]> Splittings(string line)
    {
        line = Decoration().Replace(line, "").Trim();
        string[] words = Cut(line, (text, i) => char.IsWhiteSpace(text[i]) || text[i] is ',' or ';' or '|');
        yield return Cut(line, (text, i) => text[i] is ',' or ';' or '|' or '\t');
        yield return words;
        yield return Cut(line, (text, i) => text[i] == '\t' || text.AsSpan(i).StartsWith("  "));

        // In "omega Re G Im G", a lone part belongs to the word after it.
        List<string> joined = [];
        foreach (string word in words)
        {
            if (joined.Count > 0 && LonePart().IsMatch(joined[^1]) && ColumnName.Of(word).Kind is NameKind.Value or NameKind.Unknown)
                joined[^1] += " " + word;
            else
                joined.Add(word);
        }
        yield return [.. joined];
    }

    /// <summary>Cuts at separators outside brackets, so that G(0,0) stays whole.</summary>
    private static string[] Cut(string line, Func<string, int, bool> separates)
    {
        List<string> names = [];
        int depth = 0,
            start = 0;
        for (int i = 0; i < line.Length; i++)
        {
            depth +=
                line[i] is '(' or '[' or '{' ? 1
                : line[i] is ')' or ']' or '}' && depth > 0 ? -1
                : 0;
            if (depth == 0 && separates(line, i))
            {
                names.Add(line[start..i]);
                start = i + 1;
            }
        }
        return [.. names.Append(line[start..]).Select(name => name.Trim()).Where(name => name != "")];
    }

    /// <summary>The names of a header with one line for each column, as in "[2] Re(Sigma)".</summary>
    private static string[] Numbered(string[] lines)
    {
        Match[] entries = [.. lines.Select(line => NumberedLine().Match(line)).Where(match => match.Success)];
        bool inOrder = entries.Index().All(entry => entry.Item.Groups["number"].Value == Invariant($"{entry.Index + 1}"));
        return inOrder ? [.. entries.Select(entry => Decoration().Replace(entry.Groups["name"].Value, "").Trim())] : [];
    }

    /// <summary>
    /// Sigma is a self-energy where it comes first, and may be a standard deviation after another function. Only one name is the axis.
    /// </summary>
    private static ColumnName[] InContext(ColumnName[] names)
    {
        static bool IsSigma(ColumnName name) => name.Text.StartsWith("sigma", StringComparison.Ordinal) || name.Text.StartsWith('σ');
        int? axis = AxisColumn(names);
        int firstValue = Array.FindIndex(names, name =>
            name.Kind is NameKind.Real or NameKind.Imaginary or NameKind.Value || IsSigma(name)
        );
        ColumnName Settled(ColumnName name, int column)
        {
            if (column == firstValue && name.Kind == NameKind.Error)
                return name with { Kind = NameKind.Value };
            bool eitherMeaning = IsSigma(name) && name.Kind != NameKind.Error && !IsSigma(names[firstValue]);
            return eitherMeaning || (name.IsAxis && column > axis) ? name with { Kind = NameKind.Unknown } : name;
        }
        return [.. names.Select(Settled)];
    }

    /// <summary>From a name for each cell to one for each number, where cells hold complex numbers.</summary>
    private static ColumnName[] ForBothParts(ColumnName[] ofCells, NumberTable table)
    {
        List<ColumnName> names = [];
        foreach (ColumnName name in ofCells)
        {
            if (!table.ImaginaryParts.Contains(names.Count + 1))
            {
                names.Add(name);
                continue;
            }
            (NameKind first, NameKind second) = name.Kind switch
            {
                NameKind.Value => (NameKind.Real, NameKind.Imaginary),
                NameKind.Error => (NameKind.RealError, NameKind.ImaginaryError),
                _ => (name.IsAxis ? name.Kind : NameKind.FirstOfPair, NameKind.SecondOfPair),
            };
            names.AddRange(name with { Kind = first }, name with { Kind = second });
        }
        return [.. names];
    }

    /// <summary>
    /// Tells names from a title that happens to have as many words. Names start with the axis or with counts; or else all of them are
    /// known, and the column that they call the axis starts with even steps or keeps rising.
    /// </summary>
    private static bool NamesTheAxis(ColumnName[] names, NumberTable table)
    {
        if (AxisColumn(names) is not { } axis)
            return names is [{ Text: "x" or "X" }, _, ..] && names.Skip(1).All(name => name.Kind != NameKind.Unknown);
        if (names[..axis].All(name => name.Counts || name.Kind == NameKind.Flavour))
            return true;
        double[] steps = [.. table.Rows.Zip(table.Rows.Skip(1), (a, b) => b.Values[axis] - a.Values[axis])];
        bool even = steps.Length > 0 && steps.Take(3).All(step => Math.Abs(step - steps[0]) < 0.1 * Math.Abs(steps[0]));
        return names.All(name => name.Kind != NameKind.Unknown) && (even || steps.All(step => step > 0));
    }

    /// <summary>"Columns:", quotes, the numbers of columns, and units in brackets after a blank.</summary>
    [GeneratedRegex(
        """
            ^\s*columns?\s*[:=] | "
            | (?<=^|[\s,]) (?: \d{1,3}[:=] | [\[(]\d{1,3}[\])] ) \s?
            | \s\([^()]{0,40}\) | \s\[[^\[\]]{0,40}\] | [(\[](?:eV|meV|Ha|Ry|1/eV)[)\]]
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Decoration();

    [GeneratedRegex(@"^(?:col(?:umn)?\.?\s?)?[\[(]?(?<number>\d{1,4})[\]):.=]\s*(?<name>\S.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberedLine();

    [GeneratedRegex("^(?:re|im|real|imag)$", RegexOptions.IgnoreCase)]
    private static partial Regex LonePart();
}
