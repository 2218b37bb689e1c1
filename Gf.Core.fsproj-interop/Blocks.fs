namespace Gf.Core

open System
open Gf.Typed

/// Named values, such as the spin blocks of a function. They pair by name.
[<RequireQualifiedAccess>]
module Block =
    /// Blocks with these names and values.
    let ofList (blocks: (string * 'T) list) =
        Blocks.Of(blocks |> Seq.map (fun (name, value) -> struct (name, value)))

    /// The names and values, in order.
    let toList (blocks: Blocks<'T>) =
        [ for struct (name, value) in blocks -> name, value ]

    /// Applies a function to every block.
    let map (f: 'T -> 'U) (blocks: Blocks<'T>) = blocks.Map(Func<'T, 'U> f)

    /// Combines the blocks of equal name, in the order of the first.
    let map2 (f: 'T -> 'U -> 'V) (first: Blocks<'T>) (second: Blocks<'U>) = first.Zip(second, Func<'T, 'U, 'V> f)

    /// Applies a function that can fail to every block. The first failure is the result, with its block named.
    let traverse (f: 'T -> Result<'U, Failure>) (blocks: Blocks<'T>) =
        blocks.Traverse(f >> ofResult) |> toResult
