namespace Gf.Typed.IO;

/// <summary>What the sign, the decay and the symmetry of the values say to a reading on the imaginary axis.</summary>
internal sealed class ImaginaryAxisRules(TableCurves curves, MeshHints hints)
{
    /// <summary>Some spectrum fits almost any values in fewer rows than this, so those are not fitted.</summary>
    public const int FewestRows = 6;

    /// <summary>Of many functions side by side, only the first few are fitted.</summary>
    private const int MostFitted = 6;

    /// <summary>Fits do not depend on the statistics in time, nor on beta, so many readings share one.</summary>
    private readonly Dictionary<(AxisKind, ColumnShape?, ColumnShape?), (Fit Fit, int Sign)> fits = [];

    public Reading Tested(Reading reading)
    {
        (Abscissa abscissa, ValueLayout layout) = reading;
        if (abscissa is { Axis: Axis.ImaginaryTime or Axis.Legendre, Points: [< 0, ..] })
            return reading with { Fit = Fit.Possible };
        ColumnShape leading = curves.Shape(layout.Functions[0].Leading, abscissa)!;
        if (abscissa.EndsBeforeBeta is { } open && open != leading.EndsBeforeBeta(mayBeFermion: hints.Statistic != Statistic.Boson))
            return reading;

        (Fit first, int sign) = Of(layout.Functions[0], reading) ?? (Fit.Possible, 0);
        Fit worst = first;
        foreach (FunctionColumns function in Diagonal(layout).Skip(1).Take(MostFitted - 1).TakeWhile(_ => worst > Fit.Possible))
        {
            // A block that is zero or constant can stand beside others, but says nothing for a layout of single columns.
            (Fit fit, int own) = Of(function, reading) ?? (layout.IsComplex ? worst : Fit.Possible, sign);
            worst = Min(worst, own == sign ? fit : Fit.Possible);
        }
        Fit all =
            worst >= Fit.Resembles ? worst
            : layout.IsStated ? Min(Max(first, Fit.Possible), Fit.Resembles)
            : layout.IsUsual ? Min(first, Fit.Resembles)
            : Fit.Contradicts;
        reading = reading with { Fit = all, Sign = first >= Fit.Rough ? sign : 0 };
        return abscissa.Kind switch
        {
            AxisKind.ImaginaryTime => InTime(reading, leading),
            AxisKind.Legendre when leading.EndsAsPower(-2.5, -0.6) && !IsAskedFor(abscissa) => reading with { Fit = Fit.Contradicts },
            AxisKind.Legendre => reading with { Sign = sign },
            _ => OnFrequencies(reading),
        };
    }

    private bool IsAskedFor(Abscissa abscissa) => hints.Expects(abscissa.Role) || hints.Axis == abscissa.Axis;

    private static Fit Min(Fit a, Fit b) => a < b ? a : b;

    private static Fit Max(Fit a, Fit b) => a > b ? a : b;

    /// <summary>
    /// The functions that must have a spectrum of one sign: all, unless they are as many as the elements of one or two matrices.
    /// </summary>
    private static IEnumerable<FunctionColumns> Diagonal(ValueLayout layout)
    {
        int count = layout.Functions.Length;
        int size = ((int[])[count, count / 2])
            .Select(area => (int)Math.Round(Math.Sqrt(area)))
            .FirstOrDefault(n => n > 1 && (n * n == count || 2 * n * n == count));
        return layout.Functions.Where((_, k) => size == 0 || k % (size * size) % (size + 1) == 0);
    }

    /// <summary>The fit and the sign of one function; null if it is zero or constant.</summary>
    private (Fit Fit, int Sign)? Of(FunctionColumns function, Reading reading)
    {
        Abscissa abscissa = reading.Abscissa;
        ColumnShape? real = curves.Shape(function.Real, abscissa),
            imaginary = curves.Shape(function.Imaginary, abscissa);
        bool onFrequencies = abscissa.Axis == Axis.Matsubara;
        bool realShows = real is not null && (onFrequencies ? real.Varies : real.HasSignal || real.LeansToOneSign);
        realShows |= abscissa.Axis == Axis.Legendre && real?.Largest > 0;
        if (!realShows && imaginary is not { HasSignal: true })
            return null;
        if (real is null && abscissa.Kind != AxisKind.FermionicFrequency)
            return (Fit.Possible, 0);

        var key = (abscissa.Kind, real, imaginary);
        if (!fits.TryGetValue(key, out (Fit Fit, int Sign) found))
            fits[key] = found = onFrequencies ? FitOnFrequencies(abscissa, real, imaginary) : FitInTime(abscissa, real!, imaginary);
        return found;
    }

    private static (Fit, int) FitOnFrequencies(Abscissa abscissa, ColumnShape? real, ColumnShape? imaginary)
    {
        bool bosonic = abscissa.Kind == AxisKind.BosonicFrequency;
        double[] frequencies = abscissa.Points[abscissa.FirstNonNegative..];

        // With its constant, the fit of a boson would also pass a curve that falls to zero too fast.
        bool untestable = frequencies.Length < FewestRows || (bosonic && real!.OutrunsInverseSquare());
        Fit fit = untestable ? Fit.Possible : SpectralFit.OnFrequencies(frequencies, bosonic, real, imaginary);
        bool hasTail = bosonic ? real!.EndsAsPower(-2.3, -1.6) : imaginary!.EndsAsPower(-1.25, -0.75);
        return (Max(fit, hasTail ? Fit.Resembles : Fit.Possible), SpectralFit.SignOnFrequencies(bosonic, real, imaginary));
    }

    /// <summary>An element on the diagonal is real in time. If the real part is one, a large imaginary part is another function.</summary>
    private static (Fit, int) FitInTime(Abscissa abscissa, ColumnShape real, ColumnShape? imaginary)
    {
        (Fit fit, int sign) =
            real.Values.Length < FewestRows ? (Fit.Possible, 0)
            : abscissa.Axis == Axis.Legendre ? SpectralFit.OfLegendre(real.Values)
            : (SpectralFit.InTime(abscissa.Points, real.Values, real.Noise), real.Values.Sum() > 0 ? 1 : -1);
        bool isReal = imaginary is null || !imaginary.HasSignal || imaginary.Largest < 0.01 * real.Largest;
        if (abscissa.Points[0] > 0 && !real.Varies && !real.HasUnitJump(abscissa))
            return (Fit.Possible, sign);
        if (!isReal)
            return (fit >= Fit.Rough ? Fit.Contradicts : Fit.Possible, sign);

        // An element off the diagonal can change sign, and a spectrum on real frequencies from 0 cannot.
        bool signedAndLasting = !real.Avoids(-1, 0.02) && real.Values[(3 * real.Values.Length / 4)..].Max(Math.Abs) > 0.3 * real.Largest;
        bool resembles =
            abscissa.Axis == Axis.ImaginaryTime
            && (abscissa.Points[0] == 0 ? real.IsValley || signedAndLasting : real.IsValley && real.HasUnitJump(abscissa));
        return (Max(fit, resembles ? Fit.Resembles : Fit.Possible), sign);
    }

    private Reading OnFrequencies(Reading reading)
    {
        (Abscissa abscissa, ValueLayout layout) = reading;
        FunctionColumns first = layout.Functions[0];
        if (abscissa.Points[0] < 0 && !curves.IsMirrored(first, abscissa.Points))
        {
            // A complex element off the diagonal is not mirrored. All that speaks for it is a grid that gives a round beta.
            bool round = abscissa is { Role: ColumnRole.Frequency, Beta: { } beta } && Cells.Digits(Invariant($"{beta}")).Significant <= 3;
            Fit fit = round && layout.IsComplex ? Fit.Resembles : Fit.Possible;
            return reading with { Fit = layout.IsUsual || layout.IsStated ? fit : Fit.Contradicts };
        }

        // Points in the ratio 1 : 3 : 5, or mirrored values, are no accident, whatever else is wrong with the function.
        bool tellingGrid =
            abscissa.Role == ColumnRole.Frequency && (abscissa.Kind == AxisKind.FermionicFrequency || abscissa.Points[0] < 0);
        if (tellingGrid && (layout.IsStated || layout.IsUsual) && !layout.IsRealOnly)
            reading = reading with { Fit = Max(reading.Fit, Fit.Resembles) };
        bool alike = layout.IsComplex && PartsAreAlike(first, abscissa);
        reading = reading with
        {
            IsConclusive = reading.Fit == Fit.Exact && layout.IsComplex && !alike && BothPartsCount(first, abscissa),
            IsEasilyMet = alike,
        };
        if (layout.IsStated || layout.IsRealOnly || (layout.IsComplex && first.Real < first.Imaginary))
            return reading;

        // Until it falls as 1 / w, a real part of one sign can pass for an imaginary part.
        ColumnShape[] parts = [.. Diagonal(layout).Take(MostFitted).Select(f => curves.Shape(f.Imaginary, abscissa)!)];
        if (parts.All(part => part.Falls) && !alike)
            return reading;
        bool unlike = layout.IsComplex || (parts.Any(part => part.Falls) && parts.Any(part => part.EndsFlat));
        return unlike ? reading with { Fit = Fit.Contradicts } : reading with { IsDoubtful = true };
    }

    /// <summary>The ratio of a real to an imaginary part changes with the frequency. That of two like functions hardly does.</summary>
    private bool PartsAreAlike(FunctionColumns function, Abscissa abscissa)
    {
        (ColumnShape real, ColumnShape imaginary) = (curves.Shape(function.Real, abscissa)!, curves.Shape(function.Imaginary, abscissa)!);
        bool ChangesByLessThan(double factor, int firstRow)
        {
            IEnumerable<int> rows = real.SomeRows.Where(i => i >= firstRow && abscissa.Points[abscissa.FirstNonNegative + i] > 0);
            double[] ratios = [.. rows.Select(i => real.Values[i] / imaginary.Values[i]).Order()];
            return ratios is [> 0 and var least, .., var most] && most < factor * least;
        }

        // Over the second half of the frequencies, the ratio of the two parts of a tail changes by 2.
        bool comparable = imaginary.Largest > 1e-3 * real.Largest;
        bool fallAlike = real.EndsAsPower(-2.5, -0.6) && Math.Abs(real.Powers?.Later - imaginary.Powers?.Later ?? 1) < 0.35;
        return comparable && (fallAlike || ChangesByLessThan(6, firstRow: 0) || ChangesByLessThan(1.25, firstRow: real.Values.Length / 2));
    }

    /// <summary>
    /// Whether the fit has tested one part against the other. Any small column passes as the imaginary part of a boson, or as the real
    /// part after the imaginary one.
    /// </summary>
    private bool BothPartsCount(FunctionColumns function, Abscissa abscissa)
    {
        const double LeastShare = 0.03;
        (ColumnShape real, ColumnShape imaginary) = (curves.Shape(function.Real, abscissa)!, curves.Shape(function.Imaginary, abscissa)!);
        double variation = real.Values.Max() - real.Values.Min();
        bool realCounts = real.Varies && variation > LeastShare * imaginary.Largest,
            imaginaryCounts = imaginary.HasSignal && imaginary.Largest > LeastShare * variation;
        return imaginaryCounts && (realCounts || (abscissa.Kind == AxisKind.FermionicFrequency && function.Real < function.Imaginary));
    }

    /// <summary>Values that only fall are a sum of exponentials on any axis, so they need more than a fit to be in time.</summary>
    private Reading InTime(Reading reading, ColumnShape g)
    {
        Abscissa times = reading.Abscissa;
        bool jump = g.HasUnitJump(times);
        reading = reading with
        {
            HasUnitJump = jump,
            IsConclusive = jump && g.Values.Length >= AxisColumn.FewestCounts,
            Sign = g.Values.Sum() > 0 ? 1 : -1,
        };
        bool axisKnown = (hints.Axis ?? hints.LikelyAxis) == Axis.ImaginaryTime || (times.ConfirmsBeta && times.Role == ColumnRole.Time);
        if (g.RisesAgain || hints.Expects(times.Role) || reading.Fit == Fit.Contradicts || (axisKnown && times.Role == ColumnRole.Time))
            return reading;

        bool fromZero = times.Points[0] == 0;
        bool powerLaw = g.EndsAsPower(-2.5, -0.6),
            edgeOfBand = jump && fromZero && g.Powers?.Later > -1.5;
        if ((g.EndsAsTail || (powerLaw && reading.Fit < Fit.Exact)) && !edgeOfBand && !axisKnown)
            return reading with { Fit = Fit.Contradicts };
        bool plainlyInTime = jump || (fromZero && times.Role == ColumnRole.Time && reading is { Fit: Fit.Exact, Sign: < 0 });

        // A susceptibility that is scaled to 1 at the zero frequency has nearly the same jump, once it has decayed.
        bool accident = Math.Abs(g.Values[^1]) < 0.05 * g.Largest && Math.Abs(Math.Abs(g.Values[0] + g.Values[^1]) - 1) > 1e-5;

        // Away from 0 the jump is only extrapolated, and so it is easily met too.
        bool conclusive = reading.IsConclusive && !accident && fromZero;
        return reading with { IsDoubtful = !plainlyInTime, IsConclusive = conclusive, IsEasilyMet = !conclusive };
    }
}
