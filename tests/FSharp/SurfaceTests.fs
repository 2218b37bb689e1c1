/// PublicApiAnalyzers does not know F#, so this keeps the list of the F# layer.
module Gf.Core.Tests.SurfaceTests

open System
open System.IO
open System.Reflection
open Xunit

let rec name (t: Type) =
    if t.IsGenericType then
        t.Name.Split('`').[0]
        + "<"
        + String.Join(", ", t.GetGenericArguments() |> Array.map name)
        + ">"
    else
        t.Name

[<Fact>]
let ``The surface is the one in PublicAPI.txt`` () =
    let surface =
        [ for t in Assembly.Load("Gf.Core").GetExportedTypes() do
              for m in t.GetMethods(BindingFlags.Public ||| BindingFlags.Static ||| BindingFlags.DeclaredOnly) do
                  if not (m.Name.EndsWith "$W") then
                      let types =
                          [ for p in m.GetParameters() -> name p.ParameterType ] @ [ name m.ReturnType ]

                      string t + "." + m.Name + " : " + String.Join(" -> ", types) ]

    let listed = File.ReadAllLines(repository "Gf.Core.fsproj-interop/PublicAPI.txt")

    let differences =
        [ for line in List.except listed surface -> "add: " + line
          for line in Array.except surface listed -> "gone: " + line ]

    Assert.True(differences.IsEmpty, String.Join("\n", differences))
