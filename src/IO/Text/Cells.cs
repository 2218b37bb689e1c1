using System.Globalization;
using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>Splits a line into cells and reads numbers as C, Fortran, NumPy and spreadsheets write them.</summary>
internal static partial class Cells
{
    /// <summary>Cells between blanks, tabs, commas or semicolons. A comma is a decimal mark in quotes, or where something else separates.</summary>
    public static string[] Split(string line)
    {
        bool pairs = line.Contains('(', StringComparison.Ordinal);
        line = (pairs ? ComplexLiteral().Replace(line, "$1 $2").Replace('(', ' ').Replace(')', ' ') : line).Trim();
        bool blanksSeparate =
            !pairs && line.Any(char.IsWhiteSpace) && !line.Contains('"', StringComparison.Ordinal) && !CommaThatSeparates().IsMatch(line);
        char? separator =
            line.Contains(';', StringComparison.Ordinal) ? ';'
            : line.Contains('|', StringComparison.Ordinal) ? '|'
            : blanksSeparate ? null
            : ',';

        List<string> cells = [];
        bool quoted = false;
        for (int start = 0, i = 0; i <= line.Length; i++)
        {
            if (i < line.Length && line[i] == '"')
                quoted = !quoted;
            if (i < line.Length && (quoted || line[i] != separator))
                continue;
            string[] words = line[start..i].Replace('"', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            cells.AddRange(words.Length == 0 ? [""] : words);
            start = i + 1;
        }
        return [.. cells.SkipWhile(cell => cell == "").Reverse().SkipWhile(cell => cell == "").Reverse()];
    }

    /// <summary>Null for what is no number. NaN and infinity are numbers here, so that the table can name them.</summary>
    public static double? Number(string cell)
    {
        static double? Parse(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
        return Parse(cell)
            ?? (
                cell.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase)
                    ? double.PositiveInfinity
                    : Parse(FortranExponent().Replace(cell.Replace(',', '.'), "e"))
            );
    }

    /// <summary>The digits of a number before its exponent: after the decimal mark, and in all.</summary>
    public static (int Decimals, int Significant) Digits(string cell)
    {
        string mantissa = string.Concat(cell.TrimStart('+', '-').TakeWhile(c => char.IsAsciiDigit(c) || c is '.' or ','));
        int mark = mantissa.IndexOfAny(['.', ',']);
        return (mark < 0 ? 0 : mantissa.Length - mark - 1, mantissa.TrimStart('0', '.', ',').Count(char.IsAsciiDigit));
    }

    /// <summary>1.5D-03, and 1.5-100, where three digits push the letter out.</summary>
    [GeneratedRegex(@"(?<=[\d.])[dD](?=[+-]?\d+$)|(?<=\.\d+)(?=[+-]\d{3}$)")]
    private static partial Regex FortranExponent();

    /// <summary>NumPy's (1.0-2.0j).</summary>
    [GeneratedRegex(@"\(([+-]?[\d.]+(?:e[+-]?\d+)?)\+?([+-]?[\d.]+(?:e[+-]?\d+)?)j\)")]
    private static partial Regex ComplexLiteral();

    [GeneratedRegex(@",\s|\s,|,$|,\S*[,.]|\.\S*,")]
    private static partial Regex CommaThatSeparates();
}
