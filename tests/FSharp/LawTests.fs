module Gf.Core.Tests.LawTests

open System.Numerics
open Xunit
open Gf.Typed
open Gf.Typed.Continuation
open Gf.Typed.Laws
open Gf.Core

let broken (suite: Suite) =
    match suite |> Laws.verify 10 1 with
    | Ok _ -> []
    | Error report -> [ for verdict in report.Broken -> verdict.Law ]

let secondOrder (sign: float) (u: float) (g: Gf<Matsubara<Fermion>>) =
    let inTime = Gf.toImaginaryTime g

    Product.fermionBoson inTime (Product.fermions inTime (Gf.reversed inTime))
    |> Gf.scale (sign * u * u)
    |> Gf.toMatsubara
    |> Dyson.selfEnergy (Gf.density g * real u)

[<Fact>]
let ``A self-energy method passes, and its wrong sign does not`` () =
    Laws.selfEnergy 1 (secondOrder -1.0) |> Laws.mustHold
    Assert.Equal<string>([ "causality" ], Laws.selfEnergy 1 (secondOrder 1.0) |> broken)
    Assert.Empty(Laws.selfEnergy 1 (secondOrder 1.0) |> Laws.without [ "causality" ] |> broken)

    Assert.Empty(
        Laws.selfEnergy 1 (secondOrder 1.0)
        |> Laws.withTolerance 1e3 [ "causality" ]
        |> broken
    )

[<Fact>]
let ``The other suites take F# functions`` () =
    let limits = Limits(Orbitals = 2, Beta = struct (0.1, 10.0))

    Laws.transform limits (fun (g: Gf<Matsubara<Boson>>) -> Gf.toImaginaryTime g) Gf.toMatsubara
    |> Laws.mustHold

    let localGreen (h: Gf<BrillouinZone>) (z: Complex) =
        let inverses =
            Gf.toArray h
            |> Array.map (fun m -> (ComplexMatrix.Build.DenseIdentity m.RowCount * z - m).Inverse())

        Array.reduce (+) inverses / real (float inverses.Length)

    Assert.Empty(Laws.latticeSum localGreen |> broken)

    let maxEnt sigma data =
        let continued = data |> Continue.green (MaxEnt()) (Noise.Uniform sigma) |> value
        fun z -> continued |> Continue.at z

    Assert.True(Laws.continuation maxEnt |> Laws.verify 2 1 |> Result.isOk)

[<Fact>]
let ``A law of one's own joins a suite`` () =
    let empty =
        Laws.law "empty" (Cases.PoleSums()) (fun poles -> poles.Density<Fermion>().MaxNorm())

    Assert.Equal<string>([ "empty" ], Laws.latticeFunction (fun d z -> 1.0 / (z - d)) |> Laws.add empty |> broken)
