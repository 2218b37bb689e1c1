/// Scripts in F# Interactive: the example, and programs that must not compile.
module Gf.Core.Tests.ScriptTests

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open Xunit

let example =
    File.ReadAllText(repository "examples/atom.fsx").ReplaceLineEndings "\n"

/// What F# Interactive prints for this input, with the assemblies of this test run. It goes on after an error.
let run (input: string) =
    let here = AppContext.BaseDirectory.Replace('\\', '/')

    let start =
        ProcessStartInfo(
            "dotnet",
            [ "fsi"; "--nologo"; "--readline-" ],
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )

    use fsi = new Process(StartInfo = start)
    fsi.Start() |> ignore

    let output, errors =
        fsi.StandardOutput.ReadToEndAsync(), fsi.StandardError.ReadToEndAsync()

    fsi.StandardInput.Write(Regex.Replace(input, "(?m)^#I .*$", fun _ -> $"#I \"{here}\""))
    fsi.StandardInput.Close()
    output.Result.ReplaceLineEndings "\n", errors.Result

[<Fact>]
let ``The example solves the atom, and the manual quotes it`` () =
    let exact = -1.0 / sqrt (4.0 + 0.3 * 0.3)

    let output, errors = run (example + ";;\n")
    Assert.Equal("", errors)

    Assert.Contains(
        sprintf
            "occupation 0.500000\nchecks hold: true\npeaks at +-1.00\nchain: G(0.3i) = %.6fi\nthe Bethe lattice obeys the laws\n"
            exact,
        output
    )

    Assert.Contains(File.ReadAllText(repository "docs/fsharp.md").Split("```fsharp\n").[1].Split("```").[0], example)

let mistakes =
    [ "g + gTau", "g + Gf.toMatsubara gTau"
      "gTau + bubble", "gTau + Product.fermionBoson gTau bubble"
      "gTau |> Dyson.dressed sigma", "gTau |> Gf.toMatsubara |> Dyson.dressed sigma"
      "Gf.toImaginaryTime sigma", "Gf.toImaginaryTime sigma.Dynamic"
      "sigma |> Dyson.dressed g", "g |> Dyson.dressed sigma"
      "Gf.inverse gTau", "Gf.inverse g"
      "Product.inFrequency g (Gf.toMatsubara bubble)", "Product.inFrequency g g"
      "Product.fermions gTau bubble", "Product.fermions gTau gTau"
      "bubble |> Basis.convert basis", "gTau |> Basis.convert basis"
      "Basis.toImaginaryTime g", "Basis.toImaginaryTime chain"
      "Gf.sampleRetarded 0.1 id (Mesh.realFrequencies 0.0 1.0 9) |> Continue.green (Auto()) Noise.Estimated",
      "bubble |> Continue.green (Auto()) Noise.Estimated" ]

[<Fact>]
let ``Each mistake is a type error, and its twin compiles`` () =
    let setting =
        example
        + "let gTau = Gf.toImaginaryTime g\nlet bubble = Product.fermions gTau gTau\n"

    let calls =
        mistakes
        |> List.mapi (fun i (wrong, right) ->
            $";;\nlet wrong{i} () = ignore ({wrong})\n;;\nlet right{i} () = ignore ({right})\n")

    let output, errors = run (setting + String.concat "" calls + ";;\n")

    let compiled =
        Regex.Matches(output, @"val ((?:wrong|right)\d+):") |> Seq.map _.Groups[1].Value

    Assert.Equal<string>([ for i in 0 .. mistakes.Length - 1 -> $"right{i}" ], compiled)

    Assert.All(
        Regex.Matches(errors, @"error (FS\d+)"),
        fun found -> Assert.Contains(found.Groups[1].Value, [ "FS0001"; "FS0043"; "FS0193" ])
    )
