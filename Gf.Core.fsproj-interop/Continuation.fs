namespace Gf.Core

open Gf.Typed
open Gf.Typed.Continuation

/// Analytic continuation. A method is `Auto()`, `MaxEnt(...)` or `Pade(...)`.
[<RequireQualifiedAccess>]
module Continue =
    /// Continues Matsubara data.
    let matsubara (method: ContinuationMethod) (noise: Noise) (g: Gf<Matsubara<Fermion>>) =
        AnalyticContinuation.Continue(g, method, noise) |> toResult

    /// Continues imaginary-time data.
    let imaginaryTime (method: ContinuationMethod) (noise: Noise) (g: Gf<ImaginaryTime<Fermion>>) =
        AnalyticContinuation.Continue(g, method, noise) |> toResult

    /// Continues a self-energy.
    let selfEnergy (method: ContinuationMethod) (noise: Noise) (sigma: SelfEnergy<Matsubara<Fermion>>) =
        AnalyticContinuation.Continue(sigma, method, noise) |> toResult

    /// The continued function at any complex frequency.
    let at z (continued: Continued) = continued.At z |> toMathNet

    /// The spectrum, with error bars, on a window that shows all of it.
    let spectrum (continued: Continued) = continued.SpectrumOn()

    /// The spectrum, with error bars, at w + i eta.
    let spectrumOn (mesh: RealFrequency) (eta: float) (continued: Continued) = continued.SpectrumOn(mesh, eta)
