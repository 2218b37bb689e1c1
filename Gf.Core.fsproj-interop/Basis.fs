namespace Gf.Core

open Gf.Typed

/// Compact bases. The statistics follows from how a basis is used, or from an annotation.
[<RequireQualifiedAccess>]
module Basis =
    /// `count` Legendre polynomials.
    let legendre (beta: float) (count: int) = Legendre<'S>(beta, count)

    /// `count` Chebyshev polynomials.
    let chebyshev (beta: float) (count: int) = Chebyshev<'S>(beta, count)

    /// The intermediate representation.
    let ir (beta: float) (omegaMax: float) (epsilon: float) = Ir<'S>(beta, omegaMax, epsilon)

    /// The discrete Lehmann representation.
    let dlr (beta: float) (omegaMax: float) (epsilon: float) = Dlr<'S>(beta, omegaMax, epsilon)

    /// The function in any other representation of its statistics.
    let convert (mesh: 'To :> IImaginaryMesh<'S>) (g: Gf<'From> when 'From :> IImaginaryMesh<'S>) =
        Conversions.To<'S, 'To>(seenAs g, mesh) |> toResult

    /// The function in an IR whose cut-off is estimated.
    let toIr (g: Gf<'Mesh> when 'Mesh :> IImaginaryMesh<'S>) =
        Conversions.ToIr<'S>(seenAs g) |> toResult

    /// The function in a DLR whose cut-off is estimated.
    let toDlr (g: Gf<'Mesh> when 'Mesh :> IImaginaryMesh<'S>) =
        Conversions.ToDlr<'S>(seenAs g) |> toResult

    /// The fit to dense data, with error bars if there are any, and its residual.
    let fit (mesh: 'To :> ICompactMesh<'S>) (errors: Gf<'From> option) (g: Gf<'From> when 'From :> IImaginaryMesh<'S>) =
        Fits.Fit<'S, 'To>(seenAs g, mesh, errors |> Option.map (fun bars -> bars :> IGf) |> Option.toObj)
        |> toResult

    /// A cut-off that holds the function.
    let estimateCutoff (g: Gf<'Mesh> when 'Mesh :> IImaginaryMesh<'S>) = Fits.EstimateCutoff<'S>(seenAs g)

    /// The function with the same spectrum on a mesh of another beta.
    let resample (mesh: 'To :> IImaginaryMesh<'S>) (g: Gf<'From> when 'From :> IImaginaryMesh<'S>) =
        Resampling.Resample<'S, 'To>(seenAs g, mesh) |> toResult

    /// G(tau).
    let atTime tau (g: Gf<'Mesh> when 'Mesh :> IImaginaryMesh<'S>) =
        Resampling.AtTime<'S>(seenAs g, tau) |> toMathNet

    /// G(iw) at any real w.
    let atFrequency w (g: Gf<'Mesh> when 'Mesh :> IImaginaryMesh<'S>) =
        Resampling.AtFrequency<'S>(seenAs g, w) |> toMathNet

    /// The density matrix.
    let density (g: Gf<'Mesh> when 'Mesh :> ICompactMesh<'S>) =
        CompactValues.Density<'S>(seenAs g) |> toMathNet

    /// Whether the basis holds the function.
    let checkCutoff (g: Gf<'Mesh> when 'Mesh :> ICompactMesh<'S>) = CompactValues.CheckCutoff<'S>(seenAs g)

    /// From the sparse frequencies to the sparse times.
    let toImaginaryTime (g: Gf<SparseMatsubara<'S>>) = CompactValues.ToImaginaryTime g

    /// From the sparse times to the sparse frequencies.
    let toMatsubara (g: Gf<SparseTime<'S>>) = CompactValues.ToMatsubara g

    /// G(-tau).
    let reversed (g: Gf<SparseTime<'S>>) = CompactValues.Reversed g

    /// The convolution in time, with `g` as the left factor.
    let convolve (right: Gf<'Basis>) (g: Gf<'Basis>) = BasisAlgebra.Convolve(g, right)

    /// The nearest coefficients with which G(iw) tends to weight / iw.
    let withJump weight (g: Gf<'Basis>) =
        BasisAlgebra.WithJump(g, ofMathNet weight)
