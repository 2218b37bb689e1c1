using Factor = (System.Numerics.Complex[] Data, int Rows, int Columns);

namespace Gf.Typed;

/// <summary>Matrix products and inverses point by point, in frequency and in real time.</summary>
public static class Products
{
    extension<TMesh>(Gf<TMesh> g)
        where TMesh : IFrequencyMesh
    {
        /// <summary>The matrix product at every frequency.</summary>
        public static Gf<TMesh> operator *(Gf<TMesh> a, Gf<TMesh> b) => Pointwise(a, b);

        /// <summary>The matrix inverse at every frequency.</summary>
        /// <exception cref="ArithmeticException">The matrix is singular at some frequency; the message names it.</exception>
        public Gf<TMesh> Inverse() => Inverted(g);
    }

    extension(Gf<RealTime>)
    {
        /// <summary>The matrix product at every time.</summary>
        public static Gf<RealTime> operator *(Gf<RealTime> a, Gf<RealTime> b) => Pointwise(a, b);
    }

    internal static Gf<TMesh> On<TMesh>(TMesh mesh, Factor a, Factor b)
        where TMesh : IMesh
    {
        Agreement.OfFactors((a.Rows, a.Columns), (b.Rows, b.Columns));
        return new(mesh, a.Rows, b.Columns, SmallMatrices.Multiply(a.Data, b.Data, a.Rows, a.Columns, b.Columns));
    }

    internal static Gf<TMesh> On<TMesh>(TMesh mesh, IGf a, IGf b)
        where TMesh : IMesh => On(mesh, (a.Table.Data, a.Rows, a.Columns), (b.Table.Data, b.Rows, b.Columns));

    internal static Gf<TMesh> Inverted<TMesh>(Gf<TMesh> g)
        where TMesh : IMesh
    {
        var values = new Complex[g.Data.Length];
        int singular = SmallMatrices.Invert(g.Data, g.SquareSize("The inverse"), values);
        return singular < 0
            ? new(g.Mesh, g.Rows, g.Columns, values, knownFinite: true)
            : throw new ArithmeticException($"The function is singular at {g.Place(singular)}.");
    }

    internal static Gf<TMesh> Pointwise<TMesh>(Gf<TMesh> a, Gf<TMesh> b)
        where TMesh : IMesh
    {
        Agreement.OfMeshes(a.Mesh, b.Mesh);
        return On(a.Mesh, a, b);
    }
}
