namespace Gf.Typed;

public sealed partial class Gf<TMesh>
{
    /// <summary>The sum of two functions of one mesh and shape.</summary>
    public static Gf<TMesh> operator +(Gf<TMesh> a, Gf<TMesh> b) => a.Plus(1, b);

    /// <summary>The difference of two functions of one mesh and shape.</summary>
    public static Gf<TMesh> operator -(Gf<TMesh> a, Gf<TMesh> b) => a.Plus(-1, b);

    /// <summary>The negative.</summary>
    public static Gf<TMesh> operator -(Gf<TMesh> g) => -1 * g;

    /// <summary>Adds a matrix at every point.</summary>
    public static Gf<TMesh> operator +(Gf<TMesh> g, Matrix m)
    {
        Agreement.OfShapes((g.Rows, g.Columns), (m.Rows, m.Columns));
        Complex[] values = [.. g.Data];
        for (int start = 0; start < values.Length; start += g.Area)
            Vectors.AddScaled<Complex>(1, m.Data, values.AsSpan(start, g.Area));
        return new(g.Mesh, g.Rows, g.Columns, values);
    }

    /// <summary>Adds a matrix at every point.</summary>
    public static Gf<TMesh> operator +(Matrix m, Gf<TMesh> g) => g + m;

    /// <summary>Subtracts a matrix at every point.</summary>
    public static Gf<TMesh> operator -(Gf<TMesh> g, Matrix m) => g + -m;

    /// <summary>Subtracts from a matrix at every point.</summary>
    public static Gf<TMesh> operator -(Matrix m, Gf<TMesh> g) => -g + m;

    /// <summary>Adds a multiple of the identity at every point.</summary>
    public static Gf<TMesh> operator +(Gf<TMesh> g, Complex z) => g + z * Matrix.Identity(g.SquareSize("Adding a number"));

    /// <summary>Adds a multiple of the identity at every point.</summary>
    public static Gf<TMesh> operator +(Complex z, Gf<TMesh> g) => g + z;

    /// <summary>Subtracts a multiple of the identity at every point.</summary>
    public static Gf<TMesh> operator -(Gf<TMesh> g, Complex z) => g + -z;

    /// <summary>Subtracts from a multiple of the identity at every point.</summary>
    public static Gf<TMesh> operator -(Complex z, Gf<TMesh> g) => -g + z;

    /// <summary>A multiple.</summary>
    public static Gf<TMesh> operator *(Complex z, Gf<TMesh> g)
    {
        var values = new Complex[g.Data.Length];
        Vectors.AddScaled<Complex>(z, g.Data, values);
        return new(g.Mesh, g.Rows, g.Columns, values);
    }

    /// <summary>A multiple.</summary>
    public static Gf<TMesh> operator *(Gf<TMesh> g, Complex z) => z * g;

    /// <summary>A multiple.</summary>
    public static Gf<TMesh> operator /(Gf<TMesh> g, Complex z) => 1 / z * g;

    /// <summary>Multiplies by a matrix from the left at every point.</summary>
    public static Gf<TMesh> operator *(Matrix m, Gf<TMesh> g) =>
        Products.On(g.Mesh, (m.Data, m.Rows, m.Columns), (g.Data, g.Rows, g.Columns));

    /// <summary>Multiplies by a matrix from the right at every point.</summary>
    public static Gf<TMesh> operator *(Gf<TMesh> g, Matrix m) =>
        Products.On(g.Mesh, (g.Data, g.Rows, g.Columns), (m.Data, m.Rows, m.Columns));

    /// <summary>U^H G U: the function in the orbitals that are the columns of U. Fewer columns project.</summary>
    public Gf<TMesh> InBasis(Matrix u) => u.Adjoint() * this * u;

    /// <summary>The conjugate transpose at every point.</summary>
    public Gf<TMesh> Adjoint() => Pick(Columns, Rows, TransposedOffsets(), conjugate: true);

    /// <summary>The transpose at every point.</summary>
    public Gf<TMesh> Transpose() => Pick(Columns, Rows, TransposedOffsets());

    /// <summary>The complex conjugate of every element.</summary>
    public Gf<TMesh> Conjugate() => Pick(Rows, Columns, [.. Enumerable.Range(0, Area)], conjugate: true);

    /// <summary>The trace at every point, as a scalar function.</summary>
    public Gf<TMesh> Trace() =>
        Enumerable.Range(0, SquareSize("The trace")).Select(i => Element(i, i)).Aggregate((sum, element) => sum + element);

    /// <summary>The function with its off-diagonal elements set to zero.</summary>
    public Gf<TMesh> Diagonal()
    {
        int size = SquareSize("The diagonal");
        var values = new Complex[Data.Length];
        for (int start = 0; start < values.Length; start += Area)
            for (int i = start; i < start + Area; i += size + 1)
                values[i] = Data[i];
        return new(Mesh, size, size, values, knownFinite: true);
    }

    private int[] TransposedOffsets() => [.. Enumerable.Range(0, Area).Select(i => Offset(i % Rows, i / Rows))];

    private Gf<TMesh> Plus(double factor, Gf<TMesh> other)
    {
        Agreement.Of(this, other);
        Complex[] values = [.. Data];
        Vectors.AddScaled<Complex>(factor, other.Data, values);
        return new(Mesh, Rows, Columns, values);
    }
}
