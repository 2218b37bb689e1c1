namespace Gf.Typed.IO;

/// <summary>What the signs of the values say to a reading on the real axis: a spectrum is not negative, and Im G is not positive.</summary>
internal static class RealAxisRules
{
    /// <summary>The share of its largest value by which a continued function may have the wrong sign.</summary>
    private const double Overshoot = 0.05;

    /// <summary>Beside a spectrum, a column with less than this share of its area is its error bar.</summary>
    private const double SmallArea = 0.2;

    /// <summary>
    /// Beside a spectrum, a column with more than this share of its area is another spectrum. In between it can be either.
    /// </summary>
    public const double LargeArea = 0.5;

    public static Reading Tested(Reading reading, TableCurves curves)
    {
        ValueLayout layout = reading.Layout;
        Fit least = layout.IsStated || layout.IsUsual ? Fit.Resembles : Fit.Contradicts;
        if (reading.Axis == Axis.RealTime)
            return reading with { Fit = layout.IsStated || (layout.IsUsual && !(layout.IsRealOnly && layout.Errors.Any())) ? least : 0 };

        bool Avoids(int column, int sign) =>
            curves.Values(column) is var values && values.Max(value => sign * value) <= Overshoot * values.Max(Math.Abs);
        FunctionColumns first = layout.Functions[0];
        if (layout.IsRealOnly)
        {
            bool spectra = layout.Functions.All(f => Avoids(f.Leading, -1)) && !layout.Functions.Take(2).Any(f => curves.IsZero(f.Leading));
            return WithErrorsOfSpectrum(reading with { Fit = spectra ? Fit.Exact : least, IsEasilyMet = true }, curves);
        }

        if (reading.Abscissa.Points[0] < 0 && curves.IsMirrored(first, reading.Abscissa.Points))
        {
            // Only the response of a boson has the symmetry of a Matsubara function, and its Im falls faster than 1 / w.
            ColumnShape imaginary = curves.Shape(first.Imaginary, reading.Abscissa)!;
            bool shows = imaginary.HasSignal && imaginary.Largest > 1e-6 * curves.Values(first.Leading).Max(Math.Abs);
            bool response = shows && (imaginary.Powers is { Later: < -1.5 } || (imaginary.Powers is null && imaginary.HasSunk));

            // A constant is a static self-energy on either axis.
            response |= curves.IsConstant(first.Leading);
            return reading with { Fit = response || least == Fit.Contradicts ? least : Fit.Possible };
        }
        if (!layout.IsStated && first.Errors.Any(error => IsSpectrumOf(error, first.Imaginary!.Value, curves)))
            return reading;
        bool retarded =
            Avoids(first.Imaginary!.Value, 1)
            && (layout.IsUsual || layout.IsStated || layout.Functions.All(f => Avoids(f.Imaginary!.Value, 1)));
        return reading with { Fit = retarded && !curves.IsZero(first.Imaginary.Value) ? Fit.Exact : least };
    }

    private static Reading WithErrorsOfSpectrum(Reading reading, TableCurves curves)
    {
        FunctionColumns first = reading.Layout.Functions[0];
        if (first.RealError is not { } error || reading.Layout.IsStated || curves.IsConstant(error))
            return reading;
        double area = curves.Area(error) / curves.Area(first.Leading);

        // A column with a name of its own, such as that of an orbital, is no error bar however small it is.
        bool another = area > LargeArea || reading.Fit < Fit.Exact || curves.HasNameOfItsOwn(error);
        return reading with { Fit = another ? Fit.Contradicts : reading.Fit, HasEvidentErrors = !another && area < SmallArea };
    }

    /// <summary>Programs like to print -Im G / pi after G, where an error bar would stand.</summary>
    private static bool IsSpectrumOf(int column, int imaginary, TableCurves curves)
    {
        double[] spectrum = curves.Values(column),
            parts = curves.Values(imaginary);
        double miss = spectrum.Zip(parts, (a, im) => Math.Abs(Math.Abs(a) - Math.Abs(im) / Math.PI)).Sum();
        return miss < 0.01 * spectrum.Sum(Math.Abs);
    }
}
