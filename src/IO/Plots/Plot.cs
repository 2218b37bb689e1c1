using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>One line of a plot.</summary>
/// <param name="Label">Its name in the legend.</param>
/// <param name="X">The abscissae.</param>
/// <param name="Y">As many ordinates.</param>
/// <param name="Errors">The half width of a band around each, or null.</param>
public sealed record Curve(string Label, ImmutableArray<double> X, ImmutableArray<double> Y, ImmutableArray<double>? Errors = null);

/// <summary>Values that are drawn as colours behind the lines of a plot.</summary>
/// <param name="Label">The label of the colour scale.</param>
/// <param name="X">At least two rising abscissae.</param>
/// <param name="Y">At least two rising ordinates.</param>
/// <param name="Values">For each abscissa, a value at each ordinate.</param>
public sealed record Shading(string Label, ImmutableArray<double> X, ImmutableArray<double> Y, ImmutableArray<double> Values);

/// <summary>A line plot with labelled axes and error bands. Change it with <c>with</c>.</summary>
/// <param name="XLabel">The label of the horizontal axis.</param>
/// <param name="YLabel">The label of the vertical axis.</param>
/// <param name="Curves">The lines. With more than one label there is a legend.</param>
public sealed record Plot(string XLabel, string YLabel, ImmutableArray<Curve> Curves)
{
    /// <summary>A line above the plot.</summary>
    public string? Title { get; init; }

    /// <summary>A smaller line below the title.</summary>
    public string? Subtitle { get; init; }

    /// <summary>Whether the vertical axis is logarithmic. Values that are not positive are then left out.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>The ends of the vertical axis; by default it holds all values.</summary>
    public (double Min, double Max)? YRange { get; init; }

    /// <summary>Named places on the horizontal axis, which replace its numbers.</summary>
    public ImmutableArray<(double X, string Label)> Ticks { get; init; } = [];

    /// <summary>Colours behind the lines. They set the range of the axes.</summary>
    public Shading? Shading { get; init; }

    /// <summary>A(k, w) along a path, in colours.</summary>
    public static Plot Of(Electronic.BandSpectrum<KPath> spectrum) =>
        new("", "ω − μ", [])
        {
            Ticks = TicksOf(spectrum.Values.Mesh.First),
            Shading = new(
                "A(k, ω)",
                spectrum.Values.Mesh.First.Points(),
                spectrum.Values.Mesh.Second.Points(),
                [.. spectrum.Values.Data.Select(a => a.Real)]
            ),
        };

    /// <summary>The bands along a path.</summary>
    public static Plot Of(Bands<KPath> bands) =>
        new("", "ε(k)", [.. Enumerable.Range(0, bands.Count).Select(band => new Curve("", bands.Mesh.Points(), bands.Band(band)))])
        {
            Ticks = TicksOf(bands.Mesh),
        };

    /// <summary>The diagonal of a spectrum.</summary>
    public static Plot Of(Spectrum spectrum) => new("ω", "A(ω)", [.. Diagonal(spectrum.Values, spectrum.Errors, null, spectrum: true)]);

    /// <summary>The diagonals of the spectra of all blocks.</summary>
    public static Plot Of(Blocks<Spectrum> spectra) =>
        new("ω", "A(ω)", [.. spectra.SelectMany(block => Diagonal(block.Value.Values, block.Value.Errors, block.Name, spectrum: true))]);

    /// <summary>The real and imaginary parts of the diagonal of a function; of coefficients, the modulus.</summary>
    public static Plot Of(IGf function) => Of([new StoredFunction(function)]);

    /// <summary>The real and imaginary parts of the diagonals of functions on one kind of axis.</summary>
    public static Plot Of(IReadOnlyList<StoredFunction> functions)
    {
        IMesh mesh = functions[0].Function.Mesh;
        (string x, string argument) = mesh switch
        {
            IBasis => ("l", "l"),
            IThermalMesh => mesh is IFrequencyMesh ? ("ωₙ", "iωₙ") : ("τ", "τ"),
            KPath => ("", "k"),
            RealTime => ("t", "t"),
            _ => ("ω", "ω"),
        };
        string y = $"{functions[0].Path.Split('/')[^1]}({argument})";
        return new(
            x,
            mesh is IBasis ? $"|{y}|" : y,
            [.. functions.SelectMany(stored => Diagonal(stored.Function, stored.Errors, stored.Block, spectrum: false))]
        )
        {
            Logarithmic = mesh is IBasis,
            Ticks = mesh is KPath path ? TicksOf(path) : [],
        };
    }

    /// <summary>The plot as an SVG document.</summary>
    public string ToSvg() => SvgDrawing.Of(this);

    /// <summary>Writes the SVG document to a temporary file and renames it.</summary>
    public Fin<Unit> Save(string file) => FileProblem.Writing(file, () =>
        {
            if (!file.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
                throw new FileProblem("a plot is written as SVG, so its name must end in .svg.");
            AtomicFile.Write(file, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(ToSvg())));
            return Unit.Default;
        });

    private static ImmutableArray<(double, string)> TicksOf(KPath path) =>
        [.. path.Corners.Select(corner => (path[corner.Position], corner.Label))];

    private static IEnumerable<Curve> Diagonal(IGf function, IGf? errors, string? block, bool spectrum)
    {
        ImmutableArray<double> x = function.Mesh is IAxis or IBasis
            ? [.. Enumerable.Range(0, function.Mesh.Size).Select(i => BasisHeader.FirstColumn(function.Mesh, i))]
            : throw new ArgumentException($"Only a function of one variable can be drawn, and this is on {function.Mesh}.");
        int orbitals = Math.Min(function.Rows, function.Columns);
        for (int a = 0; a < orbitals; a++)
        {
            ImmutableArray<double> Part(IGf f, Func<Complex, double> part) =>
                [.. x.Select((_, i) => part(f.Values[(i * f.Rows + a) * f.Columns + a]))];
            Curve Line(string name, Func<Complex, double> part) =>
                new(
                    $"{name} {block} {(orbitals > 1 ? $"({a},{a})" : "")}".Trim(),
                    x,
                    Part(function, part),
                    errors is null ? null : Part(errors, part)
                );

            if (function.Mesh is IBasis)
            {
                yield return Line("", z => z.Magnitude) with
                {
                    Errors = null,
                };
                continue;
            }
            bool real = spectrum || Part(function, z => z.Imaginary).Max(Math.Abs) <= 1e-10 * Part(function, z => z.Real).Max(Math.Abs);
            yield return Line(real ? "" : "Re", z => z.Real);
            if (!real)
                yield return Line("Im", z => z.Imaginary);
        }
    }
}
