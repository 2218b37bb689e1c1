namespace Gf.Typed.IO;

/// <summary>Tests a reading of a table against the physics: its error bars here, and its functions by the rules of their axis.</summary>
internal sealed class ReadingJudge(TableParts table, MeshHints hints, bool negate)
{
    private readonly TableCurves curves = new(table, negate);

    private ImaginaryAxisRules OnImaginaryAxis => field ??= new(curves, hints);

    /// <summary>
    /// The reading with its <see cref="Reading.Fit"/>. A stated layout is never ruled out by the values, only by a fault.
    /// </summary>
    public Reading Tested(Reading reading)
    {
        (Abscissa abscissa, ValueLayout layout) = reading;
        if (FaultOf(reading) is { } fault)
            return reading with { Fault = fault };
        if (!layout.IsStated && MistakesErrorBars(reading))
            return reading;

        reading = abscissa.Statistic is null ? RealAxisRules.Tested(reading, curves) : OnImaginaryAxis.Tested(reading);
        bool IsEvident(int error) =>
            curves.IsZero(error) || layout.Functions.Any(f => f.Errors.Contains(error) && ValuesOf(f).Any(v => IsErrorOf(error, v)));
        bool IsErrorOf(int error, int value) => curves.IsEvidentErrorOf(error, value, abscissa);
        return reading with
        {
            HasEvidentErrors = reading.HasEvidentErrors || (layout.Errors.Any() && layout.Errors.Take(2).All(IsEvident)),
        };
    }

    /// <summary>Whether two readings differ only in what they make of columns of zeros.</summary>
    public bool AreEquivalent(Reading a, Reading b) =>
        ReferenceEquals(a.Abscissa, b.Abscissa)
        && a.Layout.Functions.Length == b.Layout.Functions.Length
        && a.Layout.Roles().Except(b.Layout.Roles()).All(differing => curves.IsZero(differing.Column));

    private static IEnumerable<int> ValuesOf(FunctionColumns function) => new[] { function.Real, function.Imaginary }.OfType<int>();

    private FileProblem? FaultOf(Reading reading)
    {
        if (reading.Abscissa.Kind == AxisKind.FermionicFrequency && reading.Layout.IsRealOnly)
            return table.Column.Problem(
                0,
                "fermionic Matsubara data need three columns, frequency, real and imaginary part, or else Im alone"
            );
        return reading.Layout.Errors.Select(curves.NegativeError).FirstOrDefault(problem => problem is not null);
    }

    /// <summary>
    /// Whether the reading takes evident error bars for values, or a second function or a column of zeros for error bars.
    /// </summary>
    private bool MistakesErrorBars(Reading reading)
    {
        (Abscissa abscissa, ValueLayout layout) = reading;
        FunctionColumns first = layout.Functions[0];

        // A few rows show no scatter, and a positive column is no Im G that the next one could be the error bar of.
        bool tooFewRows = abscissa.Points.Length < ImaginaryAxisRules.FewestRows;
        if (tooFewRows && abscissa.Kind == AxisKind.FermionicFrequency && layout.IsUsual && curves.Values(first.Leading).Sum() > 0)
            return false;
        int leftmost = ValuesOf(first).Min();
        IEnumerable<int> laterValues = layout.Functions.Take(4).Select(f => ValuesOf(f).Max()).Where(column => column != leftmost);
        if (laterValues.Any(column => curves.IsEvidentErrorOf(column, leftmost, abscissa)))
            return true;
        if (first.Errors.Any(error => !curves.IsZero(error) && ValuesOf(first).All(value => curves.IsTooLargeForErrorOf(error, value))))
            return true;
        return layout.IsComplex ? CannotBeImaginaryPart(first.Imaginary!.Value, abscissa) : first.Errors.Any(curves.IsZero);
    }

    /// <summary>
    /// In time an imaginary part is noise, of both signs. On Matsubara frequencies it is not constant, and vanishes at zero.
    /// </summary>
    private bool CannotBeImaginaryPart(int column, Abscissa abscissa)
    {
        if (abscissa.Statistic is null || curves.NegativeError(column) is not null || curves.IsZero(column))
            return false;
        if (abscissa.Axis != Axis.Matsubara)
            return true;
        ColumnShape part = curves.Shape(column, abscissa)!;
        bool showsAtZero = abscissa.Points[0] == 0 && Math.Abs(part.Values[0]) > Math.Max(7 * part.Noise(0), 0.02 * part.Largest);
        return showsAtZero || (curves.IsConstant(column) && part.Values.Length >= ImaginaryAxisRules.FewestRows);
    }
}
