namespace Gf.Typed.IO;

/// <summary>Lists every reading of a table, tests each, and gives the only one that survives. Otherwise it refuses, and names them.</summary>
internal sealed class ReadingChoice(TableParts table, MeshHints hints, bool negate)
{
    private readonly ReadingTests tests = new(table, hints, negate);

    /// <summary>Whether a flag or the header says what the axis is. What is then still open follows the usual convention.</summary>
    private bool IsDescribed => hints.Role is not null || hints.NamedRole is not null;

    /// <summary>A reading whose abscissa has a mesh.</summary>
    public Reading Only()
    {
        List<Abscissa> abscissas = Abscissa.All(table, hints);
        if (abscissas.Count == 0)
            throw ReadingText.NoAxis(table, hints);
        Reading[] all =
        [
            .. from abscissa in abscissas from layout in ValueLayouts.Of(table, abscissa) select tests.Tested(new(abscissa, layout)),
        ];

        Reading[] left = Supported(all) is [_, ..] supported ? supported : Unsupported(all);
        foreach (Func<Reading, Reading[], bool> preferred in Preferences())
            left = Preferring(left, reading => preferred(reading, left));

        return left switch
        {
            [{ Abscissa.Fault: { } fault }, ..] when left.All(reading => reading.Abscissa.Fault is not null) => throw fault,
            [{ IsDoubtful: false, Abscissa.Mesh: not null } only] => only,
            [{ IsDoubtful: false } lacksBeta] => throw ReadingText.NoBeta(table, lacksBeta),
            _ => throw ReadingText.Ambiguous(table, left),
        };
    }

    /// <summary>Any rising column can be real frequencies, so those that do not reach below zero are taken only if they are asked for.</summary>
    private static bool IsLastResort(Reading reading) => reading.Abscissa is { Statistic: null, Points: [>= 0, ..] };

    /// <summary>The readings that pass a test, or all if none does.</summary>
    private static Reading[] Preferring(Reading[] readings, Func<Reading, bool> test) =>
        readings.Where(test).ToArray() is [_, ..] passed ? passed : readings;

    private static Reading[] Best(IEnumerable<Reading> readings) => [.. readings.GroupBy(reading => reading.Fit).MaxBy(same => same.Key)!];

    /// <summary>The readings that the values speak for most, with their doubtful rivals; none if the values speak for none.</summary>
    private Reading[] Supported(Reading[] all)
    {
        // What a flag or the header says beats a better fit.
        Reading[] fitting = [.. all.Where(reading => reading.Fit >= Fit.Resembles && !IsLastResort(reading))];
        fitting = Preferring(fitting, reading => hints.Expects(reading.Abscissa.Role) && reading.Abscissa.Fault is null);
        fitting = Preferring(fitting, reading => reading.Abscissa.ConfirmsBeta);
        fitting = Preferring(fitting, reading =>
            hints.Statistic is not null && reading is { Fit: >= Fit.Rough, Abscissa.Statistic: not null }
        );
        if (fitting.All(reading => reading.IsDoubtful))
            return [];
        Reading[] best = Best(fitting.Where(reading => !reading.IsDoubtful));
        bool Survives(Reading rival) =>
            rival.IsDoubtful
                ? rival.Fit >= (best[0].Fit == Fit.Exact ? Fit.Exact : Fit.Rough)
                : rival.Fit >= Fit.Rough
                    && best.All(reading => (reading.IsEasilyMet && reading.Axis != rival.Axis) || Regroups(reading, rival));
        Reading[] left = [.. best.Union(fitting.Where(Survives))];

        // A jump of 1 is one coincidence, and two parts that fit together are many.
        Reading[] conclusive = Preferring([.. left.Where(reading => reading.IsConclusive)], reading => reading.Axis == Axis.Matsubara);
        return Preferring(left, reading => conclusive.Any(sure => ReferenceEquals(sure, reading) || Regroups(sure, reading)));
    }

    /// <summary>Whether a rare layout only pairs the real and imaginary parts of a usual one in another way.</summary>
    private static bool Regroups(Reading rare, Reading usual) =>
        ReferenceEquals(rare.Abscissa, usual.Abscissa)
        && rare.Layout is { IsUsual: false, IsComplex: true, Functions.Length: > 1 }
        && usual.Layout is { IsUsual: true, IsComplex: true }
        && rare.Layout.Functions.Length == usual.Layout.Functions.Length;

    /// <summary>Values that speak for no reading are still read, if something else settles the axis.</summary>
    private Reading[] Unsupported(Reading[] all)
    {
        Reading[] possible = [.. all.Where(reading => reading.Fit >= Fit.Possible)];
        Func<Reading, bool>[] settling =
        [
            reading => reading.Axis == hints.Axis,
            reading => reading.Abscissa.ConfirmsBeta,
            reading => reading.Axis == hints.LikelyAxis,
            reading => reading.Abscissa.Role != ColumnRole.Frequency && hints.Expects(reading.Abscissa.Role),
            reading => reading.Axis == Axis.Matsubara && IsDescribed && (hints.Statistic ?? hints.LikelyStatistic) is not null,
            reading => reading.Axis == Axis.RealFrequency && (IsDescribed || !IsLastResort(reading)) && !all.Any(IsNearlyMatsubara),
            reading => IsDescribed && possible.All(other => other.Axis == reading.Axis),
        ];
        if (settling.FirstOrDefault(possible.Any) is { } settles)
            return Best(possible.Where(settles));

        // A fault explains a refusal best where it is in the likeliest reading: the usual layout on a grid that is no accident.
        if (
            all.FirstOrDefault(reading => reading.Layout.IsUsual || reading.Layout.IsStated, all[0]) is var likeliest
            && (likeliest.Abscissa.Kind == AxisKind.FermionicFrequency || all.All(reading => reading.Axis == likeliest.Axis))
            && (likeliest.Abscissa.Fault ?? (likeliest.Layout.IsRealOnly && !likeliest.Layout.IsStated ? null : likeliest.Fault))
                is { } fault
            && !possible.Any(reading => reading is { IsDoubtful: true, Fit: >= Fit.Rough })
        )
            throw ReadingText.WithRemedy(fault, likeliest);
        IEnumerable<Reading> likeliestFirst = possible.GroupBy(reading => reading.Abscissa).SelectMany(Best).OrderByDescending(r => r.Fit);
        throw ReadingText.Unsettled(table, [.. likeliestFirst]);
    }

    /// <summary>Whether it is on a Matsubara grid that has a fault, and would otherwise be possible.</summary>
    private static bool IsNearlyMatsubara(Reading reading) =>
        reading.Abscissa is { Kind: AxisKind.FermionicFrequency, Role: ColumnRole.Frequency, Points: [> 0, ..] };

    /// <summary>What breaks a tie between readings that suit the values equally, from the strongest reason to the weakest.</summary>
    private IEnumerable<Func<Reading, Reading[], bool>> Preferences()
    {
        // What the caller and the header say.
        yield return (reading, _) => reading.Axis == hints.LikelyAxis;
        yield return (reading, _) => reading.Abscissa.Statistic is { } statistic && statistic == (hints.Statistic ?? hints.LikelyStatistic);
        yield return (reading, _) => reading.Layout.IsStated;

        // What would be an accident under any other reading.
        yield return (reading, left) =>
            reading.Abscissa.Fault is null || !left.Any(other => other is { IsDoubtful: false, Abscissa.Fault: null });
        yield return (reading, left) => !left.Any(other => Outweighs(other, reading));

        // The conventions.
        yield return (reading, left) =>
            (UsualStatistic(reading) ?? reading.Abscissa.Statistic) == reading.Abscissa.Statistic
            || !left.Any(other => DiffersInStatistic(other, reading));
        yield return (reading, left) =>
            !(
                IsDescribed
                && reading.Abscissa.CountsFromOne
                && left.Any(other => other.Abscissa is { CountsFromOne: false, Role: ColumnRole.Index })
            );
        yield return (reading, left) =>
            !left.TakeWhile(other => !ReferenceEquals(other, reading)).Any(other => tests.AreEquivalent(other, reading));
    }

    /// <summary>Of two layouts on one axis, that with evident error bars wins. So does any with error bars, if neither is a causal function.</summary>
    private static bool Outweighs(Reading a, Reading b) =>
        ReferenceEquals(a.Abscissa, b.Abscissa)
        && !b.Layout.Errors.Any()
        && (a.HasEvidentErrors || (a.Fit <= Fit.Resembles && a.Layout.IsUsual && a.Layout.Errors.Any()));

    private static bool DiffersInStatistic(Reading a, Reading b) =>
        a.Abscissa.Role == b.Abscissa.Role
        && a.Axis == b.Axis
        && a.Abscissa.Statistic != b.Abscissa.Statistic
        && a.Abscissa.Role != ColumnRole.Frequency;

    /// <summary>
    /// Times do not tell the statistics. A function with the sign or the jump of a fermion is taken for one. A positive one is a
    /// susceptibility, or a fermion in the other sign convention, and is taken for the first only if its columns are described.
    /// </summary>
    private Statistic? UsualStatistic(Reading reading) =>
        reading.Axis == Axis.Matsubara ? (IsDescribed || hints.Axis is not null ? Statistic.Fermion : null)
        : reading.Sign <= 0 || reading.HasUnitJump || reading.Fit == Fit.Possible ? Statistic.Fermion
        : IsDescribed ? Statistic.Boson
        : null;
}
