namespace Gf.Core

open System
open Gf.Typed
open Gf.Typed.Gw
open Gf.Typed.Molecules

/// GW for molecules, crystals and models. Orbitals are given as the first and the last, counted from 0.
[<RequireQualifiedAccess>]
module Gw =
    let private range (first: int, last: int) = Range(Index first, Index(last + 1))

    /// G0 of a mean field, with the interaction that is to be screened.
    let propagator (interaction: DensityFitting) (field: MeanField) = Propagator(field, interaction)

    /// P = -i G0 G0.
    let polarisation (g0: Propagator) = g0.Polarisation()

    /// W = (1 - P)^-1, by ImaginaryAxis() or ExactFrequency().
    let screened (treatment: FrequencyTreatment) (polarisation: Polarisation) =
        polarisation.Screened treatment |> toResult

    /// Sigma = i G0 W of one spin.
    let selfEnergy (spin: int) (g0: Propagator) (screening: Screening) = g0.SelfEnergy(screening, spin)

    /// The quasiparticles of some orbitals.
    let quasiparticles (equation: QuasiparticleEquation) (orbitals: int * int) (sigma: GwSelfEnergy) =
        sigma.Quasiparticles(range orbitals, equation) |> List.ofSeq

    /// All steps at once, by G0W0(), EvGw() or QsGw().
    let solve (method: GwMethod) (g0: Propagator) = method.Solve g0 |> toResult

    /// Sigma of some orbitals at each frequency plus mu + i eta.
    let selfEnergyOn (mesh: #IFrequencyMesh) (orbitals: int * int) (mu: float) (eta: float) (sigma: GwSelfEnergy) =
        sigma.On(mesh, range orbitals, mu, eta)

    /// G there, by Dyson's equation.
    let green (mesh: #IFrequencyMesh) (orbitals: int * int) (mu: float) (eta: float) (sigma: GwSelfEnergy) =
        sigma.Green(mesh, range orbitals, mu, eta)

    /// The density matrix of G0 + G0 Sigma G0.
    let linearDensity (sigma: GwSelfEnergy) = sigma.LinearDensity().ToMathNet()

    /// G0 of the mean field in a crystal archive.
    let readCrystal (file: string) =
        Gf.Typed.IO.CrystalFile.Read file |> toResult |> Result.map CrystalPropagator

    /// The quasiparticles of a crystal, by G0W0(), EvGw() or QsGw().
    let solveCrystal (method: GwMethod) (g0: CrystalPropagator) = method.Solve g0 |> toResult

    /// Their bands of one spin along a path.
    let bands (spin: int) (path: KPath) (result: CrystalGwSolution) = result.Bands(path, spin)

    /// Fully self-consistent GW of a molecule.
    let scGw (method: ScGw) (g0: Propagator) = method.Solve g0 |> toResult

    /// The same of a crystal.
    let scGwCrystal (method: ScGw) (g0: CrystalPropagator) = method.Solve g0.Field |> toResult

    /// The same of the model with h(k), the density interaction V(q) and so many electrons in a cell.
    let scGwModel (method: ScGw) (electrons: float) (interaction: Gf<BrillouinZone>) (h: Gf<BrillouinZone>) =
        method.Solve(ExtendedHubbard(h, interaction, electrons)) |> toResult
