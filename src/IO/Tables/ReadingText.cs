namespace Gf.Typed.IO;

/// <summary>Readings in words: the sentence on how a table was understood, and the refusals that name the choices.</summary>
internal static class ReadingText
{
    /// <summary>A refusal names at most so many readings.</summary>
    private const int MostNamed = 5;

    /// <summary>A list of roles or blocks is cut after so many.</summary>
    private const int MostListed = 25;

    public static string Adjective(Statistic statistic) => statistic == Statistic.Boson ? "bosonic" : "fermionic";

    /// <summary>One sentence with the mesh, the role of every column, and all that was assumed.</summary>
    public static string Sentence(TableParts table, Reading reading, MeshHints hints, IReadOnlyList<StoredFunction> functions)
    {
        (Abscissa abscissa, ValueLayout layout) = reading;
        string beta = abscissa.Beta is { } known ? Invariant($" at beta {known:G10}") : "";
        string?[] clauses =
        [
            Invariant($"{abscissa.Points.Length} {Points(abscissa)}{beta}, with the columns {Columns(table, reading)}"),
            table.CountsRows ? "the rows are counted" + (abscissa.Points[0] < 0 ? "" : " from 0") : null,
            abscissa.CountsFromOne ? "the first column counts from 1" : null,
            abscissa.EndsBeforeBeta == true ? "the last row is one step before beta" : null,
            abscissa.Note,
            AssumedBeta(reading, hints),
            .. table.Notes,
            Blocks(functions),
            layout.IsImaginaryOnly
                ? "the real part is taken as zero" + (abscissa.Statistic is null ? "" : ", as for particle-hole symmetry")
                : null,
            AssumedStatistic(reading, hints),
            Caveat(reading),
        ];
        return string.Join("; ", clauses.OfType<string>());
    }

    /// <summary>The names of the blocks, with the names of their columns; null for a lone function.</summary>
    public static string? Blocks(IReadOnlyList<StoredFunction> functions) =>
        functions.Count == 1
            ? null
            : "the blocks are "
                + Cut([.. functions.Select(stored => stored.Block + (stored.Label is { } label ? $" ({label})" : ""))], ", ");

    public static FileProblem Ambiguous(TableParts table, Reading[] readings) =>
        readings.Length == 1
            ? Unsettled(table, readings)
            : new($"the table can be read in several ways: {Choices(table, readings)}. Give the flags of the right one.");

    public static FileProblem Unsettled(TableParts table, Reading[] readings) =>
        new(
            "the values settle no reading of the table. "
                + (readings.Length > 0 ? $"It could be read {Choices(table, readings)}. " : "")
                + "Say what each column is with --columns, as in w,re,im,err or tau,re,err, "
                + "and if need be give --axis, --statistic and --beta."
        );

    public static FileProblem NoBeta(TableParts table, Reading reading) =>
        new(
            $"the table reads as {Points(reading.Abscissa)} with the columns {Columns(table, reading)}, but "
                + (reading.Abscissa.Role == ColumnRole.Time ? "the times do not start at 0, so " : "")
                + "beta is unknown. Give it with --beta."
        );

    public static FileProblem NoAxis(TableParts table, MeshHints hints)
    {
        string?[] said =
        [
            hints.Role is { } role ? $"'{ColumnRoles.Listed([role])}' by --columns" : null,
            hints.Role is null && table.AxisName.Text is { Length: > 0 } name ? $"'{name}' by the header" : null,
            hints.Axis is { } axis ? $"{AxisHints.KindOf(axis)} by --axis" : null,
            hints.Statistic is { } statistic ? Adjective(statistic) : null,
        ];
        AxisColumn column = table.Column;
        return column.Problem(
            0,
            $"the axis runs {column.Cell(0)}, {column.Cell(1)}, ..., {column.Cell(column.Points.Length - 1)}, and cannot be "
                + $"{string.Join(" and ", said.OfType<string>())}. Check --axis and --columns"
        );
    }

    /// <summary>A fault in the values of a layout that was only assumed may be no fault of the file.</summary>
    public static FileProblem WithRemedy(FileProblem fault, Reading reading)
    {
        if (reading.Layout.IsStated || reading.Abscissa.Fault is not null)
            return fault;
        string assumed = ColumnRoles.Listed(reading.Layout.Roles().Select(column => column.Role));
        return new($"{fault.Message} If the values are not {assumed}, name the columns with --columns.");
    }

    private static string Choices(TableParts table, Reading[] readings)
    {
        // Times and coefficients of the two statistics are one choice, unless nothing else is open.
        var distinct = readings
            .DistinctBy(r => (r.Abscissa.Role, r.Axis, r.Axis == Axis.Matsubara ? r.Abscissa : null, Columns(table, r)))
            .ToArray();
        bool statisticIsOpen = distinct.Length == 1 && readings.Length > 1;
        Reading[] named = statisticIsOpen ? readings : distinct;
        string Choice(Reading reading)
        {
            Abscissa abscissa = reading.Abscissa;
            bool saysStatistic = abscissa.Statistic is not null && (statisticIsOpen || abscissa.Axis == Axis.Matsubara);

            // A bosonic n that starts at 1 is taken at its word. To count from 1 is to count the rows.
            bool byRows = abscissa is { CountsFromOne: true, Kind: AxisKind.BosonicFrequency };
            string columns = Columns(table, byRows ? reading with { Abscissa = abscissa with { Role = ColumnRole.Skip } } : reading);
            string?[] flags =
            [
                abscissa.Role == ColumnRole.Frequency || table.CountsRows || byRows ? $"--axis {AxisHints.KindOf(abscissa.Axis)}" : null,
                $"--columns {columns}",
                saysStatistic ? $"--statistic {abscissa.Statistic.ToString()!.ToLowerInvariant()}" : null,
                abscissa is { Statistic: Statistic.Fermion } && statisticIsOpen && reading.Sign > 0 ? "--negate" : null,
                abscissa is { Statistic: not null, Beta: null, Fault: null } ? "--beta B" : null,
            ];
            string what = Points(saysStatistic ? abscissa : abscissa with { Statistic = null });
            if (abscissa.Fault is { } fault)
                return $"as {what} with a fault ({fault.Message.TrimEnd('.')})";
            string temperature = abscissa.Beta is { } beta ? Invariant($" at beta {beta:G6}") : "";
            return $"as {what}{temperature} ({string.Join(' ', flags.OfType<string>())})";
        }
        return string.Join("; or ", named.Take(MostNamed).Select(Choice))
            + (named.Length > MostNamed ? $"; or in {named.Length - MostNamed} more ways" : "");
    }

    private static string Points(Abscissa abscissa) =>
        (abscissa.Statistic is { } statistic ? Adjective(statistic) + " " : "")
        + abscissa switch
        {
            { Role: ColumnRole.Index } => "Matsubara indices" + (abscissa.CountsFromOne ? " from 1" : ""),
            { Role: ColumnRole.TimeOverBeta } => "times over beta",
            { Role: ColumnRole.Slice } => "time slices",
            { Axis: Axis.Matsubara } => "Matsubara frequencies",
            { Axis: Axis.ImaginaryTime } => "imaginary times",
            { Axis: Axis.Legendre } => "Legendre coefficients",
            { Axis: Axis.RealFrequency } => "real frequencies",
            _ => "real times",
        };

    private static string Columns(TableParts table, Reading reading) =>
        Cut(ColumnRoles.Listed(table.RolesUnder(reading.Abscissa, reading.Layout)).Split(','), ",");

    private static string Cut(string[] items, string separator) =>
        string.Join(separator, items.Length > MostListed ? [.. items[..(MostListed - 2)], "...", items[^1]] : items);

    private static string? AssumedBeta(Reading reading, MeshHints hints) =>
        reading
            is
        {
            Abscissa: { Role: ColumnRole.Time, Axis: Axis.ImaginaryTime, EndsBeforeBeta: not true, Points: [0, ..] },
            HasUnitJump: false
        }
        && hints.Beta is null
            ? "beta is taken as the last time (--beta if not)"
            : null;

    private static string? AssumedStatistic(Reading reading, MeshHints hints)
    {
        bool open = reading.Axis is Axis.ImaginaryTime or Axis.Legendre && hints.Statistic is null && !reading.HasUnitJump;
        return open
            ? $"the statistics is assumed (--statistic {(reading.Abscissa.Statistic == Statistic.Boson ? "fermion" : "boson")} if not)"
            : null;
    }

    private static string? Caveat(Reading reading) =>
        reading switch
        {
            { Abscissa.Statistic: null } => null,
            { Fit: < Fit.Rough, Layout.IsStated: false } =>
                "no causal function fits the values, so the usual layout is assumed (see --columns)",
            { Fit: >= Fit.Rough, Sign: > 0, Abscissa.Statistic: Statistic.Fermion } =>
                "the sign is opposite to that of a causal function (see --negate)",
            _ => null,
        };
}
