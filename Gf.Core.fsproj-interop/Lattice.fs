namespace Gf.Core

open Gf.Typed
open Gf.Typed.Lattices

/// Momentum space, tight binding and lattice Green's functions.
[<RequireQualifiedAccess>]
module Lattice =
    /// The zone mesh with these counts along the axes, or one count for all.
    let zone (counts: int list) (lattice: BravaisLattice) =
        BrillouinZone(lattice, Array.ofList counts)

    /// The path through named points, as in "G X M G".
    let path (names: string) (count: int) (lattice: BravaisLattice) = KPath(lattice, names, count)

    /// The model with each bond given once.
    let fromBonds (bonds: (Cell * ComplexMatrix) list) (lattice: BravaisLattice) =
        TightBinding.FromBonds(lattice, bonds |> Seq.map (fun (cell, t) -> struct (cell, ofMathNet t)))

    /// One orbital with the hoppings -t to the nearest neighbours, the next, and so on.
    let neighbours (t: float list) (lattice: BravaisLattice) =
        TightBinding.Neighbours(lattice, Array.ofList t)

    /// The model with its orbitals at these Cartesian positions, which enter the velocities.
    let withPositions (positions: Cartesian list) (model: TightBinding) =
        let placed (orbital: Orbital) position = Orbital(orbital.Name, position)
        TightBinding(model.Hoppings, List.map2 placed (List.ofSeq model.Orbitals) positions, Dipoles = model.Dipoles)

    /// The model on the superlattice with these units.
    let fold (units: Cell list) (model: TightBinding) =
        Supercell(model.Lattice, units).Fold model

    /// H(k) on a zone mesh or a path.
    let hamiltonian (points: 'Points :> IMomentumMesh) (model: TightBinding) = model.On points

    /// The gradient of each band.
    let velocities (k: KPoint) (model: TightBinding) = model.GroupVelocities k |> List.ofSeq

    /// The eigenvalues of H(k).
    let bands (h: Gf<'Points>) = Dispersion.Bands h

    /// The density of states of each orbital.
    let densityOfStates (window: RealFrequency) (h: Gf<BrillouinZone>) = Dispersion.DensityOfStates(h, window)

    /// The free G at every k and Matsubara frequency.
    let freeGreen (mu: float) (mesh: 'Mesh :> IFrequencyMesh) (h: Gf<'Points>) =
        LatticeDyson.Green<'Points, 'Mesh>(h, mesh, mu)

    /// G with a local self-energy at every k and frequency.
    let green (mu: float) (sigma: SelfEnergy<'Mesh>) (h: Gf<'Points>) =
        LatticeDyson.Green<'Points, 'Mesh>(h, sigma, mu)

    /// The mean over k of the free G.
    let freeLocalGreen (mu: float) (mesh: 'Mesh :> IFrequencyMesh) (h: Gf<BrillouinZone>) =
        LatticeDyson.LocalGreen<'Mesh>(h, mesh, mu)

    /// The mean over k with a local self-energy, and an overlap if there is one.
    let localGreen (mu: float) (overlap: Gf<BrillouinZone> option) (sigma: SelfEnergy<'Mesh>) (h: Gf<BrillouinZone>) =
        LatticeDyson.LocalGreen<'Mesh>(h, sigma, mu, Option.toObj overlap)

    /// From k to R. For a product, pass it to `Axes.alongFirst`.
    let toRealSpace (f: Gf<BrillouinZone>) = LatticeFourier.ToRealSpace f

    /// From R to k.
    let toMomentum (f: Gf<PeriodicLattice>) = LatticeFourier.ToMomentum f

    /// f(-R).
    let reversed (f: Gf<PeriodicLattice>) = LatticeFourier.Reversed f

    /// Wannier interpolation to other points.
    let interpolated (points: 'Points :> IMomentumMesh) (f: Gf<BrillouinZone>) =
        WannierInterpolation.Interpolated<'Points>(f, points)

    /// G at other points, with its self-energy interpolated.
    let interpolatedBySelfEnergy (points: 'Points :> IMomentumMesh) (g: Gf<Product<BrillouinZone, 'Mesh>>) =
        WannierInterpolation.InterpolatedBySelfEnergy(g, points)

    /// The mean over the zone.
    let local (g: Gf<Product<BrillouinZone, 'Mesh>>) = LatticeFourier.Local g
