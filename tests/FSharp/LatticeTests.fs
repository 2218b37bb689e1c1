module Gf.Core.Tests.LatticeTests

open System
open System.IO
open Xunit
open Gf.Typed
open Gf.Core

let chain = BravaisLattice.Chain
let model = chain |> Lattice.fromBonds [ Cell 1, h ]
let onMesh = model |> Lattice.hamiltonian (chain |> Lattice.zone [ 5 ])
let path = chain |> Lattice.path "G X" 4

[<Fact>]
let ``Models have their bands`` () =
    close 1e-14 (h * real (2.0 * cos (0.4 * Math.PI))) (onMesh |> Gf.item 1)

    close
        1e-12
        identity
        ((onMesh |> Lattice.densityOfStates (Mesh.realFrequencies -5.0 5.0 11)).Weight()
         |> Matrices.toMathNet)

    let simple = chain |> Lattice.neighbours [ 1.0 ]

    let folded =
        simple
        |> Lattice.fold [ Cell 2 ]
        |> Lattice.hamiltonian (BravaisLattice(Cartesian 2.0) |> Lattice.zone [ 1 ])
        |> Lattice.bands

    Assert.Equal(4.0, folded.Max - folded.Min, 1e-14)
    Assert.Equal(2.0, (simple |> Lattice.velocities (KPoint 0.25)).Head.X, 1e-14)

    inFolder (fun file ->
        File.WriteAllText(file "hr", "\n1\n2\n1 1\n-1 0 0 1 1 -1.0 0.0\n1 0 0 1 1 -1.0 0.0\n")
        Assert.Equal(simple, Files.readWannier chain (file "hr") |> value)

        model
        |> Lattice.hamiltonian path
        |> Lattice.bands
        |> Files.plotBands (file "a.svg")
        |> value)

[<Fact>]
let ``Sums and interpolation agree with the function at every k`` () =
    let sigma = Dyson.selfEnergy h free
    let overlap = onMesh |> Gf.map (fun m -> identity * real 3.0 + m * m)
    let z = free.Mesh.Z 3 + 0.2

    let inverses =
        [ for k in 0..4 -> (Gf.item k overlap * z - Gf.item k onMesh - h - Gf.item 3 free).Inverse() ]

    close
        1e-14
        (List.reduce (+) inverses / real 5.0)
        (onMesh |> Lattice.localGreen 0.2 (Some overlap) sigma |> Gf.item 3)

    let onPath = model |> Lattice.hamiltonian path

    near
        1e-12
        (onPath |> Lattice.green 0.2 sigma)
        (onMesh |> Lattice.green 0.2 sigma |> Lattice.interpolatedBySelfEnergy path)

    near
        1e-12
        onPath
        (onMesh
         |> Lattice.toRealSpace
         |> Lattice.reversed
         |> Lattice.toMomentum
         |> Lattice.interpolated path)

[<Fact>]
let ``Transforms go along either axis`` () =
    let basis: Ir<Fermion> = Basis.ir 5.0 10.0 1e-12
    let g = onMesh |> Lattice.freeGreen 0.2 basis.Frequencies

    let inSpace =
        g
        |> Axes.alongSecond Basis.toImaginaryTime
        |> Axes.alongFirst Lattice.toRealSpace

    let local =
        onMesh |> Lattice.freeLocalGreen 0.2 basis.Frequencies |> Basis.toImaginaryTime

    near 1e-12 local (inSpace |> Axes.atFirst 0)

    Assert.Equal(
        g,
        onMesh.Mesh
        |> Axes.stack (fun k -> g |> Axes.atFirst k)
        |> Axes.swapped
        |> Axes.swapped
    )

    Product.latticeFermionBoson inSpace (Product.latticeFermions inSpace inSpace)
    |> Axes.atFirst 0
    |> near 1e-12 (local |> Gf.map (fun m -> m * m * m))

    let chi = Product.outer Product.inFrequency free (free |> Gf.element 0 1)
    Assert.InRange((chi[3, 1, 0, 0, 0] - free[3, 1, 0] * free[3, 0, 1]).Magnitude, 0.0, 1e-16)

    inFolder (fun file ->
        Gf.Typed.IO.GfFile.Write(file "chi.h5", chi).ThrowIfFail() |> ignore
        Assert.Equal(chi, Files.readTwoParticle "G" (file "chi.h5") |> value))

[<Fact>]
let ``the mean over the zone is the local function`` () =
    let levels =
        BravaisLattice.Chain
        |> Lattice.neighbours [ 0.5 ]
        |> Lattice.hamiltonian (Lattice.zone [ 4 ] BravaisLattice.Chain)

    let g = levels |> Lattice.freeGreen 0.0 free.Mesh
    near 1e-14 (free.Mesh |> Gf.sample (fun z -> (1.0 / z + z / (z * z - 1.0)) / 2.0)) (Lattice.local g)
    close 1e-14 (Gf.item 7 (Axes.atFirst 1 g)) (Gf.item 1 (Axes.atSecond 7 g))
