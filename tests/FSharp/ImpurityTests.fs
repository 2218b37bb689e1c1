module Gf.Core.Tests.ImpurityTests

open System.IO
open Xunit
open Gf.Typed
open Gf.Typed.Impurity
open Gf.Typed.Lattices
open Gf.Core

let private repulsion = Fermions.scale 2.0 (Fermions.n "up" 0 * Fermions.n "down" 0)

let private site = AndersonModel(-0.7, [| struct (0.1, 0.5) |])

let private problem =
    Blocks.Of [ struct ("up", site); struct ("down", site) ]
    |> Impurity.ofBath repulsion 5.0
    |> value

[<Fact>]
let ``operators anticommute and are diagonalised`` () =
    let c, cDagger = Fermions.c "up" 0, Fermions.cDagger "up" 0
    Assert.Equal(Fermions.n "up" 0, cDagger * c)
    Assert.Equal(4, (repulsion |> Fermions.diagonalise |> value).Sectors.Length)

[<Fact>]
let ``merged runs meet the exact density`` () =
    let exact = problem |> Impurity.diagonalise (ExactDiagonalisation()) |> value

    let run seed made =
        made |> value |> Impurity.sample (CtHyb(Cycles = 4000L, Seed = seed)) |> value

    let fromG0 = problem.WeissField |> Impurity.ofWeissField repulsion

    let fromDelta =
        problem.Hybridization
        |> Impurity.ofHybridization repulsion (problem.Levels.Map Matrices.toMathNet)

    let occupation solution =
        (Impurity.density solution).["up"].[0, 0].Real

    Assert.Equal(occupation exact, occupation (Impurity.merge (run 1 fromG0) (run 2 fromG0) |> value), 0.015)
    Assert.Equal(occupation exact, occupation (run 3 fromDelta), 0.02)

[<Fact>]
let ``a model is read and its solution saved`` () =
    inFolder (fun file ->
        File.WriteAllText(file "m.toml", "beta = 4\nU = 2\nmu = 1")
        let model = Impurity.readModel (file "m.toml") |> value

        let solution =
            model.Problem |> Impurity.diagonalise (ExactDiagonalisation()) |> value

        Impurity.write (file "m.h5") solution |> value
        Assert.True(Impurity.write (file "m.h5") solution |> Result.isError)
        Assert.Equal(0.5, (Impurity.density solution).["down"].[0, 0].Real, 1e-12))
