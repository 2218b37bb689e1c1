namespace Gf.Core

open Gf.Typed
open Gf.Typed.Continuation

/// Analytic continuation. A method is `Auto()`, `MaxEnt(...)`, `Pes()`, `Nevanlinna()`, `Caratheodory()`, `Pade()`, `PolePade()`, `Aaa()`,
/// `MinimalPole()` or `Som()`.
[<RequireQualifiedAccess>]
module Continue =
    /// Continues a function on any mesh of the imaginary axis.
    let green (method: ContinuationMethod) (noise: Noise) (g: Gf<'Mesh> when 'Mesh :> IThermalMesh) =
        AnalyticContinuation.Continue((seenAs g: IGf<IThermalMesh>), method, noise)
        |> toResult

    /// Continues a self-energy.
    let selfEnergy (method: ContinuationMethod) (noise: Noise) (sigma: SelfEnergy<'Mesh>) =
        AnalyticContinuation.Continue<'Mesh>(sigma, method, noise) |> toResult

    /// Continues every block, in parallel.
    let blocks (method: ContinuationMethod) (noise: Noise) (g: Blocks<Gf<'Mesh>>) =
        AnalyticContinuation.Continue<'Mesh>(g, method, noise) |> toResult

    /// Continues the function at every k, in parallel.
    let each (method: ContinuationMethod) (noise: Noise) (g: Gf<Product<'Points, 'Mesh>> when 'Mesh :> IThermalMesh) =
        AnalyticContinuation.ContinueEach((seenAs g: IGf<IProduct<IMesh, IThermalMesh>>), method, noise)
        |> toResult
        |> Result.map List.ofSeq

    /// Continues many functions, on all ranks and threads, each by a function that gets the method.
    let many
        (method: ContinuationMethod)
        (one: ContinuationMethod -> 'a -> Result<Continued, Failure>)
        (items: 'a seq)
        =
        method.Each(Array.ofSeq items, (fun item -> one method item |> ofResult))
        |> Seq.map toResult
        |> List.ofSeq

    /// Correlated noise.
    let covariance (matrix: ComplexMatrix) = Noise.Covariance(ofMathNet matrix)

    /// Correlated noise with a filtering level, for a covariance that too few samples have made singular or indefinite.
    let filteredCovariance (level: float) (matrix: ComplexMatrix) =
        Noise.Covariance(ofMathNet matrix, filteringLevel = level)

    /// The continued function at any complex frequency.
    let at z (continued: Continued) = continued.At z |> toMathNet

    /// Its poles, if the method gives any.
    let poles (continued: Continued) = Option.ofObj continued.Poles

    /// The spectrum, with error bars, on a window that shows all of it.
    let spectrum (continued: Continued) = continued.SpectrumOn()

    /// The spectrum, with error bars, at w + i eta.
    let spectrumOn (mesh: RealFrequency) (eta: float) (continued: Continued) = continued.SpectrumOn(mesh, eta)

    /// The least-squares sum of poles through values at any points, which goes as z to this degree.
    let fitPoles (degree: int) (samples: (System.Numerics.Complex * System.Numerics.Complex) list) =
        let points, values = samples |> Array.ofList |> Array.unzip
        RationalFit.LeastSquares(System.ReadOnlySpan points, System.ReadOnlySpan values, null, degree)

    /// The same by AAA.
    let aaa (degree: int) (samples: (System.Numerics.Complex * System.Numerics.Complex) list) =
        let points, values = samples |> Array.ofList |> Array.unzip
        RationalFit.Aaa(System.ReadOnlySpan points, System.ReadOnlySpan values, null, degree)
