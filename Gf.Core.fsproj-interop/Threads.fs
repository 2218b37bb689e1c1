/// The cores of one machine.
[<RequireQualifiedAccess>]
module Gf.Core.Threads

open System
open Gf.Typed

/// Runs a calculation on at most so many threads. The result is the same for any number.
let atMost (count: int) (calculation: unit -> 'a) : 'a =
    Threads.AtMost(count, Func<'a> calculation)

/// Applies a costly pure function to every item, on all threads.
let map (f: 'a -> 'b) (items: 'a seq) : 'b list =
    Threads.Map(Array.ofSeq items, Func<_, _> f) |> List.ofSeq
