namespace Gf.Core

open System.Numerics
open LanguageExt
open Gf.Typed

/// A complex Math.NET matrix: what this layer takes and returns.
type ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<Complex>

[<AutoOpen>]
module internal Interop =
    let ofMathNet (matrix: ComplexMatrix) = Matrix.FromMathNet matrix

    let toMathNet (matrix: Matrix) : ComplexMatrix = matrix.ToMathNet()

    let toResult (fin: Fin<'T>) : Result<'T, Failure> =
        fin.Match((fun value -> Ok value), (fun (error: Common.Error) -> Error(error :?> Failure)))

    /// F# has no covariance, so this does what C# does by itself.
    let seenAs (g: Gf<'Mesh>) : IGf<'Family> = unbox g
