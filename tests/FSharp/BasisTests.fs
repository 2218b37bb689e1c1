module Gf.Core.Tests.BasisTests

open System.Numerics
open Xunit
open Gf.Typed
open Gf.Core

let ir: Ir<Fermion> = Basis.ir 5.0 6.0 1e-12

[<Fact>]
let ``A function survives a pipeline of bases`` () =
    let g =
        free
        |> Basis.convert (Basis.legendre 5.0 30)
        |> Result.bind (Basis.convert (Basis.chebyshev 5.0 31))
        |> Result.bind (Basis.convert (Basis.dlr 5.0 2.0 1e-12))
        |> value

    close 1e-9 (resolvent (Complex(0, 2))) (g |> Basis.atFrequency 2.0)
    close 1e-9 (Gf.density free) (Basis.density g)
    close 1e-9 (free |> Gf.toImaginaryTime |> Gf.item 120) (g |> Basis.atTime 1.0)
    Assert.True((Basis.checkCutoff g).Passed)
    Assert.InRange(Basis.estimateCutoff free, 1.1, 10.0)
    Assert.Equal(Cause.NoSolution, free |> Basis.convert (Basis.ir 5.0 0.1 1e-12) |> cause)

[<Fact>]
let ``Fits, convolutions and another temperature`` () =
    let fit =
        free
        |> Basis.fit ir (Some(free |> Gf.map (fun m -> m.Map(fun _ -> real 1e-3))))
        |> value

    Assert.InRange(fit.Misfit.Value, 0.0, 1e-6)

    let g = fit.Function

    close
        1e-9
        (resolvent (free.Mesh.Z 100) * (resolvent (free.Mesh.Z 100)).Transpose())
        (g |> Basis.convolve (g.Transpose()) |> Basis.atFrequency free.Mesh[100])

    let mended = g |> Basis.withJump h
    close 1e-12 -h ((mended |> Basis.atTime 0.0) + (mended |> Basis.atTime 5.0))

    let colder = Mesh.fermionFrequencies 8.0 10
    near 1e-8 (colder |> Gf.sampleMatrix resolvent) (g |> Basis.resample colder |> value).Function

[<Fact>]
let ``Products at sparse times are those at dense ones`` () =
    let sparse = ir.Frequencies |> Gf.sampleMatrix resolvent |> Basis.toImaginaryTime
    let dense = Gf.toImaginaryTime free

    Product.sparseFermionBoson sparse (Product.sparseFermions sparse (Basis.reversed sparse))
    |> Basis.toMatsubara
    |> Basis.convert dense.Mesh
    |> value
    |> near 1e-9 (Product.fermionBoson dense (Product.fermions dense (Gf.reversed dense)))

[<Fact>]
let ``the cut-off of a basis is estimated`` () =
    close 1e-8 (Gf.density free) (free |> Basis.toIr |> value |> Basis.density)
    close 1e-8 (Gf.density free) (free |> Basis.toDlr |> value |> Basis.density)
