namespace Gf.Core

open System
open Gf.Typed

/// Functions on a product of two meshes.
[<RequireQualifiedAccess>]
module Axes =
    /// The function whose slice at each position of the first mesh a formula gives.
    let stack (slice: int -> Gf<'B>) (first: 'A) =
        ProductAxes.Stack(first, Func<int, Gf<'B>> slice)

    /// The slice at a position of the first axis.
    let atFirst position (g: Gf<Product<'A, 'B>>) = ProductAxes.AtFirst(g, position)

    /// The slice at a position of the second axis.
    let atSecond position (g: Gf<Product<'A, 'B>>) = ProductAxes.AtSecond(g, position)

    /// The same function with its axes exchanged.
    let swapped (g: Gf<Product<'A, 'B>>) = ProductAxes.Swapped g

    /// Any transform along the first axis.
    let alongFirst (transform: Gf<'A> -> Gf<'C>) (g: Gf<Product<'A, 'B>>) =
        ProductAxes.AlongFirst(g, Func<Gf<'A>, Gf<'C>> transform)

    /// Any transform along the second axis.
    let alongSecond (transform: Gf<'B> -> Gf<'C>) (g: Gf<Product<'A, 'B>>) =
        ProductAxes.AlongSecond(g, Func<Gf<'B>, Gf<'C>> transform)
