namespace Gf.Typed.IO;

/// <summary>Lists the ways in which the value columns of a table could make up functions on an axis.</summary>
internal static class ValueLayouts
{
    // A pattern is the columns of one function: R for the real part, I for the imaginary part, E for an error bar.
    private static readonly string[] Complex = ["RI", "RIE", "RIEE", "REIE"];

    /// <summary>The layouts that the flag, or else the header, allows.</summary>
    public static IEnumerable<ValueLayout> Of(TableParts table, Abscissa abscissa)
    {
        if (table.Flagged is { } flagged)
            return [flagged];
        ColumnName[] names = [.. table.ValueColumns.Select(column => table.Names[column])];
        if (names.All(name => name.Kind is not (NameKind.Unknown or NameKind.FirstOfPair or NameKind.SecondOfPair)))
            return Named(table, abscissa);
        return Listed(table.ValueColumns, abscissa)
            .Where(layout => layout.Roles().All(column => table.Names[column.Column].Allows(column.Role, layout.IsImaginaryOnly)));
    }

    /// <summary>Every pattern repeated for several functions, and with the like columns of all functions together.</summary>
    private static IEnumerable<ValueLayout> Listed(int[] columns, Abscissa abscissa)
    {
        string[] patterns = abscissa.Kind == AxisKind.FermionicFrequency ? [.. Complex, "I", "IE", "IR"] : ["R", "RE", .. Complex];

        // With Im before Re, a retarded function with particle-hole symmetry would pass for a Matsubara function of both signs.
        foreach (
            string pattern in patterns.Where(pattern =>
                columns.Length % pattern.Length == 0 && (pattern != "IR" || abscissa.Points[0] >= 0)
            )
        )
        {
            int count = columns.Length / pattern.Length;
            bool inTime = abscissa.Kind is AxisKind.ImaginaryTime or AxisKind.Legendre;
            bool usual = pattern[0] == 'R' && (count == 1 || (pattern == "RI" && !inTime));
            yield return Laid(columns, string.Concat(Enumerable.Repeat(pattern, count))) with
            {
                IsUsual = usual,
            };
            if (count > 1 && pattern is "RI" or "RE" or "IE")
                yield return Laid(columns, string.Concat(pattern.Select(letter => new string(letter, count))));
        }
    }

    private static ValueLayout Laid(int[] columns, string letters)
    {
        static ColumnRole Role(char letter) =>
            letter switch
            {
                'R' => ColumnRole.Real,
                'I' => ColumnRole.Imaginary,
                _ => ColumnRole.Error,
            };
        return ValueLayout.Of([.. columns.Zip(letters, (column, letter) => (column, Role(letter)))])!;
    }

    /// <summary>The layout of a header that names every column. A bare name such as G is real, or for a fermion may be Im G.</summary>
    private static IEnumerable<ValueLayout> Named(TableParts table, Abscissa abscissa)
    {
        if (Named(table, bare: ColumnRole.Real) is not { } layout)
            throw new FileProblem(
                $"the header names the columns {table.NamesText}, whose real parts, imaginary parts and error bars do not pair up. "
                    + "Give their roles with --columns, where skip leaves one out."
            );
        yield return layout with
        {
            IsStated = true,
        };
        bool allBare = table.ValueColumns.All(column => table.Names[column].Kind is NameKind.Value or NameKind.Error);
        if (allBare && abscissa.Kind == AxisKind.FermionicFrequency)
            yield return Named(table, bare: ColumnRole.Imaginary)!;
    }

    private static ValueLayout? Named(TableParts table, ColumnRole bare)
    {
        int[] Of(NameKind kind) => Array.FindAll(table.ValueColumns, column => table.Names[column].Kind == kind);
        ColumnRole RoleOf(int column) =>
            table.Names[column].Kind switch
            {
                NameKind.Value => bare,
                NameKind.Real => ColumnRole.Real,
                NameKind.Imaginary => ColumnRole.Imaginary,
                _ => ColumnRole.Error,
            };
        int[] In(ColumnRole role) => Array.FindAll(table.ValueColumns, column => RoleOf(column) == role);

        // Error bars that say nothing of their part go by their position, and the others by their name.
        int[] ofImaginary = Of(NameKind.ImaginaryError);
        if (
            ofImaginary.Length + Of(NameKind.RealError).Length == 0
            && ValueLayout.Of([.. table.ValueColumns.Select(column => (column, RoleOf(column)))]) is { } byPosition
        )
            return byPosition;
        int[] ofReal = [.. In(ColumnRole.Error).Except(ofImaginary)];
        if (
            ValueLayout.Paired(In(ColumnRole.Real), In(ColumnRole.Imaginary)) is not { } functions
            || new[] { ofReal, ofImaginary }.Any(errors => errors.Length != 0 && errors.Length != functions.Length)
        )
            return null;
        static int? Item(int[] columns, int k) => columns.Length > 0 ? columns[k] : null;
        return new([.. functions.Select((f, k) => f with { RealError = Item(ofReal, k), ImaginaryError = Item(ofImaginary, k) })]);
    }
}
