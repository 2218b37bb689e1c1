namespace Gf.Typed.IO;

/// <summary>The rows of one flavour or block, in rising order of the axis.</summary>
/// <param name="Name">The number of the flavour or block; null if the table is all one.</param>
/// <param name="Rows">The rows.</param>
internal sealed record TablePart(string? Name, List<NumberRow> Rows);

/// <summary>A table taken apart: which column is the axis, which hold values, and which rows belong together.</summary>
internal sealed class TableParts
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
        Names = hints.Columns is null ? HeaderNames.Of(table) : [.. Enumerable.Repeat(ColumnName.None, Width)];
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
        Column = new(Parts[0].Rows, AxisIndex);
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

    /// <summary>A complex axis may be given one role, for the part that is not constant.</summary>
    private int? ByFlag(ColumnRoles flagged, NumberTable table)
    {
        List<ColumnRole> roles = [.. flagged.Roles];
        if (roles.Count == Width - 1 && flagged.AxisColumn is { } first && ConstantPart(table, first) is { } constant)
            roles.Insert(constant, ColumnRole.Skip);
        if (roles.Count != Width)
            throw rows[0].Problem($"--columns {flagged} names {flagged.Roles.Length} columns, and there are {Width}");
        foreach ((int column, ColumnRole role) in roles.Index().Where(entry => entry.Item is ColumnRole.Flavour or ColumnRole.Skip))
            others[column] = role;
        Flagged = ValueLayout.Of([.. roles.Index().Where(column => ColumnRoles.IsValue(column.Item))])! with { IsStated = true };
        int axis = roles.FindIndex(ColumnRoles.IsAxis);
        FlaggedAxis = axis < 0 ? null : roles[axis];
        return axis < 0 ? null : axis;
    }

    /// <summary>The column of the axis by its name, or else the first that is neither a flavour nor the number of the row.</summary>
    private int? Found(NumberTable table)
    {
        if (Names.All(name => name.Text == "") && HeaderNames.Unmatched(table) is [_, ..] unmatched)
            NoteUnmatched(unmatched);
        if (Width == 1 || table.LacksAxis)
            return null;
        int? named = HeaderNames.AxisColumn(Names);
        int axis = named ?? 0;
        while (named is null && Width - axis > 2 && (IsFlavour(axis) || NumbersTheRows(axis)))
            axis++;
        for (int column = 0; column < Width; column++)
        {
            bool inFront = column < axis && (named is null || Names[column].Counts);
            if (Names[column].Kind == NameKind.Flavour || (inFront && rows.Count > 1 && rows[0].Values[column] == rows[1].Values[column]))
                others[column] = ColumnRole.Flavour;
            else if (inFront)
                Skip(column, "numbers the rows");
        }

        if (ConstantPart(table, axis) is not { } constant)
            return axis;
        Skip(
            constant,
            $"is the {(constant == axis ? "real" : "imaginary")} part of the axis, {Short(rows[0].Values[constant])} throughout"
        );
        if (constant != axis)
            return axis;
        Names[axis + 1] = Names[axis] with { Kind = NameKind.MatsubaraFrequency };
        return axis + 1;
    }

    /// <summary>A table that has lost a part of its values must not pass for one of another kind.</summary>
    private void NoteUnmatched(ColumnName[] names)
    {
        if (Width < 3 && names.Any(name => name.Kind == NameKind.Real) && names.Any(name => name.Kind == NameKind.Imaginary))
            throw rows[0].Problem($"the header names {names.Length} columns, and only {Width} have values");
        Notes.Add($"the header names {names.Length} columns and there are {Width}, so its names are not used");
    }

    private static string Short(double value) => Invariant($"{value + 0:G6}");

    private void Skip(int column, string reason)
    {
        others[column] = ColumnRole.Skip;
        Notes.Add($"column {column + 1} {reason}");
    }

    /// <summary>Of a complex axis that starts at a column, the part that does not change.</summary>
    private int? ConstantPart(NumberTable table, int first)
    {
        bool IsConstant(int column) => rows.All(row => row.Values[column] == rows[0].Values[column]);
        if (!table.ImaginaryParts.Contains(first + 1))
            return null;
        return IsConstant(first + 1) ? first + 1
            : IsConstant(first) ? first
            : throw rows[0].Problem("the axis is complex, and both its real and its imaginary part change");
    }

    private bool IsWhole(int column) => rows.Count >= FewestRows && rows.All(row => double.IsInteger(row.Values[column]));

    private bool IsFlavour(int column) => IsWhole(column) && rows.Take(3).All(row => row.Values[column] == rows[0].Values[column]);

    /// <summary>Whole numbers that start with a step of 1, and that the next column follows along a straight, rising line.</summary>
    private bool NumbersTheRows(int column)
    {
        if (!IsWhole(column) || rows[1].Values[column] - rows[0].Values[column] != 1)
            return false;
        double Step(int of, int row) => rows[row].Values[of] - rows[row - 1].Values[of];
        double[] slopes =
        [
            .. Enumerable.Range(1, rows.Count - 1).TakeWhile(i => Step(column, i) > 0).Select(i => Step(column + 1, i) / Step(column, i)),
        ];

        // A time or frequency starts at or before its first steps. A value that rises slowly does not.
        double start = rows[0].Values[column + 1],
            end = rows[slopes.Length].Values[column + 1];
        bool couldBeAxis = end > 0 && start < end / 2;
        return slopes.Length >= FewestRows - 1 && slopes.Min() > 0 && slopes.Max() < 1.2 * slopes.Min() && couldBeAxis;
    }

    private IEnumerable<TablePart> Flavours()
    {
        int[] keys = [.. others.Where(other => other.Value == ColumnRole.Flavour).Select(other => other.Key).Order()];
        if (keys.Length == 0)
            return [new(null, rows)];
        return rows.GroupBy(row => string.Join('_', keys.Select(key => Invariant($"{row.Values[key]}"))))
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
