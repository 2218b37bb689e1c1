namespace Gf.Core

open System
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
