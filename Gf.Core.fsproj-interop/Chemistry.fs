namespace Gf.Core

open Gf.Typed.IO
open Gf.Typed.Molecules

/// Molecules and Gaussian basis sets.
[<RequireQualifiedAccess>]
module Chemistry =
    /// A molecule with a charge and a number of unpaired electrons, from symbols and positions in angstrom.
    let molecule (charge: int) (unpaired: int) (atoms: (string * float * float * float) seq) =
        Molecule(atoms |> Seq.map Atom.InAngstrom, charge, unpaired)

    /// The same from an .xyz file.
    let readXyz (charge: int) (unpaired: int) (file: string) =
        XyzFile.Read(file, charge, unpaired) |> toResult

    /// A basis set that is built in.
    let basisSet (name: string) = BasisSets.Named name |> toResult

    /// The basis set of a Gaussian94 or NWChem file.
    let readBasisSet (file: string) = BasisSets.Read file |> toResult

    /// The functions of a basis set on a molecule.
    let basisOn (molecule: Molecule) (set: BasisSet) = set.On molecule |> toResult
