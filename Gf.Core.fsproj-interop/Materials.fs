namespace Gf.Core

open Gf.Typed
open Gf.Typed.Embedding
open Gf.Typed.Lattices

/// Bands with local self-energies: their charges, spectra and transport.
[<RequireQualifiedAccess>]
module Material =
    /// The bands in an archive of dft_tools.
    let readArchive (file: string) =
        Gf.Typed.IO.DftArchive.Read file |> toResult

    /// The bands in an archive of dft_tools whose groups have other names than the usual.
    let readArchiveGroups (groups: Gf.Typed.IO.DftGroups) (file: string) =
        Gf.Typed.IO.DftArchive.Read(file, groups) |> toResult

    /// A model of Wannier90 with the files beside it, and the account of what each gave.
    let readWannierModel (options: Gf.Typed.IO.WannierOptions) (file: string) =
        Gf.Typed.IO.Wannier90.ReadModel(file, options) |> toResult

    /// A self-energy from an archive or from text, with the block structure that is stored for it applied.
    let readSelfEnergy (options: Gf.Typed.IO.SelfEnergyOptions) (files: string list) =
        Gf.Typed.IO.StoredSelfEnergy.ReadWith(files, options) |> toResult

    /// The bands with a stored self-energy, and with its chemical potential, field and double counting.
    let dressedByStored<'Mesh when 'Mesh :> IFrequencyMesh>
        (stored: Gf.Typed.IO.StoredSelfEnergy)
        (bands: ProjectedBands)
        =
        stored.On<'Mesh> bands |> toResult

    /// The function of whole spins that has these blocks of a solver.
    let toShell (basis: SolverBasis) (blocks: Blocks<Gf<'Mesh>>) = basis.ToShell blocks

    /// The blocks in which a solver sees a function of whole spins.
    let toSolver (basis: SolverBasis) (spins: Blocks<Gf<'Mesh>>) = basis.ToSolver<'Mesh> spins

    /// The bands of a tight-binding model with so many electrons, all of whose orbitals are one impurity.
    let ofModel (electrons: float) (zone: BrillouinZone) (model: TightBinding) =
        ProjectedBands.Of(model, zone, electrons) |> toResult

    /// The bands on a mesh, without a self-energy.
    let free (mesh: #IFrequencyMesh) (bands: ProjectedBands) = CorrelatedBands.On(bands, mesh)

    /// The bands with a self-energy for each impurity.
    let dressed (selfEnergies: Blocks<SelfEnergy<'Mesh>> list) (bands: ProjectedBands) =
        CorrelatedBands.With(bands, selfEnergies) |> toResult

    /// The lattice at another chemical potential.
    let withMu (mu: float) (lattice: CorrelatedBands<'Mesh>) = lattice.Changed(mu = mu)

    /// The lattice with another broadening.
    let withEta (eta: float) (lattice: CorrelatedBands<'Mesh>) = lattice.Changed(eta = eta)

    /// The local Green's function of each impurity.
    let localGreen (lattice: CorrelatedBands<'Mesh>) = lattice.LocalGreen() |> List.ofSeq

    /// The lattice at the chemical potential that its electrons give.
    let atFilling (lattice: CorrelatedBands<Matsubara<Fermion>>) = Charges.AtFilling lattice |> toResult

    /// The electrons in a cell.
    let electrons (lattice: CorrelatedBands<Matsubara<Fermion>>) = Charges.Electrons lattice

    /// The density matrix of each shell that the archive has partial projectors for.
    let partialCharges (lattice: CorrelatedBands<Matsubara<Fermion>>) =
        Charges.PartialCharges lattice
        |> toResult
        |> Result.map (fun shells -> [ for shell in shells -> shell.Map toMathNet ])

    /// The density matrix of each correlated shell.
    let densityMatrices (lattice: CorrelatedBands<Matsubara<Fermion>>) =
        [ for shell in Charges.DensityMatrices lattice -> shell.Map toMathNet ]

    /// The lattice on real frequencies, and the evidence of its continuation.
    let continued (mesh: RealFrequency) (lattice: CorrelatedBands<Matsubara<Fermion>>) =
        ContinuedSelfEnergy.Continue(lattice, mesh)
        |> toResult
        |> Result.map (fun (struct (real, evidence)) -> real, List.ofSeq evidence)

    /// The density of states.
    let densityOfStates (projection: Projection) (lattice: CorrelatedBands<RealFrequency>) =
        BandSpectra.DensityOfStates(lattice, projection) |> toResult

    /// A(k, w) at each point of the path of the bands.
    let alongPath (projection: Projection) (lattice: CorrelatedBands<RealFrequency>) =
        BandSpectra.AlongPath(lattice, projection) |> toResult |> Result.map List.ofSeq

    /// The transport distribution.
    let transport (options: Transport) (lattice: CorrelatedBands<RealFrequency>) = options.Solve lattice |> toResult
