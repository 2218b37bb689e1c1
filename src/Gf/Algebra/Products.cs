using Factor = (System.Numerics.Complex[] Data, int Rows, int Columns);

namespace Gf.Typed;

/// <summary>Matrix products and inverses point by point, on the meshes where they mean something.</summary>
public static class Products
{
    extension<TMesh>(Gf<TMesh> g)
        where TMesh : IFrequencyMesh
    {
        /// <summary>The matrix product at every frequency.</summary>
        public static Gf<TMesh> operator *(Gf<TMesh> a, Gf<TMesh> b) => Pointwise(a, b);

        /// <summary>The matrix inverse at every frequency.</summary>
        /// <exception cref="ArithmeticException">The matrix is singular at some frequency; the message names it.</exception>
        public Gf<TMesh> Inverse()
        {
            var values = new Complex[g.Data.Length];
            int singular = SmallMatrices.Invert(g.Data, g.SquareSize("The inverse"), values);
            return singular < 0
                ? new(g.Mesh, g.Rows, g.Columns, values, knownFinite: true)
                : throw new ArithmeticException($"The function is singular at {g.Place(singular)}.");
        }
    }

    extension(Gf<RealTime>)
    {
        /// <summary>The matrix product at every time.</summary>
        public static Gf<RealTime> operator *(Gf<RealTime> a, Gf<RealTime> b) => Pointwise(a, b);
    }

    extension(Gf<ImaginaryTime<Fermion>>)
    {
        /// <summary>The matrix product at every time: two fermions make a boson.</summary>
        public static Gf<ImaginaryTime<Boson>> operator *(Gf<ImaginaryTime<Fermion>> a, Gf<ImaginaryTime<Fermion>> b) =>
            InTime<Fermion, Fermion, Boson>(a, b);

        /// <summary>The matrix product at every time: a fermion and a boson make a fermion.</summary>
        public static Gf<ImaginaryTime<Fermion>> operator *(Gf<ImaginaryTime<Fermion>> a, Gf<ImaginaryTime<Boson>> b) =>
            InTime<Fermion, Boson, Fermion>(a, b);
    }

    extension(Gf<ImaginaryTime<Boson>>)
    {
        /// <summary>The matrix product at every time: a boson and a fermion make a fermion.</summary>
        public static Gf<ImaginaryTime<Fermion>> operator *(Gf<ImaginaryTime<Boson>> a, Gf<ImaginaryTime<Fermion>> b) =>
            InTime<Boson, Fermion, Fermion>(a, b);

        /// <summary>The matrix product at every time: two bosons make a boson.</summary>
        public static Gf<ImaginaryTime<Boson>> operator *(Gf<ImaginaryTime<Boson>> a, Gf<ImaginaryTime<Boson>> b) =>
            InTime<Boson, Boson, Boson>(a, b);
    }

    internal static Gf<TMesh> On<TMesh>(TMesh mesh, Factor a, Factor b)
        where TMesh : IMesh
    {
        Agreement.OfFactors((a.Rows, a.Columns), (b.Rows, b.Columns));
        return new(mesh, a.Rows, b.Columns, SmallMatrices.Multiply(a.Data, b.Data, a.Rows, a.Columns, b.Columns));
    }

    private static Gf<TMesh> Pointwise<TMesh>(Gf<TMesh> a, Gf<TMesh> b)
        where TMesh : IMesh
    {
        Agreement.OfMeshes(a.Mesh, b.Mesh);
        return On(a.Mesh, (a.Data, a.Rows, a.Columns), (b.Data, b.Rows, b.Columns));
    }

    private static Gf<ImaginaryTime<TProduct>> InTime<TLeft, TRight, TProduct>(Gf<ImaginaryTime<TLeft>> a, Gf<ImaginaryTime<TRight>> b)
        where TLeft : struct, IStatistic
        where TRight : struct, IStatistic
        where TProduct : struct, IStatistic
    {
        Agreement.OfMeshes(new ImaginaryTime<TRight>(a.Mesh.Beta, a.Mesh.Grid), b.Mesh);
        return On(new ImaginaryTime<TProduct>(a.Mesh.Beta, a.Mesh.Grid), (a.Data, a.Rows, a.Columns), (b.Data, b.Rows, b.Columns));
    }
}
