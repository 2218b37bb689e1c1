using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using Sylvan.Data.Csv;

namespace Gf.Typed.IO;

/// <summary>Splits a line into cells and reads numbers as C, Fortran, NumPy, Mathematica and spreadsheets write them.</summary>
internal static partial class Cells
{
    private static readonly SearchValues<char> MantissaCharacters = SearchValues.Create("0123456789.,");

    /// <summary>Cells between blanks, tabs, commas or semicolons. A comma is a decimal mark in quotes, or where something else separates.</summary>
    public static string[] Split(string line)
    {
        bool pairs = line.Contains('(', StringComparison.Ordinal);
        if (line.AsSpan().ContainsAny('j', 'i'))
            line = ComplexLiteral()
                .Replace(line, z => $"{(z.Groups["re"].Success ? z.Groups["re"].Value : "0")} {z.Groups["sign"]}{z.Groups["im"]}");
        line = (pairs ? line.Replace('(', ' ').Replace(')', ' ') : line).Trim();
        bool blanksSeparate =
            !pairs && line.Any(char.IsWhiteSpace) && !line.Contains('"', StringComparison.Ordinal) && !CommaThatSeparates().IsMatch(line);
        char? separator =
            line.Contains(';', StringComparison.Ordinal) ? ';'
            : line.Contains('|', StringComparison.Ordinal) ? '|'
            : blanksSeparate ? null
            : ',';

        IEnumerable<string> cells = (separator is { } mark ? Delimited(line, mark) : [line]).SelectMany(cell =>
            cell.Replace('"', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("")
        );
        return [.. cells.SkipWhile(cell => cell == "").Reverse().SkipWhile(cell => cell == "").Reverse()];
    }

    /// <summary>The positions among the cells of a line that are the imaginary part of a complex number, as in (1+2j) or (1,2).</summary>
    public static IEnumerable<int> ImaginaryParts(string line, int cells)
    {
        const string Mark = "Im";
        string[] marked = Split(PairInParentheses().Replace(ComplexLiteral().Replace(line, $"0 {Mark}"), $"(0 {Mark})"));
        return marked.Length == cells ? Enumerable.Range(1, cells - 1).Where(i => marked[i] == Mark) : [];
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
        ReadOnlySpan<char> mantissa = cell.AsSpan().TrimStart("+-");
        if (mantissa.IndexOfAnyExcept(MantissaCharacters) is >= 0 and var end)
            mantissa = mantissa[..end];
        int mark = mantissa.IndexOfAny('.', ',');
        ReadOnlySpan<char> significant = mantissa.TrimStart("0.,");
        return (mark < 0 ? 0 : mantissa.Length - mark - 1, significant.Length - significant.Count('.') - significant.Count(','));
    }

    /// <summary>Each line by itself, since titles and comments need not follow the rules of the table.</summary>
    private static string[] Delimited(string line, char separator)
    {
        if (!line.Contains('"', StringComparison.Ordinal))
            return line.Split(separator);
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            CsvStyle = CsvStyle.Lax,
            Comment = '\0',
        };
        using CsvDataReader row = CsvDataReader.Create(
            new StringReader(BlanksBeforeQuote().Replace(line, "$1\"")),
            new char[line.Length + 128],
            options
        );
        return row.Read() ? [.. Enumerable.Range(0, row.RowFieldCount).Select(row.GetString)] : [];
    }

    [GeneratedRegex(@"([,;|])\s+""")]
    private static partial Regex BlanksBeforeQuote();

    /// <summary>1.5D-03, Mathematica's 1.5*^-3, and 1.5-100, where three digits push the letter out.</summary>
    [GeneratedRegex(@"(?<=[\d.])(?:[dD]|\*\^)(?=[+-]?\d+$)|(?=[+-]\d{3}$)(?<=\.\d+)")]
    private static partial Regex FortranExponent();

    /// <summary>NumPy's 1.0-2.0j, 1.0+-2.0j and -2.0j, Matlab's 1.0-2.0i, and Julia's 1.0 - 2.0im.</summary>
    [GeneratedRegex(
        """
            (?<=^|[\s(,;|"])
            (?: (?<re>[+-]?(?>[\d.]+)(?:[eE][+-]?(?>\d+))?) (?: \+?(?<sign>-) | \+ | [ ](?:(?<sign>-)|\+)[ ] ) | (?<sign>-)? )
            (?<im>(?>[\d.]+)(?:[eE][+-]?(?>\d+))?) (?:j|im|i) (?=$|[\s),;|"])
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex ComplexLiteral();

    /// <summary>The complex numbers of Fortran and C++.</summary>
    [GeneratedRegex(@"\((?>[^(),]+),(?>[^(),]+)\)")]
    private static partial Regex PairInParentheses();

    [GeneratedRegex(@",\s|\s,|,$|,[^\s,.]*[,.]|\.[^\s,.]*,")]
    private static partial Regex CommaThatSeparates();
}
