module Gf.Core.Tests.RankTests

open Gf.Typed
open Gf.Typed.Continuation
open Gf.Core
open Xunit

[<Fact>]
let ``without a launcher a job is one rank`` () =
    let result = ref []

    let status =
        Ranks.run (fun () -> result.Value <- Ranks.once Ranks.count :: ([ 2; 3 ] |> Ranks.map (fun x -> x * x)))

    Assert.Equal(0, status)
    Assert.Equal<int list>([ 1; 4; 9 ], result.Value)

[<Fact>]
let ``many functions are continued in order, each to its own result`` () =
    let pole (beta, level) =
        Mesh.fermionFrequencies beta 64
        |> Gf.sample (fun z -> 1.0 / (z - System.Numerics.Complex(level, 0.0)))

    let results =
        [ pole (10.0, 0.5); pole (20.0, -1.0); Gf.scale 0.0 (pole (5.0, 0.0)) ]
        |> Continue.many (PolePade()) (fun method -> Continue.green method Noise.Estimated)

    let level result =
        (Continue.poles (value result)).Value.Positions.[0].Real

    Assert.Equal(0.5, level results.[0], 1e-6)
    Assert.Equal(-1.0, level results.[1], 1e-6)
    Assert.True(Result.isError results.[2])
