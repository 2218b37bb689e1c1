using System.Globalization;
using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Gf.Typed.IO;

/// <summary>Draws a plot with OxyPlot.</summary>
internal static class SvgDrawing
{
    /// <summary>The palette of Okabe and Ito, which stays distinct with colour blindness.</summary>
    private static readonly OxyColor[] Colours =
    [
        .. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000" }.Select(OxyColor.Parse),
    ];

    /// <summary>Spin partners often coincide. Dashes let the lower one show.</summary>
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot];

    public static string Of(Plot plot)
    {
        var model = new PlotModel
        {
            Title = Plain(plot.Title),
            Subtitle = Plain(plot.Subtitle),
            TitleFontSize = 16,
            SubtitleFontSize = 12,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 14,
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(12, 10, 24, 10),
        };
        model.Axes.Add(
            Styled(plot.Ticks.IsEmpty ? new LinearAxis() : new NamedPlaces(plot.Ticks), AxisPosition.Bottom, plot.XLabel, padding: 0)
        );
        model.Axes.Add(
            Styled(
                plot.Logarithmic ? new LogarithmicAxis { StringFormat = "0e0", MinorTickSize = 0 } : new LinearAxis(),
                AxisPosition.Left,
                plot.YLabel,
                padding: 0.03
            )
        );
        if (plot.YRange is var (lowest, highest))
            (model.Axes[1].Minimum, model.Axes[1].Maximum) =
                lowest < highest ? (lowest, highest) : throw new ArgumentException("The vertical range must rise.", nameof(plot));
        if (plot.Shading is { } shading)
            Shade(model, shading);
        bool labelled = plot.Curves.Any(curve => curve.Label != "");
        if (plot.Curves.Length > 1 && labelled)
            model.Legends.Add(
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.RightTop,
                    LegendSymbolLength = 28,
                }
            );

        foreach ((int index, Curve curve) in plot.Curves.Index())
        {
            if (curve.Y.Length != curve.X.Length || (curve.Errors?.Length ?? curve.X.Length) != curve.X.Length)
                throw new ArgumentException($"The lists of the curve '{curve.Label}' differ in length.", nameof(plot));
            OxyColor colour = Colours[labelled ? index % Colours.Length : 0];
            if (curve.Errors is { } errors)
            {
                var band = new AreaSeries
                {
                    Fill = OxyColor.FromAColor(40, colour),
                    Color = OxyColors.Transparent,
                    Color2 = OxyColors.Transparent,
                };
                double floor = curve.Y.All(y => y >= 0) ? 0 : double.NegativeInfinity;
                band.Points.AddRange(curve.X.Select((x, i) => new DataPoint(x, curve.Y[i] + errors[i])));
                band.Points2.AddRange(curve.X.Select((x, i) => new DataPoint(x, Math.Max(floor, curve.Y[i] - errors[i]))));
                model.Series.Insert(0, band);
            }

            int repeats = plot.Curves.Take(index).Count(earlier => Coincide(earlier, curve));
            var line = new LineSeries
            {
                Title = Plain(curve.Label),
                Color = colour,
                StrokeThickness = plot.Shading is null ? 1.75 : 0.75,
                LineStyle = Dashes[labelled ? Math.Min(repeats + index / Colours.Length, Dashes.Length - 1) : 0],
                MarkerType = plot.Logarithmic ? MarkerType.Circle : MarkerType.None,
                MarkerFill = colour,
                MarkerSize = 2.5,
                MinimumSegmentLength = 1,
            };
            line.Points.AddRange(curve.X.Zip(curve.Y, (x, y) => new DataPoint(x, y)).Where(point => !plot.Logarithmic || point.Y > 0));
            model.Series.Add(line);
        }

        // The workaround places text by coordinates, since many viewers ignore SVG's baseline attribute.
        return new SvgExporter
        {
            Width = 820,
            Height = 500,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new RoomyText(),
        }.ExportToString(model);
    }

    /// <summary>Names come from files. XML cannot hold control characters, and OxyPlot takes _{ and ^{ for markup.</summary>
    private static string Plain(string? text) =>
        string.Concat(
                (text ?? "")
                    .EnumerateRunes()
                    .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune)
            )
            .Replace("_{", "_\u200B{", StringComparison.Ordinal)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal);

    /// <summary>The image needs even steps, so each pixel takes the nearest point.</summary>
    private static void Shade(PlotModel model, Shading shading)
    {
        (ImmutableArray<double> x, ImmutableArray<double> y) = (shading.X, shading.Y);
        if (Math.Min(x.Length, y.Length) < 2 || shading.Values.Length != (long)x.Length * y.Length)
            throw new ArgumentException("A shading needs two points along each axis, and a value for every pair.", nameof(shading));
        static int[] Nearest(ImmutableArray<double> points, int pixels) =>
            [
                .. Enumerable
                    .Range(0, pixels)
                    .Select(i => double.Lerp(points[0], points[^1], i / (pixels - 1.0)))
                    .Select(at => points.Index().MinBy(point => Math.Abs(point.Item - at)).Index),
            ];
        (int[] columns, int[] rows) = (Nearest(x, Math.Min(2 * x.Length - 1, 600)), Nearest(y, Math.Min(y.Length, 600)));
        double[,] data = new double[columns.Length, rows.Length];
        for (int i = 0; i < columns.Length; i++)
            for (int j = 0; j < rows.Length; j++)
                data[i, j] = shading.Values[columns[i] * y.Length + rows[j]];

        (model.Axes[0].Minimum, model.Axes[0].Maximum, model.Axes[1].Minimum, model.Axes[1].Maximum) = (x[0], x[^1], y[0], y[^1]);
        model.Axes[0].Layer = model.Axes[1].Layer = AxisLayer.AboveSeries;
        (model.Axes[0].MajorGridlineColor, model.Axes[1].MajorGridlineStyle) = (OxyColor.FromArgb(40, 0, 0, 0), LineStyle.None);
        model.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = Plain(shading.Label),
                TitleFontSize = 16,
                Minimum = Math.Min(0, shading.Values.Min()),
                Palette = OxyPalette.Interpolate(128, OxyColors.White, Colours[4], Colours[1], OxyColor.Parse("#400000")),
            }
        );
        model.Series.Add(
            new HeatMapSeries
            {
                X0 = x[0],
                X1 = x[^1],
                Y0 = y[0],
                Y1 = y[^1],
                Data = data,
                Interpolate = true,
            }
        );
    }

    private static bool Coincide(Curve a, Curve b) =>
        a.Y.Length == b.Y.Length
        && a.Y.Zip(b.Y, (p, q) => Math.Abs(p - q)).DefaultIfEmpty().Max() <= 0.01 * a.Y.DefaultIfEmpty().Max(Math.Abs);

    private static OxyPlot.Axes.Axis Styled(OxyPlot.Axes.Axis axis, AxisPosition position, string title, double padding)
    {
        (axis.Position, axis.Title, axis.TitleFontSize, axis.AxisTitleDistance) = (position, Plain(title), 16, 12);
        (axis.MinimumPadding, axis.MaximumPadding) = (padding, padding);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(232, 232, 232));
        return axis;
    }

    private sealed class NamedPlaces(ImmutableArray<(double X, string Label)> places) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        ) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (
                [.. places.Select(place => place.X)],
                [.. places.Select(place => place.X)],
                []
            );

        protected override string FormatValueOverride(double x) => Plain(places.MinBy(place => Math.Abs(place.X - x)).Label);
    }

    /// <summary>Only measures text. The viewer picks the font, so this leaves room for a wide one.</summary>
    private sealed class RoomyText()
        : SvgRenderContext(Stream.Null, 1, 1, false, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            string.IsNullOrEmpty(text) ? OxySize.Empty : new(fontSize * text.Sum(c => char.IsUpper(c) || c == '@' ? 0.8 : 0.62), 1.2 * fontSize);
    }
}
