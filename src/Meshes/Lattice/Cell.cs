namespace Gf.Typed;

/// <summary>A lattice vector R in whole multiples of the units. A tuple such as <c>(1, 0)</c> converts to it. The default is the origin.</summary>
/// <param name="A">The multiple of the first unit.</param>
/// <param name="B">Of the second.</param>
/// <param name="C">Of the third.</param>
public readonly record struct Cell(int A, int B = 0, int C = 0)
{
    /// <summary>Coordinate 0, 1 or 2.</summary>
    public int this[int axis] =>
        Require.Between(axis, 0, 2) == 0 ? A
        : axis == 1 ? B
        : C;

    /// <summary>A cell of a chain.</summary>
    public static implicit operator Cell(int a) => new(a);

    /// <summary>A cell of a plane.</summary>
    public static implicit operator Cell((int A, int B) cell) => new(cell.A, cell.B);

    /// <summary>A cell of space.</summary>
    public static implicit operator Cell((int A, int B, int C) cell) => new(cell.A, cell.B, cell.C);

    /// <summary>The sum.</summary>
    public static Cell operator +(Cell a, Cell b) => new(a.A + b.A, a.B + b.B, a.C + b.C);

    /// <summary>The difference.</summary>
    public static Cell operator -(Cell a, Cell b) => a + -b;

    /// <summary>The negative.</summary>
    public static Cell operator -(Cell a) => -1 * a;

    /// <summary>A multiple.</summary>
    public static Cell operator *(int factor, Cell a) => new(factor * a.A, factor * a.B, factor * a.C);

    /// <summary>The three coordinates.</summary>
    public override string ToString() => Invariant($"({A}, {B}, {C})");

    /// <summary>All cells between two corners inclusive, with the last coordinate fastest.</summary>
    internal static IEnumerable<Cell> Box(Cell low, Cell high) =>
        from a in Enumerable.Range(low.A, high.A - low.A + 1)
        from b in Enumerable.Range(low.B, high.B - low.B + 1)
        from c in Enumerable.Range(low.C, high.C - low.C + 1)
        select new Cell(a, b, c);

    internal static Cell Of(Func<int, int> coordinate) => new(coordinate(0), coordinate(1), coordinate(2));
}
