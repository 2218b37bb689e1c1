namespace Gf.Typed;

/// <summary>
/// A function with four orbital indices. It is held as the matrix function <see cref="Pairs"/>, with the row ab and the column
/// cd, so every transform applies to it through <see cref="Map"/>. Functions are equal when shapes and pairs are.
/// </summary>
/// <typeparam name="TMesh">The mesh.</typeparam>
public sealed record TwoParticle<TMesh>
    where TMesh : IMesh
{
    internal TwoParticle(Gf<TMesh> pairs, (int A, int B, int C, int D) shape)
    {
        Require.Between(Math.Min(Math.Min(shape.A, shape.B), Math.Min(shape.C, shape.D)), 1, int.MaxValue, "The range of an index");
        Agreement.OfShapes((pairs.Rows, pairs.Columns), (shape.A * shape.B, shape.C * shape.D));
        (Pairs, Shape) = (pairs, shape);
    }

    /// <summary>The matrix function with the row a Shape.B + b and the column c Shape.D + d.</summary>
    public Gf<TMesh> Pairs { get; }

    /// <summary>The range of each index.</summary>
    public (int A, int B, int C, int D) Shape { get; }

    /// <summary>The mesh.</summary>
    public TMesh Mesh => Pairs.Mesh;

    /// <summary>One element at a position of the mesh.</summary>
    public Complex this[int position, int a, int b, int c, int d] => Pairs[position, Row(a, b), Column(c, d)];

    /// <summary>The sum.</summary>
    public static TwoParticle<TMesh> operator +(TwoParticle<TMesh> x, TwoParticle<TMesh> y) =>
        x.Shape == y.Shape ? new(x.Pairs + y.Pairs, x.Shape) : throw new ArgumentException($"The shapes differ: {x.Shape} and {y.Shape}.");

    /// <summary>The difference.</summary>
    public static TwoParticle<TMesh> operator -(TwoParticle<TMesh> x, TwoParticle<TMesh> y) => x + -1 * y;

    /// <summary>A multiple.</summary>
    public static TwoParticle<TMesh> operator *(Complex z, TwoParticle<TMesh> x) => new(z * x.Pairs, x.Shape);

    /// <summary>One element as a scalar function.</summary>
    public Gf<TMesh> Element(int a, int b, int c, int d) => Pairs.Element(Row(a, b), Column(c, d));

    /// <summary>Applies a transform or matrix algebra to the pairs, as in <c>chi.Map(x => x.ToMatsubara())</c>.</summary>
    public TwoParticle<TOther> Map<TOther>(Func<Gf<TMesh>, Gf<TOther>> change)
        where TOther : IMesh => new(change(Pairs), Shape);

    /// <summary>The function with its indices in another order, as for another channel: <c>"adcb"</c> gives X'_adcb = X_abcd.</summary>
    public TwoParticle<TMesh> Reordered(string order)
    {
        if (string.Concat(order.Order()) != "abcd")
            throw new ArgumentException($"The order must hold each of a, b, c and d once, and is '{order}'.", nameof(order));
        int[] ranges = [Shape.A, Shape.B, Shape.C, Shape.D],
            steps = [Shape.B * Pairs.Columns, Pairs.Columns, Shape.D, 1],
            offsets = [0];
        foreach (char index in order)
            offsets = [.. from start in offsets from i in Enumerable.Range(0, ranges[index - 'a']) select start + i * steps[index - 'a']];
        int[] n = [.. order.Select(index => ranges[index - 'a'])];
        return new(Pairs.Pick(n[0] * n[1], n[2] * n[3], offsets), (n[0], n[1], n[2], n[3]));
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Shape.A}x{Shape.B}x{Shape.C}x{Shape.D} function on {Mesh}";

    private int Row(int a, int b) => Require.Between(a, 0, Shape.A - 1) * Shape.B + Require.Between(b, 0, Shape.B - 1);

    private int Column(int c, int d) => Require.Between(c, 0, Shape.C - 1) * Shape.D + Require.Between(d, 0, Shape.D - 1);
}
