namespace Gf.Core

open Gf.Typed
open Gf.Typed.Continuation

/// The steps of stochastic optimisation. All at once is `Continue.green (Som())`.
[<RequireQualifiedAccess>]
module Stochastic =
    /// A pool of particular solutions of a scalar.
    let accumulate
        (kernel: SomKernel<'Statistic>)
        (search: SomSearch)
        (noise: Noise)
        (seed: int)
        (g: Gf<'Mesh> when 'Mesh :> IImaginaryMesh<'Statistic>)
        =
        StochasticOptimisation.Accumulate((seenAs g: IGf<IImaginaryMesh<'Statistic>>), kernel, search, noise, seed)
        |> toResult

    /// The solutions of both pools.
    let merge (other: SolutionPool) (pool: SolutionPool) = pool.Merge other

    /// The solutions whose chi is at most so many times the least, and at most the absolute limit.
    let good (relative: float) (absolute: float) (pool: SolutionPool) =
        pool.Good(relative, absolute) |> toResult

    /// The final solution with equal shares.
    let average (pool: SolutionPool) = pool.Average()

    /// The final solution by consistent constraints, drawn towards a default model if there is one.
    let consistent (defaultModel: (float -> float) option) (pool: SolutionPool) =
        match defaultModel with
        | Some model -> pool.Consistent(ConsistentConstraints(DefaultModel = System.Func<float, float> model))
        | None -> pool.Consistent()

    /// The histogram of chi squared.
    let histogram (bins: int) (pool: SolutionPool) = pool.Histogram bins

    /// The average and the dispersion of the integrals over the windows, and their correlation.
    let statistics (windows: SpectralWindow seq) (pool: SolutionPool) =
        let found = pool.Statistics windows
        List.ofSeq found.Average, List.ofSeq found.Dispersion, toMathNet (found.Correlation())

    /// A spectrum from the centre, width and height of its rectangles.
    let configuration (rectangles: (float * float * float) seq) =
        Configuration(rectangles |> Seq.map Rectangle)

    /// The mean of a spectrum over a window.
    let integral (window: SpectralWindow) (spectrum: Configuration) = spectrum.Integral window

    /// The retarded function at each frequency.
    let retarded (kernel: SomKernel) (mesh: RealFrequency) (spectrum: Configuration) =
        kernel.Retarded(spectrum, mesh, false)

    /// The mean of the retarded function around each frequency.
    let binned (kernel: SomKernel) (mesh: RealFrequency) (spectrum: Configuration) =
        kernel.Retarded(spectrum, mesh, true)

    /// The expansion at high frequency.
    let tail (kernel: SomKernel) (order: int) (spectrum: Configuration) = kernel.Tail(spectrum, order)

    /// The data that a spectrum gives.
    let reconstruct (kernel: SomKernel<'Statistic>) (mesh: 'Mesh) (spectrum: Configuration) =
        kernel.Reconstruct<'Mesh>(spectrum, mesh)
