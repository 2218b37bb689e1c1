module Gf.Core.Tests.ChemistryTests

open System.IO
open Xunit
open Gf.Typed
open Gf.Core

[<Fact>]
let ``a molecule gets its functions from a name or from a file`` () =
    let hydrogen = Chemistry.molecule 0 0 [ "H", 0.0, 0.0, 0.0; "H", 0.0, 0.0, 0.74 ]

    let size set =
        (set |> Result.bind (Chemistry.basisOn hydrogen) |> value).Size

    Assert.Equal(10, size (Chemistry.basisSet "cc-pVDZ"))
    Assert.Equal(Cause.Unreadable, Chemistry.basisSet "none" |> cause)

    inFolder (fun named ->
        File.WriteAllText(named "h2.xyz", "2\n\nH 0 0 0\nH 0 0 0.74\n")
        File.WriteAllText(named "b.nw", "H P\n0.8 1.0\n")
        Assert.Equal(hydrogen, Chemistry.readXyz 0 0 (named "h2.xyz") |> value)
        Assert.Equal(6, size (Chemistry.readBasisSet (named "b.nw"))))
