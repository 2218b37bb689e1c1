using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>An inverse temperature from a flag or a header.</summary>
/// <param name="Value">The number.</param>
/// <param name="Rounding">How far from it the true value may be, since a header is often printed with few digits.</param>
/// <param name="FromHeader">Whether the file itself states it.</param>
internal sealed record StatedBeta(double Value, double Rounding = 0, bool FromHeader = false)
{
    public bool Allows(double beta) => Math.Abs(beta - Value) <= Rounding;
}

/// <summary>What the comments of a table say about its mesh.</summary>
/// <param name="Beta">From <c>beta = 50</c>.</param>
/// <param name="Statistic">From <c>statistic = boson</c>.</param>
/// <param name="MentionedAxis">
/// The one axis that the text above the numbers speaks of. Text can speak of anything, so this only breaks ties.
/// </param>
/// <param name="MentionedStatistic">The one statistics that the text speaks of, which also only breaks ties.</param>
internal sealed partial record HeaderRemarks(StatedBeta? Beta, Statistic? Statistic, Axis? MentionedAxis, Statistic? MentionedStatistic)
{
    /// <summary>A comment that is longer is no remark.</summary>
    private const int LongestLine = 10_000;

    public static HeaderRemarks Of(NumberTable table)
    {
        string all = string.Join('\n', table.Comments.Where(line => line.Length <= LongestLine)),
            above = string.Join('\n', table.Headings.Where(line => line.Length <= LongestLine));
        static Statistic StatisticOf(Match match) =>
            match.Groups["word"].Value[0] is 'b' or 'B' ? Typed.Statistic.Boson : Typed.Statistic.Fermion;
        static Axis AxisOf(Match match) => Enum.Parse<Axis>(match.Groups.Values.Skip(1).First(group => group.Success).Name);
        return new(
            BetaOf(all),
            Only(StatedStatistic().Matches(all).Select(StatisticOf)),
            Only(AxisInWords().Matches(above).Select(AxisOf)),
            Only(StatisticInWords().Matches(above).Select(StatisticOf))
        );
    }

    private static T? Only<T>(IEnumerable<T> found)
        where T : struct => found.Distinct().ToArray() is [var only] ? only : null;

    /// <summary>Null also if the comments give several values, as those of a scan do.</summary>
    private static StatedBeta? BetaOf(string comments)
    {
        string[] cells = [.. StatedBetaPattern().Matches(comments).Select(match => match.Groups["number"].Value)];
        if (Only(cells.Select(Cells.Number).OfType<double>()) is not (> 0 and < double.PositiveInfinity and var beta))
            return null;
        (int decimals, int significant) = Cells.Digits(cells[0]);
        bool rounded = decimals > 0 && significant >= 3;
        return new(beta, rounded ? 0.5 * Math.Pow(10, Math.Floor(Math.Log10(beta)) + 1 - significant) : 0, FromHeader: true);
    }

    /// <summary>"beta = 10" anywhere, or "beta 10" as a whole line; not "tau/beta = 0.5" or "beta = 1/0.025".</summary>
    [GeneratedRegex(
        """
            (?<![\w/*])
            (?: (?:beta|β|inverse[ _]temperature) ["']? [ \t]* [=:] [ \t]* | ^beta [ \t,;]+ (?=[\d.]+$) )
            (?<number> (?> (?: \d+ (?: \.\d* | ,\d+(?=\s|$) )? | \.\d+ ) (?:[ed][+-]?\d+)? ) )
            (?! \* | \.\d | /\d )
            """,
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex StatedBetaPattern();

    [GeneratedRegex("""\bstatistics?["']?[ \t]*[=:][ \t]*["']?(?<word>boson|fermion|bose|fermi|[bf]\b)""", RegexOptions.IgnoreCase)]
    private static partial Regex StatedStatistic();

    [GeneratedRegex(@"\b(?<word>boson|fermion)", RegexOptions.IgnoreCase)]
    private static partial Regex StatisticInWords();

    /// <summary>Each group has the name of its <see cref="Axis"/>.</summary>
    [GeneratedRegex(
        """
            \b(?: (?<Matsubara> matsubara | imaginary[ -]freq )
                | (?<ImaginaryTime> imaginary[ -]time )
                | (?<RealFrequency> real[ -](?:freq|axis) )
                | (?<Legendre> legendre ) )
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex AxisInWords();
}
