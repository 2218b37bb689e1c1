/// The Hubbard atom at half filling: from its self-energy to its two peaks at +-U/2.
module HubbardAtom

open System.Numerics
open Gf.Typed.Continuation
open Gf.Core

let scalar (x: float) =
    ComplexMatrix.Build.Dense(1, 1, Complex(x, 0.0))

let u = 2.0
let mesh = Mesh.fermionFrequencies 10.0 512

let sigma =
    mesh
    |> Gf.sample (fun z -> u * u / 4.0 / z)
    |> Dyson.selfEnergy (scalar (u / 2.0))

let g = mesh |> Dyson.resolvent (scalar 0.0) (u / 2.0) |> Dyson.dressed sigma

[<EntryPoint>]
let main _ =
    printfn "occupation %.6f" (Gf.density g).[0, 0].Real

    let gTau = Gf.toImaginaryTime g
    printfn "G(beta/2) %.6f" (gTau |> Gf.item (gTau.Mesh.Size / 2)).[0, 0].Real

    let level mu = mesh |> Dyson.resolvent (scalar 1.0) mu

    level
    |> Gf.chemicalPotential 0.5
    |> Result.iter (fun found -> printfn "mu %.6f" found.Mu)

    Chain.run ()
    printfn "checks hold: %b" (Gf.checks g |> List.forall _.Passed)

    match g |> Continue.matsubara (Auto()) Noise.Estimated |> Result.map Continue.spectrum with
    | Ok spectrum ->
        let peak, _ =
            Seq.zip (Mesh.points spectrum.Mesh) (spectrum.Diagonal()) |> Seq.maxBy snd

        printfn "peaks at +-%.2f" (abs peak)
        0
    | Error failure ->
        eprintfn "%s" failure.Message
        1
