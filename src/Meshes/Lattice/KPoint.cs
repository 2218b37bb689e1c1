namespace Gf.Typed;

/// <summary>
/// A wave vector in fractions of the reciprocal vectors, so that the phase of a cell is exp(2 pi i k . R). A tuple such as
/// <c>(0.5, 0)</c> converts to it, and <c>lattice.Fractional</c> converts a Cartesian one. The default is the zone centre.
/// </summary>
/// <param name="A">The fraction of the first reciprocal vector.</param>
/// <param name="B">Of the second.</param>
/// <param name="C">Of the third.</param>
public readonly record struct KPoint(double A, double B = 0, double C = 0)
{
    /// <summary>Coordinate 0, 1 or 2.</summary>
    public double this[int axis] =>
        Require.Between(axis, 0, 2) == 0 ? A
        : axis == 1 ? B
        : C;

    /// <summary>A point of a chain.</summary>
    public static implicit operator KPoint(double a) => new(a);

    /// <summary>A point of a plane.</summary>
    public static implicit operator KPoint((double A, double B) k) => new(k.A, k.B);

    /// <summary>A point of space.</summary>
    public static implicit operator KPoint((double A, double B, double C) k) => new(k.A, k.B, k.C);

    /// <summary>The sum.</summary>
    public static KPoint operator +(KPoint a, KPoint b) => new(a.A + b.A, a.B + b.B, a.C + b.C);

    /// <summary>The difference.</summary>
    public static KPoint operator -(KPoint a, KPoint b) => a + -b;

    /// <summary>The negative.</summary>
    public static KPoint operator -(KPoint a) => -1 * a;

    /// <summary>A multiple.</summary>
    public static KPoint operator *(double factor, KPoint a) => new(factor * a.A, factor * a.B, factor * a.C);

    /// <summary>exp(2 pi i k . R).</summary>
    public Complex Phase(Cell cell) => Elementary.Turn(2 * (A * cell.A + B * cell.B + C * cell.C));

    /// <summary>The three coordinates.</summary>
    public override string ToString() => Invariant($"({A:G6}, {B:G6}, {C:G6})");

    internal static KPoint Of(Func<int, double> coordinate) => new(coordinate(0), coordinate(1), coordinate(2));
}
