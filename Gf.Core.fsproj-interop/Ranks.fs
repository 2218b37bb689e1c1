/// Many machines.
[<RequireQualifiedAccess>]
module Gf.Core.Ranks

open System
open Gf.Typed

/// Runs the whole of a program, on all ranks if a launcher started it, and gives the exit status.
let run (program: unit -> unit) : int = Mpi.MpiJob.Run(Action program)

/// How many ranks share the work here.
let count () : int = Ranks.Count

/// Applies a costly pure function to every item, on all ranks and their threads. The results must be data.
let map (f: 'a -> 'b) (items: 'a seq) : 'b list =
    Ranks.Map(Array.ofSeq items, Func<_, _> f) |> List.ofSeq

/// Runs an effect on the first rank alone, and gives all its result.
let once (effect: unit -> 'a) : 'a = Ranks.Once(Func<'a> effect)
