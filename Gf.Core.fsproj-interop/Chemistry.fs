namespace Gf.Core

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Gf.Typed.IO
open Gf.Typed.Molecules

/// Molecules, their integrals and their mean fields.
[<RequireQualifiedAccess>]
module Chemistry =
    /// A molecule with a charge and a number of unpaired electrons, from symbols and positions in angstrom.
    let molecule (charge: int) (unpaired: int) (atoms: (string * float * float * float) seq) =
        Molecule(atoms |> Seq.map Atom.InAngstrom, charge, unpaired)

    /// A molecule with a charge and a number of unpaired electrons, from an .xyz file.
    let readXyz (charge: int) (unpaired: int) (file: string) =
        XyzFile.ReadGeometry(file, GeometryHints(Charge = charge, Unpaired = unpaired))
        |> toResult
        |> Result.map _.Molecule

    /// The molecule of an .xyz file with the unit, charge and spin of the hints or the file, and how the file was read.
    let readGeometry (hints: GeometryHints) (file: string) =
        XyzFile.ReadGeometry(file, hints) |> toResult

    /// A basis set that is built in.
    let basisSet (name: string) = BasisSets.Named name |> toResult

    /// The basis set of a Gaussian94 or NWChem file.
    let readBasisSet (file: string) = BasisSets.Read file |> toResult

    /// The functions of a basis set on a molecule.
    let basisOn (molecule: Molecule) (set: BasisSet) = set.On molecule |> toResult

    /// The overlap of the functions of a basis.
    let overlap (basis: MolecularBasis) = Integrals.Overlap(basis).ToMathNet()

    /// Their kinetic energy plus the attraction of the nuclei.
    let coreHamiltonian (basis: MolecularBasis) =
        Integrals.CoreHamiltonian(basis).ToMathNet()

    /// The integrals of x, y and z.
    let dipole (basis: MolecularBasis) =
        [ for axis in Integrals.Dipole basis -> axis.ToMathNet() ]

    /// The repulsion in a basis, fitted with an auxiliary one. Each is a name or a file.
    let fitted (options: FittingOptions) (basis: string) (auxiliary: string) (molecule: Molecule) =
        BasisSets.Fitted(molecule, basis, auxiliary, options) |> toResult

    /// J of a density matrix.
    let coulomb (fitting: DensityFitting) (density: Matrix<Complex>) =
        fitting.Coulomb(Gf.Typed.Matrix.FromMathNet density).ToMathNet()

    /// K of a density matrix.
    let exchange (fitting: DensityFitting) (density: Matrix<Complex>) =
        fitting.Exchange(Gf.Typed.Matrix.FromMathNet density).ToMathNet()

    /// The fitted integrals between two sets of orbitals, a matrix for each auxiliary function.
    let transform (left: Matrix<Complex>) (right: Matrix<Complex>) (fitting: DensityFitting) =
        fitting.Transform(Gf.Typed.Matrix.FromMathNet left, Gf.Typed.Matrix.FromMathNet right)
        |> Seq.map _.ToMathNet()
        |> List.ofSeq

    /// The self-consistent field of Hartree-Fock or Kohn-Sham theory.
    let meanField (options: SelfConsistentField) (fitting: DensityFitting) = options.Solve fitting |> toResult

    /// The four-component Hartree-Fock field in a basis, fitted with an auxiliary one.
    let diracHartreeFock (basis: MolecularBasis) (auxiliary: MolecularBasis) =
        DiracFitting.Of(basis, auxiliary)
        |> toResult
        |> Result.bind (DiracHartreeFock().Solve >> toResult)

    /// The mean field in a checkpoint of PySCF, unless `check` refutes it.
    let readCheckpoint (file: string) = PyscfCheckpoint.Read file |> toResult

    /// The mean field in a checkpoint of PySCF, whatever equations its orbitals solve.
    let readUncheckedCheckpoint (file: string) =
        PyscfCheckpoint.ReadUnchecked file |> toResult

    /// Whether a mean field is a converged field of the plain molecule.
    let check (field: MeanField) = field.Check()

    /// The fitted integrals of a basis in a file of PySCF.
    let readIntegrals (basis: MolecularBasis) (file: string) =
        PyscfIntegrals.Read(file, basis) |> toResult

    /// Adds them to such a file.
    let writeIntegrals (file: string) (fitting: DensityFitting) =
        PyscfIntegrals.Write(file, fitting) |> toResult |> Result.map ignore
