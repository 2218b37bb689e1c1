/// The local Green's function of a chain at a few dozen frequencies, and from those at any other.
module Chain

open Gf.Typed
open Gf.Core

let run () =
    let basis: Ir<Fermion> = Basis.ir 10.0 2.0 1e-12

    let local =
        BravaisLattice.Chain
        |> Lattice.neighbours [ 1.0 ]
        |> Lattice.hamiltonian (BravaisLattice.Chain |> Lattice.zone [ 200 ])
        |> Lattice.freeLocalGreen 0.0 basis.Frequencies

    match local |> Basis.convert (Basis.dlr 10.0 3.0 1e-10) with
    | Ok g ->
        let first = g |> Basis.atFrequency (System.Math.PI / 10.0)
        printfn "chain: occupation %.6f, G(i pi/10) %.6fi" (Basis.density g).[0, 0].Real first.[0, 0].Imaginary
    | Error failure -> eprintfn "%s" failure.Message
