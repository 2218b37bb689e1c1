namespace Gf.Core

open System.Numerics
open LanguageExt
open Gf.Typed

/// A complex Math.NET matrix: what this layer takes and returns.
type ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<Complex>

/// Short ways to write a Math.NET matrix.
[<RequireQualifiedAccess>]
module Matrices =
    /// The 1x1 matrix.
    let scalar (x: float) : ComplexMatrix =
        ComplexMatrix.Build.Dense(1, 1, Complex(x, 0.0))

    /// The matrix with these rows.
    let ofRows (rows: Complex list list) : ComplexMatrix =
        ComplexMatrix.Build.DenseOfArray(array2D rows)

    /// A matrix inside a type of the library, such as a generated case, as one of Math.NET.
    let toMathNet (matrix: Matrix) : ComplexMatrix = matrix.ToMathNet()

    /// A Math.NET matrix for a member or an option of the library.
    let ofMathNet (matrix: ComplexMatrix) : Matrix = Matrix.FromMathNet matrix

/// Between `Fin` and `Result`, for members of the library that have no function here.
[<RequireQualifiedAccess>]
module Results =
    /// The value, or the failure with its cause.
    let ofFin (fin: Fin<'T>) : Result<'T, Failure> =
        let failure (error: Common.Error) =
            match error with
            | :? Failure as own -> own
            | other -> Gf.Typed.Failure(Cause.NoSolution, other.Message)

        fin.Match((fun value -> Ok value), (fun error -> Error(failure error)))

    /// A result for a callback of the library.
    let toFin (result: Result<'T, Failure>) : Fin<'T> =
        match result with
        | Ok value -> Fin<'T>.Succ value
        | Error failure -> Fin<'T>.Fail failure

[<AutoOpen>]
module internal Interop =
    let ofMathNet matrix = Matrices.ofMathNet matrix

    let toMathNet matrix = Matrices.toMathNet matrix

    let toResult fin = Results.ofFin fin

    let ofResult result = Results.toFin result

    /// F# has no covariance, so this does what C# does by itself.
    let seenAs (g: Gf<'Mesh>) : IGf<'Family> = unbox g
