namespace Gf.Typed.IO;

/// <summary>The ways in which a column can be imaginary times: as they are, divided by beta, or as the numbers of slices.</summary>
internal static class TimeAbscissas
{
    public static IEnumerable<Abscissa> Of(AxisColumn column, MeshHints hints) =>
        hints.Statistics.SelectMany(statistic =>
            Times(column, statistic, hints).Concat(Fractions(column, statistic, hints)).Concat(Slices(column, statistic, hints))
        );

    /// <summary>The mesh at these times, or the even one with both ends if they are null.</summary>
    public static IMesh Mesh(Statistic statistic, double beta, int count, double[]? times) =>
        new MeshInfo(MeshInfo.ImaginaryTimeKind, count) { Beta = beta, Statistic = statistic }.Mesh(times);

    private static IEnumerable<Abscissa> Times(AxisColumn column, Statistic statistic, MeshHints hints)
    {
        double[] x = column.Points;
        var plain = new Abscissa(ColumnRole.Time, Axis.ImaginaryTime, statistic, x) { Period = x[^1] };
        if (x[0] < 0)
        {
            bool stated = hints.Axis == Axis.ImaginaryTime || hints.Expects(ColumnRole.Time);
            return stated ? [plain with { Fault = column.Problem(0, $"the imaginary time {column.Cell(0)} is negative") }] : [];
        }

        double? own =
            x[0] == 0 ? x[^1]
            : AreCentres(column) ? column.Tidied(x[^1] * x.Length / (x.Length - 0.5))
            : null;
        if (hints.Beta is { } given)
        {
            bool roundedInHeader = own is { } close && given.Allows(close) && !column.EndsAt(given.Value);
            if (statistic == Statistic.Boson && hints.SuggestsBoson && x[0] == 0 && column.EndsAt(given.Value / 2))
                return [FirstHalf(plain, column, given.Value)];
            Abscissa timed = Spanning(plain, column, roundedInHeader ? own!.Value : given.Value, 1);

            // That there are about beta rows is an accident which confirms nothing.
            bool couldCount = column.IsWhole && x.Length >= AxisColumn.FewestCounts && x[1] - x[0] == 1;
            if (couldCount && x[0] > 0 && timed.Fault is null && !column.EndsAt(given.Value) && !hints.Expects(ColumnRole.Time))
                return [];
            return [timed with { ConfirmsBeta = timed.Fault is null && !couldCount }];
        }
        if (own is not { } beta)
            return [plain];
        Abscissa whole = Spanning(plain, column, beta, 1);
        if (x[0] > 0 || !column.IsUniform)
            return [whole];

        // People choose a round beta, so times that stop one step short of it have more digits than it has.
        double oneStepOn = column.Tidied(x[^1] * x.Length / (x.Length - 1));
        static int Digits(double value) => Cells.Digits(Invariant($"{value:G9}")).Significant;
        return Digits(oneStepOn) > Digits(beta)
            ? [whole]
            : [whole with { EndsBeforeBeta = false }, Spanning(plain, column, oneStepOn, 1) with { EndsBeforeBeta = true }];
    }

    /// <summary>A column that ends at 1, or would with its next step or half step.</summary>
    private static IEnumerable<Abscissa> Fractions(AxisColumn column, Statistic statistic, MeshHints hints)
    {
        double[] x = column.Points;
        bool stated = hints.Expects(ColumnRole.TimeOverBeta),
            endsAtOne = column.EndsAt(1) || (column.IsUniform && column.EndsAt(1 - (x[0] == 0 ? 1.0 : 0.5) / x.Length));
        if (x[0] < 0 || !(stated || (endsAtOne && hints.Beta?.Value != 1)))
            return [];
        Abscissa scaled = Spanning(new(ColumnRole.TimeOverBeta, Axis.ImaginaryTime, statistic, x), column, 1, hints.Beta?.Value ?? 1);
        return [hints.Beta is null ? scaled with { Beta = null, Mesh = null } : scaled];
    }

    /// <summary>Slices are numbered from 0 or 1. The first is at time 0, and the last at beta or one step before it.</summary>
    private static IEnumerable<Abscissa> Slices(AxisColumn column, Statistic statistic, MeshHints hints)
    {
        double[] x = column.Points;
        int count = x.Length;
        bool stated = hints.Expects(ColumnRole.Slice) || hints.Counts;
        bool counts = column.IsWhole && x[0] is 0 or 1 && x[^1] - x[0] == count - 1;
        double? beta = hints.Beta?.Value;
        bool areTimes = x[0] == 0 && beta == x[^1];
        if (!counts || !(stated || (count >= AxisColumn.FewestCounts && !areTimes)))
            yield break;
        foreach (int steps in (int[])[count - 1, count])
        {
            double[]? Listed() => steps < count ? null : [.. Enumerable.Range(0, count).Select(i => beta!.Value * i / steps)];
            if (stated || x[0] == 1 || beta != steps)
                yield return new(ColumnRole.Slice, Axis.ImaginaryTime, statistic, [.. x.Select(slice => slice - x[0])])
                {
                    Beta = beta,
                    Period = steps,
                    EndsBeforeBeta = steps == count,
                    CountsFromOne = x[0] == 1,
                    Mesh = beta is null ? null : () => Mesh(statistic, beta.Value, count, Listed()),
                };
        }
    }

    /// <summary>Monte Carlo codes save a symmetric susceptibility only up to beta / 2.</summary>
    private static Abscissa FirstHalf(Abscissa plain, AxisColumn column, double beta)
    {
        double[] early = column.Points[..^1],
            times = [.. early, beta / 2, .. Enumerable.Reverse(early).Select(tau => beta - tau)];
        return plain with
        {
            Beta = beta,
            Period = beta,
            ConfirmsBeta = !column.IsWhole && !column.EndsAt(1),
            IsFirstHalf = true,
            Note = "the times end at beta / 2, and the second half is taken as their mirror image",
            Mesh = () => Mesh(Statistic.Boson, beta, times.Length, column.IsUniform ? null : times),
        };
    }

    private static bool AreCentres(AxisColumn column) =>
        column.IsUniform && Math.Abs(column.Points[0] - column.MeanStep / 2) < column.MeanStep / 10;

    /// <summary>The column as times up to a period, each of which is then multiplied by a unit.</summary>
    private static Abscissa Spanning(Abscissa plain, AxisColumn column, double period, double unit)
    {
        double[] x = column.Points;
        int count = x.Length;
        bool closed = column.EndsAt(period);
        if (!closed && (x[^1] > period || period - x[^1] > 2 * column.MeanStep))
        {
            string end = plain.Role == ColumnRole.Time ? Invariant($"beta is {period}") : "tau / beta ends at 1";
            string what = Invariant($"the times end at {x[^1]}, but {end}") + (x[^1] < period ? ". The file looks truncated" : "");
            if (plain.Role == ColumnRole.Time && (column.IsWhole || column.EndsAt(1)))
                what += $". If they are {(column.IsWhole ? "the numbers of slices, say slice" : "tau / beta, say x")} in --columns";
            return plain with { Period = x[^1], Fault = column.Problem(count - 1, what) };
        }

        bool centres = AreCentres(column) && column.EndsAt(period * (1 - 0.5 / count));
        double[]? times =
            closed && x[0] == 0 && column.IsUniform ? null
            : centres ? [.. x.Select((_, i) => period * (i + 0.5) / count)]
            : closed ? [.. x[..^1], period]
            : x;
        return plain with
        {
            Beta = unit * period,
            Period = period,
            Note = centres ? "the times are the centres of bins" : null,
            Mesh = () => Mesh(plain.Statistic!.Value, unit * period, count, times?.Select(time => unit * time).ToArray()),
        };
    }
}
