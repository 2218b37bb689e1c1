using static Gf.Typed.TimeProducts;

namespace Gf.Typed;

/// <summary>Matrix products in real space and imaginary time: the convolutions of momentum and frequency.</summary>
public static class SpaceTimeProducts
{
    extension(Gf<PeriodicLattice>)
    {
        /// <summary>The matrix product at every cell.</summary>
        public static Gf<PeriodicLattice> operator *(Gf<PeriodicLattice> a, Gf<PeriodicLattice> b) =>
            Products.On(Cells(a.Mesh, b.Mesh), a, b);
    }

    extension(Gf<Product<PeriodicLattice, ImaginaryTime<Fermion>>>)
    {
        /// <summary>The matrix product at every cell and time: two fermions make a boson.</summary>
        public static Gf<Product<PeriodicLattice, ImaginaryTime<Boson>>> operator *(
            Gf<Product<PeriodicLattice, ImaginaryTime<Fermion>>> a,
            Gf<Product<PeriodicLattice, ImaginaryTime<Fermion>>> b
        ) => On(Shared<Fermion, Fermion, Boson>(a.Mesh.Second, b.Mesh.Second), a, b);

        /// <summary>The matrix product at every cell and time: a fermion and a boson make a fermion.</summary>
        public static Gf<Product<PeriodicLattice, ImaginaryTime<Fermion>>> operator *(
            Gf<Product<PeriodicLattice, ImaginaryTime<Fermion>>> a,
            Gf<Product<PeriodicLattice, ImaginaryTime<Boson>>> b
        ) => On(Shared<Fermion, Boson, Fermion>(a.Mesh.Second, b.Mesh.Second), a, b);
    }

    extension(Gf<Product<PeriodicLattice, ImaginaryTime<Boson>>>)
    {
        /// <summary>The matrix product at every cell and time: a boson and a fermion make a fermion.</summary>
        public static Gf<Product<PeriodicLattice, ImaginaryTime<Fermion>>> operator *(
            Gf<Product<PeriodicLattice, ImaginaryTime<Boson>>> a,
            Gf<Product<PeriodicLattice, ImaginaryTime<Fermion>>> b
        ) => On(Shared<Boson, Fermion, Fermion>(a.Mesh.Second, b.Mesh.Second), a, b);

        /// <summary>The matrix product at every cell and time: two bosons make a boson.</summary>
        public static Gf<Product<PeriodicLattice, ImaginaryTime<Boson>>> operator *(
            Gf<Product<PeriodicLattice, ImaginaryTime<Boson>>> a,
            Gf<Product<PeriodicLattice, ImaginaryTime<Boson>>> b
        ) => On(Shared<Boson, Boson, Boson>(a.Mesh.Second, b.Mesh.Second), a, b);
    }

    extension(Gf<Product<PeriodicLattice, SparseTime<Fermion>>>)
    {
        /// <summary>The matrix product at every cell and time: two fermions make a boson.</summary>
        public static Gf<Product<PeriodicLattice, SparseTime<Boson>>> operator *(
            Gf<Product<PeriodicLattice, SparseTime<Fermion>>> a,
            Gf<Product<PeriodicLattice, SparseTime<Fermion>>> b
        ) => On(Shared<Fermion, Fermion, Boson>(a.Mesh.Second, b.Mesh.Second), a, b);

        /// <summary>The matrix product at every cell and time: a fermion and a boson make a fermion.</summary>
        public static Gf<Product<PeriodicLattice, SparseTime<Fermion>>> operator *(
            Gf<Product<PeriodicLattice, SparseTime<Fermion>>> a,
            Gf<Product<PeriodicLattice, SparseTime<Boson>>> b
        ) => On(Shared<Fermion, Boson, Fermion>(a.Mesh.Second, b.Mesh.Second), a, b);
    }

    extension(Gf<Product<PeriodicLattice, SparseTime<Boson>>>)
    {
        /// <summary>The matrix product at every cell and time: a boson and a fermion make a fermion.</summary>
        public static Gf<Product<PeriodicLattice, SparseTime<Fermion>>> operator *(
            Gf<Product<PeriodicLattice, SparseTime<Boson>>> a,
            Gf<Product<PeriodicLattice, SparseTime<Fermion>>> b
        ) => On(Shared<Boson, Fermion, Fermion>(a.Mesh.Second, b.Mesh.Second), a, b);

        /// <summary>The matrix product at every cell and time: two bosons make a boson.</summary>
        public static Gf<Product<PeriodicLattice, SparseTime<Boson>>> operator *(
            Gf<Product<PeriodicLattice, SparseTime<Boson>>> a,
            Gf<Product<PeriodicLattice, SparseTime<Boson>>> b
        ) => On(Shared<Boson, Boson, Boson>(a.Mesh.Second, b.Mesh.Second), a, b);
    }

    private static Gf<Product<PeriodicLattice, TTime>> On<TTime>(
        TTime times,
        IGf<IProduct<PeriodicLattice, IMesh>> a,
        IGf<IProduct<PeriodicLattice, IMesh>> b
    )
        where TTime : IMesh => Products.On(Cells(a.Mesh.First, b.Mesh.First).By(times), a, b);

    /// <summary>Twists add, as momenta do.</summary>
    private static PeriodicLattice Cells(PeriodicLattice a, PeriodicLattice b)
    {
        Agreement.OfMeshes(a.Zone.Shifted(b.Twist).RealSpace, b);
        return a.Zone.Shifted(a.Twist + b.Twist).RealSpace;
    }
}
