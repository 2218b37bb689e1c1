namespace Gf.Typed.IO;

/// <summary>Functions from a table of numbers: ours by its header, anyone else's by the only reading that survives.</summary>
internal static class TableReader
{
    /// <summary>The functions of a text or NumPy file, each with the sentence on how it was read.</summary>
    /// <param name="file">The file.</param>
    /// <param name="hints">What the caller knows.</param>
    /// <param name="path">The one table to read of a file that has several; by default all.</param>
    public static List<StoredFunction> Read(string file, AxisHints hints, string? path = null)
    {
        List<NumberTable> tables = TableFile.Tables(file, hints.Columns);
        if (tables.Count > 1 && path is not null)
            tables = Selection.Of(tables, table => (table.Path, null), "/" + Selection.Parts(path).FirstOrDefault(), null);
        return [.. tables.SelectMany(table => Functions(table, hints))];
    }

    /// <summary>The functions of one table.</summary>
    public static List<StoredFunction> Functions(NumberTable table, AxisHints hints)
    {
        if (table.IsStack && hints.Columns is null)
            return [Stacked(table, hints)];
        if (OwnText.Parse(table, hints) is not { } own)
            return Foreign(table, hints).Functions;
        if (hints.Columns is null)
            return Finished(own.Functions, own.Rows, 0, hints, own.Description);

        var mesh = MeshInfo.Of(own.Functions[0].Function.Mesh);
        Axis? axis = mesh.Kind == AxisHints.KindOf(Axis.Legendre) ? Axis.Legendre : AxisHints.AxisOf(mesh.Kind);
        return axis is null
            ? throw new FileProblem($"the header states its own columns for {mesh}. Leave out --columns.")
            : Foreign(table, hints with { Axis = axis, Beta = mesh.Beta, Statistic = mesh.Statistic }).Functions;
    }

    /// <summary>The functions of a table without our header, and the hints that make another table read in the same way.</summary>
    public static (List<StoredFunction> Functions, AxisHints Settled) Foreign(NumberTable table, AxisHints hints)
    {
        table.RequireRectangle();
        var parts = new TableParts(table, hints);
        var meshHints = MeshHints.Of(hints, HeaderRemarks.Of(table), parts);
        Reading reading = new ReadingChoice(parts, meshHints, hints.Negate).Only();
        IMesh mesh = Untyped.Checked(reading.Abscissa.Mesh!);

        TablePart OnMesh(TablePart part) =>
            reading.Abscissa.IsFirstHalf ? part with { Rows = [.. part.Rows, .. Enumerable.Reverse(part.Rows).Skip(1)] } : part;
        TablePart[] onMesh = [.. parts.Parts.Select(OnMesh)];
        List<StoredFunction> functions = [.. onMesh.SelectMany(part => Gathered(part, parts, reading.Layout, mesh, table))];
        if (table.Shape is { } size)
            functions = [Matrices.Assembled(functions, size)];
        string sentence = string.Join("; ", table.Notes.Prepend(ReadingText.Sentence(parts, reading, meshHints, functions)));
        AxisHints settled = hints with
        {
            Axis = reading.Axis,
            Beta = reading.Abscissa.Beta,
            Statistic = reading.Abscissa.Statistic,
            Columns = hints.Columns
                ?? ColumnRoles
                    .Parse(ColumnRoles.Listed(parts.RolesUnder(reading.Abscissa, reading.Layout)))
                    .Match<ColumnRoles?>(roles => roles, _ => null),
        };
        return (Finished(functions, [.. onMesh.SelectMany(part => part.Rows)], parts.AxisIndex, hints, sentence), settled);
    }

    private static StoredFunction Stacked(NumberTable table, AxisHints hints)
    {
        if (hints.ErrorsFile is not null)
            throw new FileProblem("this is a Carathéodory input, which takes no error bars. Leave out --errors.");
        IGf g = CaratheodoryTables.Consecutive(table, hints);
        string sentence = $"a Carathéodory input of {g.Rows}x{g.Columns} matrices ({MeshInfo.Of(g.Mesh)})";
        return Finished([new(g)], [], 0, hints, sentence)[0];
    }

    private static IEnumerable<StoredFunction> Gathered(TablePart part, TableParts parts, ValueLayout layout, IMesh mesh, NumberTable table)
    {
        IGf Gather(int? real, int? imaginary) =>
            Untyped.Function(
                mesh,
                1,
                1,
                [.. part.Rows.Select(row => new Complex(real is { } re ? row.Values[re] : 0, imaginary is { } im ? row.Values[im] : 0))]
            );
        string[] labels = [.. layout.Functions.Select(function => parts.Names[function.Leading].Label)];
        bool labelled = labels.Length > 1 && parts.Parts.Length == 1 && !labels.Contains("") && labels.Distinct().Count() == labels.Length;
        foreach ((int k, FunctionColumns columns) in layout.Functions.Index())
        {
            // A part without an error bar of its own takes that of the other part.
            int? ofReal = columns.RealError ?? columns.ImaginaryError,
                ofImaginary = columns.Imaginary is null ? null : columns.ImaginaryError ?? columns.RealError;
            string? block = layout.Functions.Length == 1 ? part.Name : (part.Name is null ? "" : part.Name + "_") + Invariant($"{k}");
            yield return new(Gather(columns.Real, columns.Imaginary), table.Path, block)
            {
                ScalarTarget = true,
                Errors = ofReal is null ? null : Gather(ofReal, ofImaginary),
                Label = labelled ? labels[k] : null,
            };
        }
    }

    /// <summary>Applies the error bars of another file and the sign, and says so.</summary>
    private static List<StoredFunction> Finished(
        List<StoredFunction> functions,
        List<NumberRow> rows,
        int axis,
        AxisHints hints,
        string sentence
    )
    {
        if (hints.ErrorsFile is { } file)
        {
            sentence += $"; the error bars are those of {Path.GetFileName(file)}" + (functions[0].Errors is null ? "" : ", not its own");
            functions = ErrorsFile.Attached(functions, file, rows, axis);
        }
        if (hints.Negate)
            sentence += "; the values are negated";
        return functions.ConvertAll(stored => (hints.Negate ? stored.Negated() : stored) with { ReadAs = sentence });
    }
}
