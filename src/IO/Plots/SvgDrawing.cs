using System.Globalization;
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
            Title = plot.Title,
            Subtitle = plot.Subtitle,
            TitleFontSize = 16,
            SubtitleFontSize = 12,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 14,
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(12, 10, 24, 10),
        };
        model.Axes.Add(Axis(AxisPosition.Bottom, plot.XLabel, padding: 0));
        model.Axes.Add(Axis(AxisPosition.Left, plot.YLabel, padding: 0.03));
        if (plot.Curves.Length > 1)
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
            OxyColor colour = Colours[index % Colours.Length];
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
                Title = curve.Label,
                Color = colour,
                StrokeThickness = 1.75,
                LineStyle = Dashes[Math.Min(repeats + index / Colours.Length, Dashes.Length - 1)],
                MinimumSegmentLength = 1,
            };
            line.Points.AddRange(curve.X.Zip(curve.Y, (x, y) => new DataPoint(x, y)));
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

    private static bool Coincide(Curve a, Curve b) =>
        a.Y.Length == b.Y.Length
        && a.Y.Zip(b.Y, (p, q) => Math.Abs(p - q)).DefaultIfEmpty().Max() <= 0.01 * a.Y.DefaultIfEmpty().Max(Math.Abs);

    private static LinearAxis Axis(AxisPosition position, string title, double padding) =>
        new()
        {
            Position = position,
            Title = title,
            TitleFontSize = 16,
            AxisTitleDistance = 12,
            MinimumPadding = padding,
            MaximumPadding = padding,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(232, 232, 232),
        };

    /// <summary>Only measures text. The viewer picks the font, so this leaves room for a wide one.</summary>
    private sealed class RoomyText()
        : SvgRenderContext(Stream.Null, 1, 1, false, new PdfRenderContext(1, 1, OxyColors.White), OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            string.IsNullOrEmpty(text) ? OxySize.Empty : new(0.62 * fontSize * text.Length, 1.2 * fontSize);
    }
}
