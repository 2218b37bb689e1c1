namespace Gf.Core

open Gf.Typed
open Gf.Typed.IO

/// Archives of TRIQS and Green, text columns and plots.
[<RequireQualifiedAccess>]
module Files =
    /// The only function of a file.
    let read<'Mesh when 'Mesh :> IMesh> (file: string) = GfFile.Read<'Mesh> file |> toResult

    /// The only function of a table, with hints on what the table leaves open.
    let readWith<'Mesh when 'Mesh :> IMesh> (hints: AxisHints) (file: string) =
        GfFile.Read<'Mesh>(file, hints = hints) |> toResult

    /// The functions of a table on whatever mesh it has, with their error bars and the sentence on how it was read.
    let readTable (hints: AxisHints) (file: string) =
        GfFile.ReadStored(file, hints = hints) |> toResult |> Result.map List.ofSeq

    /// The roles of the columns in a list such as "w,re,err,im,err", for `AxisHints.Columns`.
    let columns (list: string) = ColumnRoles.Parse list |> toResult

    /// The function at a path of an archive.
    let readAt<'Mesh when 'Mesh :> IMesh> (path: string) (file: string) =
        GfFile.Read<'Mesh>(file, path) |> toResult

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

    /// Draws A(k, w) as SVG.
    let plotBandSpectrum (file: string) (spectrum: Electronic.BandSpectrum<KPath>) =
        Plot.Of(spectrum).Save file |> toResult |> Result.map ignore

    /// What lies at a path of an archive, and below it.
    let browse (path: string) (file: string) =
        Archive.Browse(file, path) |> toResult |> Result.map List.ofSeq

    /// The number, text, array, histogram or function at a path of an archive.
    let readValue<'T> (path: string) (file: string) =
        Archive.Read<'T>(file, path) |> toResult

    /// Adds a value at a path that is free.
    let add (path: string) (file: string) (value: 'T) =
        Archive.Write(file, path, value) |> toResult |> Result.map ignore

    /// Puts a value at a path, in place of what is there.
    let replace (path: string) (file: string) (value: 'T) =
        Archive.Write(file, path, value, true) |> toResult |> Result.map ignore

    /// The last iteration of a run of Green.
    let readGreen (input: string) (grid: string) (simulation: string) =
        GreenRun.Read(simulation, input, grid) |> toResult

    /// Writes one file an element, for a pattern with {i} and {j}. `read` takes the same pattern.
    let writeElements (pattern: string) (g: Gf<'Mesh>) =
        ElementFiles.Write(pattern, g) |> toResult |> Result.map ignore

    /// A Carathéodory input on the frequencies of a basis.
    let readCaratheodoryInput (basis: Basis<Fermion>) (file: string) =
        CaratheodoryTables.ReadInput(file, basis) |> toResult

    /// The matrix of a Carathéodory output.
    let readCaratheodoryOutput (file: string) =
        CaratheodoryTables.ReadOutput file |> toResult

    /// Writes the positive frequencies as a Carathéodory input.
    let writeCaratheodoryInput (file: string) (g: Gf<'Mesh>) =
        CaratheodoryTables.WriteInput(file, g) |> toResult |> Result.map ignore

    /// Writes a retarded function as a Carathéodory output.
    let writeCaratheodoryOutput (file: string) (g: Gf<RealFrequency>) =
        CaratheodoryTables.WriteOutput(file, g) |> toResult |> Result.map ignore
