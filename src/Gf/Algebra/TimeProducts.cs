namespace Gf.Typed;

/// <summary>Matrix products in imaginary time, where the statistics of the result follows from the factors.</summary>
public static class TimeProducts
{
    extension(Gf<ImaginaryTime<Fermion>>)
    {
        /// <summary>The matrix product at every time: two fermions make a boson.</summary>
        public static Gf<ImaginaryTime<Boson>> operator *(Gf<ImaginaryTime<Fermion>> a, Gf<ImaginaryTime<Fermion>> b) =>
            Products.On(Shared<Fermion, Fermion, Boson>(a.Mesh, b.Mesh), a, b);

        /// <summary>The matrix product at every time: a fermion and a boson make a fermion.</summary>
        public static Gf<ImaginaryTime<Fermion>> operator *(Gf<ImaginaryTime<Fermion>> a, Gf<ImaginaryTime<Boson>> b) =>
            Products.On(Shared<Fermion, Boson, Fermion>(a.Mesh, b.Mesh), a, b);
    }

    extension(Gf<ImaginaryTime<Boson>>)
    {
        /// <summary>The matrix product at every time: a boson and a fermion make a fermion.</summary>
        public static Gf<ImaginaryTime<Fermion>> operator *(Gf<ImaginaryTime<Boson>> a, Gf<ImaginaryTime<Fermion>> b) =>
            Products.On(Shared<Boson, Fermion, Fermion>(a.Mesh, b.Mesh), a, b);

        /// <summary>The matrix product at every time: two bosons make a boson.</summary>
        public static Gf<ImaginaryTime<Boson>> operator *(Gf<ImaginaryTime<Boson>> a, Gf<ImaginaryTime<Boson>> b) =>
            Products.On(Shared<Boson, Boson, Boson>(a.Mesh, b.Mesh), a, b);
    }

    extension(Gf<SparseTime<Fermion>>)
    {
        /// <summary>The matrix product at every time: two fermions make a boson.</summary>
        public static Gf<SparseTime<Boson>> operator *(Gf<SparseTime<Fermion>> a, Gf<SparseTime<Fermion>> b) =>
            Products.On(Shared<Fermion, Fermion, Boson>(a.Mesh, b.Mesh), a, b);

        /// <summary>The matrix product at every time: a fermion and a boson make a fermion.</summary>
        public static Gf<SparseTime<Fermion>> operator *(Gf<SparseTime<Fermion>> a, Gf<SparseTime<Boson>> b) =>
            Products.On(Shared<Fermion, Boson, Fermion>(a.Mesh, b.Mesh), a, b);
    }

    extension(Gf<SparseTime<Boson>>)
    {
        /// <summary>The matrix product at every time: a boson and a fermion make a fermion.</summary>
        public static Gf<SparseTime<Fermion>> operator *(Gf<SparseTime<Boson>> a, Gf<SparseTime<Fermion>> b) =>
            Products.On(Shared<Boson, Fermion, Fermion>(a.Mesh, b.Mesh), a, b);

        /// <summary>The matrix product at every time: two bosons make a boson.</summary>
        public static Gf<SparseTime<Boson>> operator *(Gf<SparseTime<Boson>> a, Gf<SparseTime<Boson>> b) =>
            Products.On(Shared<Boson, Boson, Boson>(a.Mesh, b.Mesh), a, b);
    }

    internal static ImaginaryTime<TProduct> Shared<TLeft, TRight, TProduct>(ImaginaryTime<TLeft> a, ImaginaryTime<TRight> b)
        where TLeft : struct, IStatistic
        where TRight : struct, IStatistic
        where TProduct : struct, IStatistic
    {
        Agreement.OfMeshes(new ImaginaryTime<TRight>(a.Beta, a.Grid), b);
        return new(a.Beta, a.Grid);
    }

    /// <summary>The mesh of a factor if one has the right statistics, since a file may have given it its frequencies.</summary>
    internal static SparseTime<TProduct> Shared<TLeft, TRight, TProduct>(SparseTime<TLeft> a, SparseTime<TRight> b)
        where TLeft : struct, IStatistic
        where TRight : struct, IStatistic
        where TProduct : struct, IStatistic =>
        a.Basis.WithStatistic<TRight>().HasTimesOf(b.Basis)
            ? a as SparseTime<TProduct> ?? b as SparseTime<TProduct> ?? a.Basis.WithStatistic<TProduct>().Times
            : throw new ArgumentException(
                $"The meshes differ: {a} and {b}. Move one factor with On(other.Mesh.Basis.WithStatistic<...>().Times)."
            );
}
