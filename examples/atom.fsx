// The Hubbard atom at half filling: from its self-energy to its two peaks at +-U/2, and a law check of a lattice.
// Run `dotnet build -c Release` first. With the package, one line replaces the references: #r "nuget: Gf.Typed.FSharp"
#I "../Gf.Core.fsproj-interop/bin/Release/net10.0"
#r "Gf.Core.dll"
#r "Gf.Typed.Numerics.dll"
#r "Gf.Typed.Meshes.dll"
#r "Gf.Typed.Functions.dll"
#r "Gf.Typed.Methods.dll"
#r "Gf.Typed.Laws.dll"
#r "MathNet.Numerics.dll"

open System.Numerics
open Gf.Typed
open Gf.Typed.Continuation
open Gf.Core

let u = 2.0
let mesh = Mesh.fermionFrequencies 10.0 512

let sigma =
    mesh
    |> Gf.sample (fun z -> u * u / 4.0 / z)
    |> Dyson.selfEnergy (Matrices.scalar (u / 2.0))

let g =
    mesh |> Dyson.resolvent (Matrices.scalar 0.0) (u / 2.0) |> Dyson.dressed sigma

printfn "occupation %.6f" (Gf.density g).[0, 0].Real
printfn "checks hold: %b" (Gf.checks g |> List.forall _.Passed)

match g |> Continue.green (Auto()) Noise.Estimated |> Result.map Continue.spectrum with
| Ok spectrum ->
    let peak, _ =
        Seq.zip (Mesh.points spectrum.Mesh) (spectrum.Diagonal()) |> Seq.maxBy snd

    printfn "peaks at +-%.2f" (abs peak)
| Error failure -> failwith failure.Message

// The local function of a chain at a few dozen frequencies, and from those at any other.
let basis: Ir<Fermion> = Basis.ir 10.0 2.0 1e-12

let chain =
    BravaisLattice.Chain
    |> Lattice.neighbours [ 1.0 ]
    |> Lattice.hamiltonian (BravaisLattice.Chain |> Lattice.zone [ 200 ])
    |> Lattice.freeLocalGreen 0.0 basis.Frequencies

printfn "chain: G(0.3i) = %.6fi" (chain |> Basis.atFrequency 0.3).[0, 0].Imaginary

let bethe (halfBandwidth: float) (z: Complex) =
    2.0 / (z + z * Complex.Sqrt(1.0 - halfBandwidth * halfBandwidth / (z * z)))

Laws.latticeFunction bethe |> Laws.mustHold
printfn "the Bethe lattice obeys the laws"
