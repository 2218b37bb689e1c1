namespace Gf.Core

open Gf.Typed
open Gf.Typed.Embedding
open Gf.Typed.Impurity

/// Dynamical mean-field theory.
[<RequireQualifiedAccess>]
module Dmft =
    /// A solver of one's own.
    let solver (selfEnergy: ImpurityProblem -> Blocks<SelfEnergy<Matsubara<Fermion>>>) =
        DmftSolver.Of(fun problem -> LanguageExt.Fin.Succ(selfEnergy problem))

    /// The solution with a solver, an interaction on each atom, and beta.
    let solve (solver: DmftSolver) (interaction: SpinOrbitals -> FermionOperator) (beta: float) (lattice: DmftLattice) =
        Dmft(beta, System.Func<_, _> interaction, Solver = solver).Solve lattice
        |> toResult

    /// The same with all options.
    let solveWith (options: Dmft) (lattice: DmftLattice) = options.Solve lattice |> toResult

    /// The lattice and the options in a TOML file.
    let readModel (file: string) =
        Gf.Typed.IO.DmftModel.Read file |> toResult

    /// Adds a solution to an archive.
    let write (file: string) (lattice: DmftLattice) (solution: DmftSolution) =
        Gf.Typed.IO.DmftArchive.Write(file, solution, lattice)
        |> toResult
        |> Result.map ignore

    /// Adds a solution to an archive, in a group of this name.
    let writeAt (file: string) (group: string) (lattice: DmftLattice) (solution: DmftSolution) =
        Gf.Typed.IO.DmftArchive.WriteAt(file, group, solution, lattice)
        |> toResult
        |> Result.map ignore
