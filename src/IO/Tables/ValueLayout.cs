namespace Gf.Typed.IO;

/// <summary>The columns of one scalar function, counted from 0. A part that is absent is zero.</summary>
internal sealed record FunctionColumns(int? Real, int? Imaginary, int? RealError = null, int? ImaginaryError = null)
{
    /// <summary>The column of the real part, or else that of the imaginary part.</summary>
    public int Leading => Real ?? Imaginary!.Value;

    public IEnumerable<int> Errors => new[] { RealError, ImaginaryError }.OfType<int>();
}

/// <summary>How the columns of values and error bars make up functions.</summary>
internal sealed record ValueLayout(ImmutableArray<FunctionColumns> Functions)
{
    /// <summary>Whether a flag or the header says so.</summary>
    public bool IsStated { get; init; }

    /// <summary>Whether so many programs write this layout that it is taken even for data that are no causal function.</summary>
    public bool IsUsual { get; init; }

    public bool IsRealOnly => Functions[0].Imaginary is null;

    public bool IsImaginaryOnly => Functions[0].Real is null;

    public bool IsComplex => !IsRealOnly && !IsImaginaryOnly;

    public IEnumerable<int> Errors => Functions.SelectMany(function => function.Errors);

    /// <summary>The functions that columns in these roles make; null if parts or error bars do not pair up.</summary>
    public static ValueLayout? Of(IReadOnlyList<(int Column, ColumnRole Role)> columns)
    {
        int[] With(ColumnRole role) => [.. columns.Where(column => column.Role == role).Select(column => column.Column)];
        if (ErrorsByValue(columns) is not { } errors || Paired(With(ColumnRole.Real), With(ColumnRole.Imaginary)) is not { } functions)
            return null;
        int? ErrorOf(int? value) => value is { } column && errors.TryGetValue(column, out int error) ? error : null;
        return new([.. functions.Select(f => f with { RealError = ErrorOf(f.Real), ImaginaryError = ErrorOf(f.Imaginary) })]);
    }

    /// <summary>The k-th real part with the k-th imaginary part; null if there are both kinds, and not equally many.</summary>
    public static FunctionColumns[]? Paired(int[] reals, int[] imaginaries)
    {
        int count = Math.Max(reals.Length, imaginaries.Length);
        if (count == 0 || (reals.Length > 0 && imaginaries.Length > 0 && reals.Length != imaginaries.Length))
            return null;
        static int? Item(int[] columns, int k) => columns.Length > 0 ? columns[k] : null;
        return [.. Enumerable.Range(0, count).Select(k => new FunctionColumns(Item(reals, k), Item(imaginaries, k)))];
    }

    /// <summary>Each column with its role, from left to right.</summary>
    public IEnumerable<(int Column, ColumnRole Role)> Roles() =>
        Functions
            .SelectMany(f =>
                new[]
                {
                    (Column: f.Real, Role: ColumnRole.Real),
                    (Column: f.Imaginary, Role: ColumnRole.Imaginary),
                    (Column: f.RealError, Role: ColumnRole.Error),
                    (Column: f.ImaginaryError, Role: ColumnRole.Error),
                }
            )
            .Where(entry => entry.Column is not null)
            .Select(entry => (entry.Column!.Value, entry.Role))
            .Order();

    /// <summary>For each value that has one, the column of its error bar. A run of m error bars serves the m values before it.</summary>
    private static Dictionary<int, int>? ErrorsByValue(IReadOnlyList<(int Column, ColumnRole Role)> columns)
    {
        Dictionary<int, int> errors = [];
        List<int> values = [];
        for (int i = 0; i < columns.Count;)
        {
            if (columns[i].Role != ColumnRole.Error)
            {
                values.Add(columns[i++].Column);
                continue;
            }
            int run = columns.Skip(i).TakeWhile(column => column.Role == ColumnRole.Error).Count();
            if (run > values.Count)
                return null;
            foreach (int value in values[^run..])
                errors[value] = columns[i++].Column;
            values.Clear();
        }
        return errors;
    }
}
