namespace Gf.Typed.Laws;

/// <summary>How far one case is from obeying a law. A plain number converts to it.</summary>
/// <param name="Size">The violation, relative to the natural size of the quantity. NaN counts as infinite.</param>
/// <param name="Detail">What was compared, and where.</param>
public readonly record struct Deviation(double Size, string Detail = "")
{
    /// <summary>A deviation without a detail.</summary>
    public static implicit operator Deviation(double size) => new(size);

    /// <summary>The largest difference of two matrices, relative to a scale; by default the larger of them.</summary>
    public static Deviation Between(Matrix found, Matrix expected, string what, double? scale = null) =>
        (found.Rows, found.Columns) != (expected.Rows, expected.Columns)
            ? new(double.PositiveInfinity, $"{what} is {found.Rows}x{found.Columns}, and should be {expected.Rows}x{expected.Columns}")
            : new(
                Relative((found - expected).MaxNorm(), scale ?? Math.Max(found.MaxNorm(), expected.MaxNorm())),
                $"{what} is {Text.Of(found)}, and should be {Text.Of(expected)}"
            );

    /// <summary>The same for two functions, position by position.</summary>
    public static Deviation Between(IGf found, IGf expected, string what)
    {
        if ((found.Mesh.Size, found.Rows, found.Columns) != (expected.Mesh.Size, expected.Rows, expected.Columns))
            return new(double.PositiveInfinity, $"{what} is a {found}, and should be a {expected}");
        (Gf<IMesh> a, Gf<IMesh> b) = (Functions.Plain(found), Functions.Plain(expected));
        int worst = Enumerable.Range(0, a.Values.Length).MaxBy(i => (a.Values[i] - b.Values[i]).Magnitude) / (a.Rows * a.Columns);
        return Between(a[worst], b[worst], $"{what} at {Functions.Place(a.Mesh, worst)}", Math.Max(a.MaxNorm(), b.MaxNorm()));
    }

    internal static double Relative(double size, double scale) => size <= 0 ? 0 : size / scale;

    internal static Deviation Worst(params IEnumerable<Deviation> all) =>
        all.MaxBy(deviation => double.IsNaN(deviation.Size) ? double.PositiveInfinity : deviation.Size);
}
