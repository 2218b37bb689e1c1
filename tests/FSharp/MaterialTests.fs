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
        solution |> Dmft.write (file "dmft.h5") model.Lattice |> value

        let stored =
            Gf.Typed.IO.StoredSelfEnergy.Read [ file "dmft.h5" ] |> Results.ofFin |> value

        Assert.Equal(solution.Mu, stored.Mu.Value))
