namespace Gf.Core

open Gf.Typed
open Gf.Typed.IO

/// TRIQS archives, text columns and plots.
[<RequireQualifiedAccess>]
module Files =
    /// The only function of a file.
    let read<'Mesh when 'Mesh :> IMesh> (file: string) = GfFile.Read<'Mesh> file |> toResult

    /// The blocks at a path of an archive.
    let readBlocks<'Mesh when 'Mesh :> IMesh> (path: string) (file: string) =
        GfFile.ReadBlocks<'Mesh>(file, path) |> toResult

    /// The function with four indices at a path of an archive.
    let readTwoParticle<'Mesh when 'Mesh :> IMesh> (path: string) (file: string) =
        GfFile.ReadTwoParticle<'Mesh>(file, path) |> toResult

    /// The basis of a grid file of Green, at this beta.
    let readGrid<'S when 'S :> IStatistic and 'S: struct and 'S: (new: unit -> 'S) and 'S :> System.ValueType>
        (beta: float)
        (file: string)
        =
        GreenGrid.Read<'S>(file, beta) |> toResult

    /// The model of a Wannier90 `_hr.dat` file, on this lattice.
    let readWannier (lattice: BravaisLattice) (file: string) =
        Wannier90.Read(file, lattice) |> toResult

    /// Draws bands as SVG.
    let plotBands (file: string) (bands: Lattices.Bands<KPath>) =
        Plot.Of(bands).Save file |> toResult |> Result.map ignore

    /// Writes a function in the format that the extension names.
    let write (file: string) (g: Gf<'Mesh>) =
        GfFile.Write(file, g :> IGf) |> toResult |> Result.map ignore

    /// Writes blocks at a path.
    let writeBlocks (path: string) (file: string) (blocks: Blocks<Gf<'Mesh>>) =
        GfFile.Write(file, blocks, path) |> toResult |> Result.map ignore

    /// Draws a spectrum as SVG.
    let plot (file: string) (spectrum: Spectrum) =
        Plot.Of(spectrum).Save file |> toResult |> Result.map ignore
