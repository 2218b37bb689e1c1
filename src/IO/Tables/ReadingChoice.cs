namespace Gf.Typed.IO;

/// <summary>
/// Lists every reading of a table, tests each, and gives the only one that survives. Otherwise it refuses, and names those that do.
/// </summary>
internal sealed class ReadingChoice(TableParts table, MeshHints hints, bool negate)
{
    private readonly ReadingJudge judge = new(table, hints, negate);

    /// <summary>A reading whose abscissa has a mesh.</summary>
    public Reading Only()
    {
        Reading[] all = All();
        Reading[] left = Supported(all) is [_, ..] supported ? supported : Unsupported(all);
        left = new TieBreaks(hints, judge).Applied(left);
        if (left.All(reading => reading.Abscissa.Fault is not null))
            throw left[0].Abscissa.Fault!;
        if (left is not [{ IsDoubtful: false } only])
            throw ReadingText.Ambiguous(table, left);
        return only.Abscissa.Mesh is not null ? only : throw ReadingText.NoBeta(table, only);
    }

    /// <summary>Any rising column can be real frequencies, so those that do not reach below zero are taken only if asked for.</summary>
    private static bool IsLastResort(Reading reading) => reading.Abscissa is { Statistic: null, Points: [>= 0, ..] };

    /// <summary>Whether the column is positive, and in the ratio 1 : 3 : 5 at least at its start.</summary>
    private static bool IsOnFermionicGrid(Reading reading) =>
        reading.Abscissa is { Kind: AxisKind.FermionicFrequency, Role: ColumnRole.Frequency, Points: [> 0, ..] };

    private static Reading[] Best(IEnumerable<Reading> readings) => [.. readings.GroupBy(reading => reading.Fit).MaxBy(same => same.Key)!];

    /// <summary>Whether a reading that fits less well than the best ones, or only doubtfully, cannot be ruled out by them.</summary>
    private static bool Rivals(Reading other, Reading[] best)
    {
        if (other.IsDoubtful)
            return other.Fit >= (best.Any(reading => reading is { Fit: Fit.Exact, IsEasilyMet: false }) ? Fit.Exact : Fit.Rough);
        bool IsOpenTo(Reading reading)
        {
            if (!ReferenceEquals(reading.Abscissa, other.Abscissa))
                return reading.IsEasilyMet && (reading.Axis != other.Axis || reading.Layout.IsComplex);

            // A layout fits more easily if it leaves a column untested as an error bar, or takes two parts for two functions.
            bool leavesUntested = reading.Layout.Errors.Any() && !reading.HasEvidentErrors && !other.Layout.Errors.Any(),
                takesApart = reading.Layout is { IsUsual: false, IsComplex: false } && other.Layout is { IsUsual: true, IsComplex: true };
            return leavesUntested || takesApart || (reading.IsEasilyMet && reading.Layout.IsComplex) || Regroups(reading, other);
        }
        return other.Fit >= Fit.Rough && best.All(IsOpenTo);
    }

    /// <summary>Whether a rare layout only pairs the real and imaginary parts of a usual one in another way.</summary>
    private static bool Regroups(Reading rare, Reading usual) =>
        ReferenceEquals(rare.Abscissa, usual.Abscissa)
        && rare.Layout is { IsUsual: false, IsComplex: true, Functions.Length: > 1 }
        && usual.Layout is { IsUsual: true, IsComplex: true }
        && rare.Layout.Functions.Length == usual.Layout.Functions.Length;

    /// <summary>Every meaning of the axis with every layout of the values, each tested against the physics.</summary>
    private Reading[] All()
    {
        List<Abscissa> abscissas = Abscissa.All(table, hints);
        if (abscissas.Count == 0)
            throw ReadingText.NoAxis(table, hints);
        Reading[] all = [.. abscissas.SelectMany(axis => ValueLayouts.Of(table, axis).Select(layout => judge.Tested(new(axis, layout))))];
        return all.Length > 0 ? all : throw ReadingText.Unsettled(table, []);
    }

    /// <summary>The readings that the values speak for most, with their rivals; none if the values speak for none.</summary>
    private Reading[] Supported(Reading[] all)
    {
        // What a flag or the header says beats a better fit.
        Reading[] fitting = all.Where(reading => reading.Fit >= Fit.Resembles && !IsLastResort(reading))
            .ToArray()
            .Preferring(reading => hints.Expects(reading.Abscissa.Role) && reading.Abscissa.Fault is null)
            .Preferring(reading => reading.Abscissa.ConfirmsBeta)
            .Preferring(reading => hints.Statistic is not null && reading is { Fit: >= Fit.Rough, Abscissa.Statistic: not null });
        if (fitting.All(reading => reading.IsDoubtful))
            return [];
        Reading[] best = Best(fitting.Where(reading => !reading.IsDoubtful)),
            left = [.. best.Union(fitting.Where(other => Rivals(other, best)))];

        // A jump of 1 is one coincidence, and two parts that fit together are many.
        Reading[] conclusive = Array.FindAll(left, reading => reading.IsConclusive).Preferring(reading => reading.Axis == Axis.Matsubara);
        return left.Preferring(reading => conclusive.Any(sure => ReferenceEquals(sure, reading) || Regroups(sure, reading)));
    }

    /// <summary>Values that speak for no reading are still read, if something else settles the axis. The first such thing counts.</summary>
    private Reading[] Unsupported(Reading[] all)
    {
        Reading[] possible = Array.FindAll(all, reading => reading.Fit >= Fit.Possible);
        bool hasStatistic = (hints.Statistic ?? hints.LikelyStatistic) is not null;
        Func<Reading, bool>[] settling =
        [
            reading => reading.Axis == hints.Axis,
            reading => reading.Abscissa.ConfirmsBeta,
            reading => reading.Axis == hints.LikelyAxis,
            reading => reading.Abscissa.Role != ColumnRole.Frequency && hints.Expects(reading.Abscissa.Role),
            reading => reading.Axis == Axis.Matsubara && hints.DescribesAxis && hasStatistic,
            reading => reading.Axis == Axis.RealFrequency && (hints.DescribesAxis || !IsLastResort(reading)) && !all.Any(IsOnFermionicGrid),
            reading => hints.DescribesAxis && possible.All(other => other.Axis == reading.Axis),
        ];
        return settling.FirstOrDefault(possible.Any) is { } settles ? Best(possible.Where(settles)) : throw Refusal(all, possible);
    }

    /// <summary>A fault explains a refusal best, if it is in the usual layout on the only axis or on a grid that is no accident.</summary>
    private FileProblem Refusal(Reading[] all, Reading[] possible)
    {
        Reading likeliest = all.FirstOrDefault(reading => reading.Layout.IsUsual || reading.Layout.IsStated, all[0]);
        bool axisIsPlain = likeliest.Abscissa.Kind == AxisKind.FermionicFrequency || all.All(reading => reading.Axis == likeliest.Axis);
        bool anotherFits = possible.Any(reading => reading is { IsDoubtful: true, Fit: >= Fit.Rough });
        if (axisIsPlain && !anotherFits && (likeliest.Abscissa.Fault ?? likeliest.Fault) is { } fault)
            return ReadingText.WithRemedy(fault, likeliest);

        IEnumerable<Reading> bestOfEachAxis = possible.GroupBy(reading => reading.Abscissa).SelectMany(Best);
        return ReadingText.Unsettled(table, [.. bestOfEachAxis.OrderByDescending(reading => reading.Fit)]);
    }
}
