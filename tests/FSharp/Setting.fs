/// What the tests share: a complex Hamiltonian, its free function, and comparisons.
[<AutoOpen>]
module Gf.Core.Tests.Setting

open System
open System.IO
open System.Numerics
open Xunit
open Gf.Typed
open Gf.Core

let real (x: float) = Complex(x, 0.0)

let h =
    Matrices.ofRows [ [ real 0.3; -Complex.ImaginaryOne ]; [ Complex.ImaginaryOne; real -0.2 ] ]

let identity = ComplexMatrix.Build.DenseIdentity 2

/// (z - h)^-1, by Math.NET alone.
let resolvent (z: Complex) = (identity * z - h).Inverse()

let free = Mesh.fermionFrequencies 5.0 100 |> Dyson.resolvent h 0.0

let close tolerance (expected: ComplexMatrix) (actual: ComplexMatrix) =
    Assert.InRange((expected - actual).InfinityNorm(), 0.0, tolerance)

let near tolerance (expected: Gf<'Mesh>) (actual: Gf<'Mesh>) =
    Assert.InRange((expected - actual).MaxNorm(), 0.0, tolerance)

let value (result: Result<'T, Failure>) =
    result |> Result.defaultWith (fun failure -> failwith failure.Message)

let cause (result: Result<'T, Failure>) =
    match result with
    | Ok _ -> failwith "A failure was expected."
    | Error failure -> failure.Cause

let repository (name: string) =
    let rec above (folder: string) =
        if File.Exists(Path.Combine(folder, "Gf.Typed.sln")) then
            folder
        else
            above (Path.Combine(folder, ".."))

    Path.GetFullPath(Path.Combine(above AppContext.BaseDirectory, name))

/// Passes a function that names files in a folder, which is deleted afterwards.
let inFolder (action: (string -> string) -> unit) =
    let folder = Directory.CreateTempSubdirectory "gft"

    try
        action (fun name -> Path.Combine(folder.FullName, name))
    finally
        folder.Delete true
