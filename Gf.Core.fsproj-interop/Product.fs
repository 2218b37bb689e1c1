namespace Gf.Core

open System
open Gf.Typed

/// Matrix products point by point. In imaginary time the statistics of the result follows from the factors.
[<RequireQualifiedAccess>]
module Product =
    /// At every frequency.
    let inFrequency (a: Gf<'Mesh>) (b: Gf<'Mesh>) = Products.op_Multiply<'Mesh> (a, b)

    /// Two fermions make a boson.
    let fermions (a: Gf<ImaginaryTime<Fermion>>) (b: Gf<ImaginaryTime<Fermion>>) = TimeProducts.op_Multiply (a, b)

    /// A fermion and a boson make a fermion.
    let fermionBoson (a: Gf<ImaginaryTime<Fermion>>) (b: Gf<ImaginaryTime<Boson>>) = TimeProducts.op_Multiply (a, b)

    /// Two bosons make a boson.
    let bosons (a: Gf<ImaginaryTime<Boson>>) (b: Gf<ImaginaryTime<Boson>>) = TimeProducts.op_Multiply (a, b)

    /// Two fermions at sparse times make a boson.
    let sparseFermions (a: Gf<SparseTime<Fermion>>) (b: Gf<SparseTime<Fermion>>) = TimeProducts.op_Multiply (a, b)

    /// A fermion and a boson at sparse times make a fermion.
    let sparseFermionBoson (a: Gf<SparseTime<Fermion>>) (b: Gf<SparseTime<Boson>>) = TimeProducts.op_Multiply (a, b)

    /// Two fermions in real space and at sparse times make a boson.
    let latticeFermions
        (a: Gf<Product<PeriodicLattice, SparseTime<Fermion>>>)
        (b: Gf<Product<PeriodicLattice, SparseTime<Fermion>>>)
        =
        SpaceTimeProducts.op_Multiply (a, b)

    /// A fermion and a boson in real space and at sparse times make a fermion.
    let latticeFermionBoson
        (a: Gf<Product<PeriodicLattice, SparseTime<Fermion>>>)
        (b: Gf<Product<PeriodicLattice, SparseTime<Boson>>>)
        =
        SpaceTimeProducts.op_Multiply (a, b)

    /// X_abcd = G_ab H_cd, with one of the products above.
    let outer (times: Gf<'A> -> Gf<'B> -> Gf<'C>) (g: Gf<'A>) (h: Gf<'B>) =
        TwoParticle.Outer(g, h, Func<Gf<'A>, Gf<'B>, Gf<'C>> times)
