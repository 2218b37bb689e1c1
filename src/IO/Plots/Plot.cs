using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>One line of a plot.</summary>
/// <param name="Label">Its name in the legend.</param>
/// <param name="X">The abscissae.</param>
/// <param name="Y">As many ordinates.</param>
/// <param name="Errors">The half width of a band around each, or null.</param>
public sealed record Curve(string Label, ImmutableArray<double> X, ImmutableArray<double> Y, ImmutableArray<double>? Errors = null);

/// <summary>A line plot with labelled axes and error bands. Change it with <c>with</c>.</summary>
/// <param name="XLabel">The label of the horizontal axis.</param>
/// <param name="YLabel">The label of the vertical axis.</param>
/// <param name="Curves">The lines. With more than one there is a legend.</param>
public sealed record Plot(string XLabel, string YLabel, ImmutableArray<Curve> Curves)
{
    /// <summary>A line above the plot.</summary>
    public string? Title { get; init; }

    /// <summary>A smaller line below the title.</summary>
    public string? Subtitle { get; init; }

    /// <summary>The diagonal of a spectrum.</summary>
    public static Plot Of(Spectrum spectrum) => new("ω", "A(ω)", [.. Diagonal(spectrum.Values, spectrum.Errors, null, spectrum: true)]);

    /// <summary>The diagonals of the spectra of all blocks.</summary>
    public static Plot Of(Blocks<Spectrum> spectra) =>
        new("ω", "A(ω)", [.. spectra.SelectMany(block => Diagonal(block.Value.Values, block.Value.Errors, block.Name, spectrum: true))]);

    /// <summary>The real and imaginary parts of the diagonal of a function.</summary>
    public static Plot Of(IGf function) => Of([new StoredFunction(function)]);

    /// <summary>The real and imaginary parts of the diagonals of functions on one kind of axis.</summary>
    public static Plot Of(IReadOnlyList<StoredFunction> functions)
    {
        (string x, string argument) = MeshInfo.Of(functions[0].Function.Mesh).Kind switch
        {
            MeshInfo.MatsubaraKind => ("ωₙ", "iωₙ"),
            MeshInfo.ImaginaryTimeKind => ("τ", "τ"),
            MeshInfo.RealTimeKind => ("t", "t"),
            _ => ("ω", "ω"),
        };
        return new(
            x,
            $"{functions[0].Path.Split('/')[^1]}({argument})",
            [.. functions.SelectMany(stored => Diagonal(stored.Function, stored.Errors, stored.Block, spectrum: false))]
        );
    }

    /// <summary>The plot as an SVG document.</summary>
    public string ToSvg() => SvgDrawing.Of(this);

    /// <summary>Writes the SVG document to a temporary file and renames it.</summary>
    public Fin<Unit> Save(string file) =>
        FileProblem.Catch(
            file,
            Cause.Unwritable,
            () =>
            {
                if (!file.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
                    throw new FileProblem("a plot is written as SVG, so its name must end in .svg.");
                AtomicFile.Write(file, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(ToSvg())));
                return Unit.Default;
            }
        );

    private static IEnumerable<Curve> Diagonal(IGf function, IGf? errors, string? block, bool spectrum)
    {
        ImmutableArray<double> x = (
            function.Mesh as IAxis ?? throw new ArgumentException($"{function.Mesh} is not a line.", nameof(function))
        ).Points();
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

            bool real = spectrum || Part(function, z => z.Imaginary).Max(Math.Abs) <= 1e-10 * Part(function, z => z.Real).Max(Math.Abs);
            yield return Line(real ? "" : "Re", z => z.Real);
            if (!real)
                yield return Line("Im", z => z.Imaginary);
        }
    }
}
