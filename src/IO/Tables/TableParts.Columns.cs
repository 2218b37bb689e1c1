namespace Gf.Typed.IO;

// Which column is the axis, and which are flavours or left out.
internal sealed partial class TableParts
{
    /// <summary>Of the names in the header, only one that agrees with the flag still says more about the axis.</summary>
    private int? ByFlag(ColumnRoles flagged, NumberTable table)
    {
        List<ColumnRole> roles = flagged.Roles.Length == Width ? [.. flagged.Roles] : ForBothParts(flagged.Roles, table);
        if (roles.Count != Width)
            throw rows[0].Problem($"--columns {flagged} names {flagged.Roles.Length} columns, and there are {Width}");
        foreach ((int column, ColumnRole role) in roles.Index().Where(entry => entry.Item is ColumnRole.Flavour or ColumnRole.Skip))
            others[column] = role;
        ValueLayout layout = ValueLayout.Of([.. roles.Index().Where(column => ColumnRoles.IsValue(column.Item))])
            ?? throw rows[0]
                .Problem($"with its complex numbers the table has the columns {ColumnRoles.Listed(roles)}, which do not pair up");
        Flagged = layout with { IsStated = true };
        int axis = roles.FindIndex(ColumnRoles.IsAxis);
        FlaggedAxis = axis < 0 ? null : roles[axis];
        if (axis >= 0 && Names[axis].Role != FlaggedAxis)
            Names[axis] = ColumnName.None;
        return axis < 0 ? null : axis;
    }

    /// <summary>A cell with a complex number may be given one role: that of the axis, err, skip, or re for both parts of a value.</summary>
    private List<ColumnRole> ForBothParts(ImmutableArray<ColumnRole> given, NumberTable table)
    {
        List<ColumnRole> roles = [];
        foreach ((int k, ColumnRole role) in given.Index())
        {
            int first = roles.Count;
            bool partsAreNamed = role == ColumnRole.Real && k + 1 < given.Length && given[k + 1] == ColumnRole.Imaginary;
            if (!table.ImaginaryParts.Contains(first + 1) || partsAreNamed)
                roles.Add(role);
            else if (ColumnRoles.IsAxis(role))
                roles.AddRange(ConstantPart(table, first) == first ? [ColumnRole.Skip, role] : [role, ColumnRole.Skip]);
            else
                roles.AddRange(role, role == ColumnRole.Real ? ColumnRole.Imaginary : role);
        }
        return roles;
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

        // Beside named real and imaginary parts, a bare name is something that was made of them, such as A or |G|.
        if (Names.Any(name => name.Kind == NameKind.Real) && Names.Any(name => name.Kind == NameKind.Imaginary))
            foreach ((int column, ColumnName name) in Names.Index().Where(entry => entry.Item.Kind == NameKind.Value))
                Skip(column, $"({name.Text}) is no real or imaginary part, and is left out");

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
}
