module Gf.Core.Tests.MaterialTests

open Xunit
open Gf.Typed
open Gf.Typed.Embedding
open Gf.Typed.Impurity
open Gf.Typed.Lattices
open Gf.Core

let private bands =
    TightBinding.Neighbours(BravaisLattice.Square, 0.25)
    |> Material.ofModel 0.8 (BrillouinZone(BravaisLattice.Square, 16))
    |> value

[<Fact>]
let ``free bands hold their electrons, have one state, and conduct`` () =
    let thermal =
        bands
        |> Material.free (Mesh.fermionFrequencies 10.0 200)
        |> Material.atFilling
        |> value

    Assert.Equal(0.4, (Material.densityMatrices thermal).Head.["up"].[0, 0].Real, 1e-6)
    Assert.Equal(0.8, Material.electrons thermal, 1e-6)
    Assert.Equal(Cause.UnsuitableData, Material.partialCharges thermal |> cause)
    Assert.Equal(0.4, (Gf.density (Material.localGreen thermal).Head.["down"]).[0, 0].Real, 1e-6)

    let real =
        bands.Along(KPath(BravaisLattice.Square, "G X", 5))
        |> Material.free (RealFrequency(-8.0, 8.0, 1601))
        |> Material.withEta 0.05
        |> Material.withMu thermal.Mu

    Assert.Equal(
        1.0,
        (real |> Material.densityOfStates Projection.None |> value).Total.["up"].Weight().Scalar.Real,
        0.01
    )

    Assert.Equal(5, (real |> Material.alongPath Projection.Wannier |> value).Length)
    Assert.True((real |> Material.transport (Transport()) |> value).Conductivity("xx", 40.0).[0] > 0.0)
    Assert.True(Material.readArchive "none.h5" |> Result.isError)

[<Fact>]
let ``the loop runs with a solver of the library and with one's own`` () =
    let lattice = DmftLattice.Of(ModelLattice.Bethe 1.0)
    let hubbard (orbitals: SpinOrbitals) = orbitals.Hubbard 1.0
    let found = lattice |> Dmft.solve DmftSolver.Ipt hubbard 10.0 |> value
    Assert.Equal(0.5, found.Mu, 1e-5)

    let hartree =
        Dmft.solver (fun problem ->
            problem.WeissField.Map(fun g -> Dyson.selfEnergy (Matrices.scalar 0.25) (Gf.scale 0.0 g)))

    let options = Dmft(10.0, System.Func<_, _> hubbard, Solver = hartree)
    Assert.Equal(0.25, (lattice |> Dmft.solveWith options |> value).Mu, 1e-4)

    let dressed = bands |> Material.dressed [ found.Impurities.[0].SelfEnergy ] |> value

    let _, evidence =
        dressed |> Material.continued (RealFrequency(-1.0, 1.0, 21)) |> value

    Assert.NotEmpty evidence

[<Fact>]
let ``a model file is solved and its solution stored`` () =
    let model = Dmft.readModel (repository "tests/Cli/Stored/v1/dmft.toml") |> value
    let solution = model.Lattice |> Dmft.solveWith model.Method |> value
    Assert.Equal(0.8, solution.Electrons, 1e-6)

    inFolder (fun file ->
        solution |> Dmft.write (file "first.h5") model.Lattice |> value
        solution |> Dmft.writeAt (file "dmft.h5") "/run" model.Lattice |> value

        let stored =
            [ file "dmft.h5" ]
            |> Material.readSelfEnergy (Gf.Typed.IO.SelfEnergyOptions())
            |> value

        let lattice =
            nonNull model.Lattice.Bands
            |> Material.dressedByStored<Matsubara<Fermion>> stored
            |> value

        Assert.Equal(solution.Mu, lattice.Mu))

[<Fact>]
let ``a Wannier90 model says what it was made of`` () =
    let read =
        repository "examples/data/srvo3_hr.dat"
        |> Material.readWannierModel (Gf.Typed.IO.WannierOptions(Lattice = BravaisLattice.Fcc))
        |> value

    Assert.Equal(BravaisLattice.Fcc, read.Model.Lattice)
    Assert.Contains("cell as given", read.ReadAs)

    let placed =
        read.Model |> Lattice.withPositions [ for x in 0..2 -> Cartesian(float x) ]

    Assert.Equal(Cartesian 2.0, placed.Orbitals.[2].Position)

[<Fact>]
let ``a block of a solver goes into its shell and back`` () =
    let row =
        Matrix.Of [| [| System.Numerics.Complex.Zero; System.Numerics.Complex.One |] |]

    let second =
        SolverBlock("ud", row, System.Collections.Immutable.ImmutableArray.Create "z")

    let basis =
        SolverBasis(Gf.Typed.Blocks.Of [ struct ("ud", 2) ], Gf.Typed.Blocks.Of [ struct ("a", second) ])

    let g = RealFrequency(0.0, 1.0, 2) |> Gf.sample id
    let whole = Gf.Typed.Blocks.Of [ struct ("a", g) ] |> Material.toShell basis
    Assert.Equal(2, whole.["ud"].Rows)
    Assert.Equal(g, (whole |> Material.toSolver basis).["a"])
