namespace Gf.Typed.IO;

/// <summary>The rows of one flavour or block, in rising order of the axis.</summary>
/// <param name="Name">The number of the flavour or block; null if the table is all one.</param>
/// <param name="Rows">The rows.</param>
internal sealed record TablePart(string? Name, List<NumberRow> Rows);

/// <summary>A table taken apart: which column is the axis, which hold values, and which rows belong together.</summary>
internal sealed partial class TableParts
{
    /// <summary>With fewer rows, whole numbers in front are not taken for flavours or row numbers unless they are named so.</summary>
    private const int FewestRows = 4;

    private readonly List<NumberRow> rows;

    /// <summary>The role of each column that is neither the axis nor a value.</summary>
    private readonly Dictionary<int, ColumnRole> others = [];

    public TableParts(NumberTable table, AxisHints hints)
    {
        rows = table.Rows;
        Width = table.Columns;
        Names = HeaderNames.Of(table);
        int? axis = hints.Columns is { } flagged ? ByFlag(flagged, table) : Found(table);
        ValueColumns = [.. Enumerable.Range(0, Width).Where(column => column != axis && !others.ContainsKey(column))];
        if (ValueColumns.Length == 0)
            throw rows[0].Problem("there is an axis, but no column of values");

        // Without a column for the axis, one that counts the rows of each flavour is added.
        if (axis is null && hints.Axis is not (Axis.Matsubara or Axis.ImaginaryTime or Axis.Legendre))
            throw rows[0]
                .Problem(
                    (Width == 1 ? "there is only one column. " : "no column holds the axis. ")
                        + "Put the time or frequency in front, or have the rows counted by giving --axis and --beta"
                );
        AxisIndex = axis ?? Width;
        Parts = [.. Flavours().Select(part => axis is null ? Counted(part) : part).SelectMany(Blocks).Select(Rising)];
        const string Remedy = ". If no column holds the axis, give the others with --columns, as in re,im";
        Column = new(Parts[0].Rows, AxisIndex, hints is { Axis: not null, Beta: not null, Columns: null } ? Remedy : "");
        foreach (TablePart part in Parts.Skip(1))
            RequireSameAxis(part);
    }

    /// <summary>The number of columns in the file.</summary>
    public int Width { get; }

    /// <summary>The position of the axis among the columns; <see cref="Width"/> if the rows are counted.</summary>
    public int AxisIndex { get; }

    public bool CountsRows => AxisIndex == Width;

    /// <summary>The axis of the first part, which all parts share.</summary>
    public AxisColumn Column { get; }

    public ColumnName[] Names { get; }

    public ColumnName AxisName => CountsRows ? new("", NameKind.Counter) : Names[AxisIndex];

    public string NamesText => string.Join(", ", Names.Select(name => name.Text));

    public int[] ValueColumns { get; }

    public ImmutableArray<TablePart> Parts { get; }

    /// <summary>The layout of the values, if a flag gives it.</summary>
    public ValueLayout? Flagged { get; private set; }

    /// <summary>The role of the axis, if a flag gives it.</summary>
    public ColumnRole? FlaggedAxis { get; private set; }

    /// <summary>What was done with columns that are neither axis nor value, for the sentence on how the table was read.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Whether the first function, read backwards, is its own complex conjugate: as it is on frequencies of both signs.</summary>
    public bool RowsMirror()
    {
        const double LargestMiss = 0.02;
        static bool IsOddOrEven(double[] values)
        {
            double mean = values.Average(),
                variation = values.Sum(value => (value - mean) * (value - mean));
            double Miss(int sign) => values.Select((value, i) => Math.Pow(value - sign * values[^(i + 1)], 2)).Sum();
            return Math.Min(Miss(1), Miss(-1)) < LargestMiss * variation && values.Min() < values.Max();
        }
        List<NumberRow> first = Parts[0].Rows;
        return first.Count >= FewestRows && ValueColumns.Take(3).Any(column => IsOddOrEven([.. first.Select(row => row.Values[column])]));
    }

    /// <summary>The role of every column of the file under one reading.</summary>
    public IEnumerable<ColumnRole> RolesUnder(Abscissa abscissa, ValueLayout layout)
    {
        Dictionary<int, ColumnRole> values = layout.Roles().ToDictionary();
        return Enumerable
            .Range(0, Width)
            .Select(c =>
                c == AxisIndex ? abscissa.Role
                : values.TryGetValue(c, out var role) ? role
                : others[c]
            );
    }

    private IEnumerable<TablePart> Flavours()
    {
        int[] keys = [.. others.Where(other => other.Value == ColumnRole.Flavour).Select(other => other.Key).Order()];
        if (keys.Length == 0)
            return [new(null, rows)];
        return rows.GroupBy(row =>
                string.Join('_', keys.Select(key => Cells.Number(row.Cells[key]) is { } n ? Invariant($"{n}") : row.Cells[key]))
            )
            .Select(flavour => new TablePart(flavour.Key, [.. flavour]));
    }

    private static TablePart Counted(TablePart part) => part with { Rows = [.. part.Rows.Select((row, n) => row.With(n))] };

    /// <summary>A new block starts wherever the axis returns to its first value. A first row that is merely repeated starts none.</summary>
    private IEnumerable<TablePart> Blocks(TablePart part)
    {
        int[] starts =
        [
            .. Enumerable.Range(0, part.Rows.Count).Where(i => part.Rows[i].Values[AxisIndex] == part.Rows[0].Values[AxisIndex]),
        ];
        if (starts is [_] or [_, 1, ..])
            return [part];
        string prefix = part.Name is null ? "" : part.Name + "_";
        int[] ends = [.. starts.Skip(1), part.Rows.Count];
        return starts.Select((start, k) => new TablePart(prefix + k, part.Rows[start..ends[k]]));
    }

    private TablePart Rising(TablePart part)
    {
        bool falls = Enumerable.Range(1, part.Rows.Count - 1).All(i => part.Rows[i].Values[AxisIndex] < part.Rows[i - 1].Values[AxisIndex]);
        return falls ? part with { Rows = [.. Enumerable.Reverse(part.Rows)] } : part;
    }

    private void RequireSameAxis(TablePart part)
    {
        string what = others.ContainsValue(ColumnRole.Flavour) ? "flavour" : "block";
        if (part.Rows.Count != Column.Points.Length)
            throw part.Rows[^1]
                .Problem($"this {what} has {part.Rows.Count} rows, and the first has {Column.Points.Length}. The file may be truncated");
        if (Column.Misplaced(i => part.Rows[i].Values[AxisIndex]) is >= 0 and var odd)
            throw part.Rows[odd]
                .Problem($"this {what} has the point {part.Rows[odd].Cells[AxisIndex]}, where the first has {Column.Cell(odd)}");
    }
}
