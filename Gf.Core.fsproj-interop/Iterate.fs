namespace Gf.Core

open System
open System.Collections.Immutable
open Gf.Typed

/// Self-consistency by linear mixing or DIIS.
[<RequireQualifiedAccess>]
module Iterate =
    /// The fixed point of a map of functions.
    let functions (options: FixedPoint) (map: Gf<'Mesh> -> Gf<'Mesh>) (start: Gf<'Mesh>) =
        options.Solve(start, Func<Gf<'Mesh>, Gf<'Mesh>> map) |> toResult

    /// The fixed point of a map of self-energies.
    let selfEnergies (options: FixedPoint) (map: SelfEnergy<'Mesh> -> SelfEnergy<'Mesh>) (start: SelfEnergy<'Mesh>) =
        options.Solve(start, Func<SelfEnergy<'Mesh>, SelfEnergy<'Mesh>> map) |> toResult

    /// The fixed point of a map of any state that is a list of numbers.
    let numbers (options: FixedPoint) (map: float list -> float list) (start: float list) =
        options.Solve(
            start,
            Func<_, _> map,
            (fun state -> ImmutableArray.CreateRange state),
            (fun all -> List.ofSeq all)
        )
        |> toResult
