namespace Gf.Typed.IO;

/// <summary>What decides between readings that suit the values equally well.</summary>
internal sealed class TieBreaks(MeshHints hints, ReadingJudge judge)
{
    /// <summary>The readings that are left after every reason, from the strongest to the weakest. At least one is.</summary>
    public Reading[] Applied(Reading[] readings)
    {
        // What the caller and the header say.
        Statistic? expected = hints.Statistic ?? hints.LikelyStatistic;
        readings = readings
            .Preferring(reading => reading.Axis == hints.LikelyAxis)
            .Preferring(reading => expected is not null && reading.Abscissa.Statistic == expected)
            .Preferring(reading => reading.Layout.IsStated);

        // What would be an accident under any other reading, and then the conventions.
        Func<Reading, Reading, bool>[] reasons =
        [
            IsSoundWhereTheOtherIsFaulty,
            HasTheErrorBars,
            ExplainsTheMirror,
            HasTheUsualStatistic,
            CountsAsItSays,
            IsTheSpectrum,
        ];
        foreach (Func<Reading, Reading, bool> beats in reasons)
        {
            Reading[] rivals = readings;
            readings = readings.Preferring(reading => !rivals.Any(other => beats(other, reading)));
        }
        return [.. readings.Where((reading, i) => !readings.Take(i).Any(earlier => judge.AreEquivalent(earlier, reading)))];
    }

    private static bool IsSoundWhereTheOtherIsFaulty(Reading winner, Reading loser) =>
        winner is { IsDoubtful: false, Abscissa.Fault: null } && loser.Abscissa.Fault is not null;

    /// <summary>
    /// Of two layouts on one axis, that with evident error bars wins; so does a usual one with any, if neither is causal.
    /// </summary>
    private static bool HasTheErrorBars(Reading winner, Reading loser) =>
        ReferenceEquals(winner.Abscissa, loser.Abscissa)
        && !loser.Layout.Errors.Any()
        && (winner.HasEvidentErrors || (winner is { Fit: <= Fit.Resembles, Layout.IsUsual: true } && winner.Layout.Errors.Any()));

    /// <summary>Numbered rows that mirror each other are an accident, unless they are frequencies of both signs.</summary>
    private static bool ExplainsTheMirror(Reading winner, Reading loser) =>
        winner.Abscissa is { Role: ColumnRole.Index, Points: [< 0, ..] }
        && loser.Abscissa is { Role: ColumnRole.Index, Points: [>= 0, ..] };

    /// <summary>Only frequencies tell the statistics by their grid.</summary>
    private bool HasTheUsualStatistic(Reading winner, Reading loser) =>
        winner.Abscissa.Role == loser.Abscissa.Role
        && winner.Abscissa.Role != ColumnRole.Frequency
        && winner.Abscissa.Statistic != loser.Abscissa.Statistic
        && winner.Abscissa.Statistic == UsualStatistic(winner);

    /// <summary>A bosonic index that is called one and starts at 1 lacks the zero frequency, and is not counted from 1.</summary>
    private bool CountsAsItSays(Reading winner, Reading loser) =>
        hints.DescribesAxis && winner.Abscissa is { Role: ColumnRole.Index, CountsFromOne: false } && loser.Abscissa.CountsFromOne;

    /// <summary>An even, positive column that is described, and not as bosonic, is a spectrum rather than a boson of both signs.</summary>
    private bool IsTheSpectrum(Reading winner, Reading loser) =>
        hints.DescribesAxis
        && winner is { Axis: Axis.RealFrequency, Fit: Fit.Exact, Layout.IsRealOnly: true }
        && loser.Abscissa.Kind == AxisKind.BosonicFrequency;

    /// <summary>
    /// Indices that are said to be such are fermionic. So is a function of time with the sign or the jump of a fermion. A positive one
    /// is a susceptibility, or a fermion in the other sign convention, and is taken for the first only if its columns are described.
    /// </summary>
    private Statistic? UsualStatistic(Reading reading)
    {
        if (reading.Axis == Axis.Matsubara)
            return hints.DescribesAxis || hints.Axis is not null ? Statistic.Fermion : null;
        if (reading.Sign <= 0 || reading.HasUnitJump || reading.Fit == Fit.Possible)
            return Statistic.Fermion;
        return hints.DescribesAxis ? Statistic.Boson : null;
    }
}
