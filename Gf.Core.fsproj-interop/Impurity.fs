namespace Gf.Core

open Gf.Typed
open Gf.Typed.Impurity
open Gf.Typed.Lattices

/// Second-quantised operators. They add and multiply with +, - and *.
[<RequireQualifiedAccess>]
module Fermions =
    /// The annihilator of an orbital of a block.
    let c (block: string) (orbital: int) = FermionOperator.C(block, orbital)

    /// The creator.
    let cDagger (block: string) (orbital: int) = FermionOperator.CDagger(block, orbital)

    /// The number.
    let n (block: string) (orbital: int) = FermionOperator.N(block, orbital)

    /// A real multiple.
    let scale (factor: float) (a: FermionOperator) = FermionOperator.op_Implicit factor * a

    /// All eigenstates of a Hamiltonian, in its sectors.
    let diagonalise (hamiltonian: FermionOperator) =
        ManyBodySpectrum.Of hamiltonian |> toResult

/// Impurity problems and their solvers.
[<RequireQualifiedAccess>]
module Impurity =
    /// The problem of G0(iw).
    let ofWeissField (interaction: FermionOperator) (g0: Blocks<Gf<Matsubara<Fermion>>>) =
        ImpurityProblem.FromWeissField(g0, interaction) |> toResult

    /// The problem of the levels and Delta(iw).
    let ofHybridization
        (interaction: FermionOperator)
        (levels: Blocks<ComplexMatrix>)
        (delta: Blocks<Gf<Matsubara<Fermion>>>)
        =
        ImpurityProblem.FromHybridization(delta, levels.Map ofMathNet, interaction)
        |> toResult

    /// The problem of a discrete bath.
    let ofBath (interaction: FermionOperator) (beta: float) (blocks: Blocks<AndersonModel>) =
        ImpurityProblem.FromBath(beta, blocks, interaction) |> toResult

    /// The problem and the options in a TOML file.
    let readModel (file: string) =
        Gf.Typed.IO.ImpurityModel.Read file |> toResult

    /// The solution by Monte Carlo.
    let sample (options: CtHyb) (problem: ImpurityProblem) = options.Solve problem |> toResult

    /// The solution from all eigenstates.
    let diagonalise (options: ExactDiagonalisation) (problem: ImpurityProblem) = options.Solve problem |> toResult

    /// Two runs of different seeds as one.
    let merge (first: CtHybSolution) (second: CtHybSolution) = first.Merge second |> toResult

    /// The one-body density matrix of each block.
    let density (solution: ImpuritySolution) = solution.Density.Value.Map toMathNet

    /// Saves a solution as a TRIQS archive.
    let write (file: string) (solution: ImpuritySolution) =
        Gf.Typed.IO.ImpurityArchive.Write(file, solution)
        |> toResult
        |> Result.map ignore
