namespace Gf.Core

open System.Numerics
open Gf.Typed
open Gf.Typed.Lattices
open Gf.Typed.Disorder

/// Model lattices, such as `ModelLattice.Square 1.0`, and small models.
[<RequireQualifiedAccess>]
module Model =
    /// G(z).
    let green (lattice: ModelLattice) z = lattice.Green z

    /// The density of states at an energy.
    let densityOfStates (lattice: ModelLattice) energy = lattice.DensityOfStates energy

    /// The mean of the energy to the power m.
    let spectralMoment m (lattice: ModelLattice) = lattice.SpectralMoment m

    /// The Hilbert transform of a matrix.
    let hilbertTransform (lattice: ModelLattice) (xi: ComplexMatrix) =
        ModelDyson.HilbertTransform(lattice, ofMathNet xi) |> toMathNet

    /// The free G on a mesh.
    let freeLocalGreen (mu: float) (mesh: 'Mesh :> IFrequencyMesh) (lattice: ModelLattice) =
        ModelDyson.LocalGreen<'Mesh>(lattice, mesh, mu)

    /// G with a local self-energy.
    let localGreen (mu: float) (sigma: SelfEnergy<'Mesh>) (lattice: ModelLattice) =
        ModelDyson.LocalGreen<'Mesh>(lattice, sigma, mu)

    /// The mu at which a site holds that many fermions.
    let chemicalPotential beta occupation (lattice: ModelLattice) =
        lattice.ChemicalPotential(beta, occupation) |> toResult

    /// A level with a bath of energies and hoppings.
    let anderson (level: float) (bath: (float * float) list) =
        AndersonModel(level, [| for energy, hopping in bath -> struct (energy, hopping) |])

    /// f(A).
    let matrixFunction (f: Complex -> Complex) (a: ComplexMatrix) = (ofMathNet a).Apply f |> toMathNet

/// Alloys in the CPA and in BEB. A species is a concentration and an energy.
[<RequireQualifiedAccess>]
module Disorder =
    /// Species on a model lattice.
    let alloy (species: (float * float) list) (lattice: ModelLattice) =
        Alloy(lattice, species |> Seq.map (fun (c, e) -> Species(c, e)))

    /// Species with orbitals on a k-mesh.
    let alloyOnMesh (species: (float * ComplexMatrix) list) (h: Gf<BrillouinZone>) =
        Alloy(h, species |> Seq.map (fun (c, e) -> Species(c, ofMathNet e)))

    /// The CPA at z + mu + i eta.
    let cpa (mu: float) (eta: float) (mesh: 'Mesh :> IFrequencyMesh) (alloy: Alloy) =
        Cpa.Solve<'Mesh>(mesh, alloy, mu, eta) |> toResult

    /// The same with a self-energy for each species.
    let cpaWith (mu: float) (eta: float) (sigmas: SelfEnergy<'Mesh> list) (alloy: Alloy) =
        Cpa.Solve<'Mesh>(sigmas, alloy, mu, eta) |> toResult

    /// The CPA at a fixed occupation.
    let cpaAtOccupation (occupation: float) (mesh: 'Mesh) (alloy: Alloy) =
        Cpa.AtOccupation<'Mesh>(mesh, alloy, occupation) |> toResult

    /// BEB at z + mu + i eta.
    let beb (hopping: ComplexMatrix) (mu: float) (eta: float) (mesh: 'Mesh :> IFrequencyMesh) (alloy: Alloy) =
        Beb.Solve<'Mesh>(mesh, alloy, ofMathNet hopping, mu, eta) |> toResult

    /// The same with a self-energy for each species.
    let bebWith (hopping: ComplexMatrix) (mu: float) (eta: float) (sigmas: SelfEnergy<'Mesh> list) (alloy: Alloy) =
        Beb.Solve<'Mesh>(sigmas, alloy, ofMathNet hopping, mu, eta) |> toResult

    /// BEB at a fixed occupation.
    let bebAtOccupation (hopping: ComplexMatrix) (occupation: float) (mesh: 'Mesh) (alloy: Alloy) =
        Beb.AtOccupation<'Mesh>(mesh, alloy, ofMathNet hopping, occupation) |> toResult
