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

    /// Writes a function in the format that the extension names.
    let write (file: string) (g: Gf<'Mesh>) =
        GfFile.Write(file, g :> IGf) |> toResult |> Result.map ignore

    /// Draws a spectrum as SVG.
    let plot (file: string) (spectrum: Spectrum) =
        Plot.Of(spectrum).Save file |> toResult |> Result.map ignore
