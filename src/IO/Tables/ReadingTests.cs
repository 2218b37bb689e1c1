namespace Gf.Typed.IO;

/// <summary>Tests a reading of a table against the physics: its error bars here, and its functions by the rules of their axis.</summary>
internal sealed class ReadingTests(TableParts table, MeshHints hints, bool negate)
{
    private readonly TableCurves curves = new(table, negate);

    private ImaginaryAxisTests OnImaginaryAxis => field ??= new(curves, hints);

    /// <summary>The reading with its <see cref="Reading.Fit"/>. A stated layout is never ruled out by the values, only by a fault.</summary>
    public Reading Tested(Reading reading)
    {
        (Abscissa abscissa, ValueLayout layout) = reading;
        if (FaultOf(reading) is { } fault)
            return reading with { Fault = fault };
        if (!layout.IsStated && MistakesErrorBars(reading))
            return reading;

        reading = abscissa.Statistic is null ? RealAxisTests.Tested(reading, curves) : OnImaginaryAxis.Tested(reading);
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
            return table.Column.Problem(0, "fermionic Matsubara data need three columns, frequency, real and imaginary part, or else Im alone");
        return reading.Layout.Errors.Select(curves.NegativeError).FirstOrDefault(problem => problem is not null);
    }

    /// <summary>Whether the reading takes evident error bars for values, or a second function or a column of zeros for error bars.</summary>
    private bool MistakesErrorBars(Reading reading)
    {
        (Abscissa abscissa, ValueLayout layout) = reading;
        FunctionColumns first = layout.Functions[0];
        IEnumerable<int> laterValues = layout.Functions.Take(4).Select(f => f.Imaginary ?? f.Leading).Where(c => c != first.Leading);
        if (laterValues.Any(column => curves.IsEvidentErrorOf(column, first.Leading, abscissa)))
            return true;
        if (first is { Real: not null, Imaginary: { } imaginary } && curves.NegativeError(imaginary) is null && !curves.IsZero(imaginary))
        {
            // In time an imaginary part is noise, of both signs. On frequencies it is never constant, and vanishes at zero.
            bool inTime = abscissa.Kind is AxisKind.ImaginaryTime or AxisKind.Legendre;
            bool presentAtZero = abscissa.Points[0] == 0 && curves.Values(imaginary).All(value => value != 0);
            if (inTime || (abscissa.Axis == Axis.Matsubara && (curves.IsConstant(imaginary) || presentAtZero)))
                return true;
        }
        return !layout.IsComplex && first.Errors.Any(error => curves.IsZero(error) || curves.IsTooLargeForErrorOf(error, first.Leading));
    }
}
