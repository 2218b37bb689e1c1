using Gf.Typed.Embedding;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>Plain columns under the names that dft_tools uses, for the scripts that read those. Each returns the files that it wrote.</summary>
public static class SpectraFiles
{
    /// <summary>
    /// <c>DOS_up.dat</c> with w and A; <c>DOS_wann_up_proj0.dat</c> for each shell; and <c>DOS_wann_up_proj0_0_1.dat</c> with both parts of each element.
    /// Partial projectors have <c>wien2k</c> in place of <c>wann</c>.
    /// </summary>
    public static Fin<ImmutableArray<string>> WriteDensityOfStates(string folder, LocalSpectra spectra) =>
        Write(
            folder,
            Parts(spectra)
                .Select(part =>
                    (
                        $"DOS_{part.Name}",
                        part.Values.Mesh.Points()
                            .Select(
                                (w, i) =>
                                    TextLines.Row(
                                        part.IsElement
                                            ? [w, part.Values.Data[i].Real, part.Values.Data[i].Imaginary]
                                            : [w, part.Values.Data[i].Real]
                                    )
                            )
                    )
                )
        );

    /// <summary>The same with <c>Akw</c> for <c>DOS</c>, and the columns k, w and Re A + k shift. An empty line follows each k.</summary>
    public static Fin<ImmutableArray<string>> WriteBands(string folder, IReadOnlyList<LocalSpectra> path, double shift = 0)
    {
        (string Name, bool IsElement, Gf<RealFrequency> Values)[][] parts = [.. path.Select(spectra => Parts(spectra).ToArray())];
        IEnumerable<string> Lines(int k, Gf<RealFrequency> a) =>
            a.Mesh.Points().Select((w, i) => Invariant($"{k} {TextLines.Row([w, a.Data[i].Real + k * shift])}")).Append("");
        return Write(folder, parts[0].Select((part, p) => ($"Akw_{part.Name}", parts.SelectMany((all, k) => Lines(k, all[p].Values)))));
    }

    /// <summary><c>ham.dat</c>, or <c>hamup.dat</c> and <c>hamdn.dat</c>: k and each eigenvalue of H(k), on the path if there is one and else in the zone.</summary>
    public static Fin<ImmutableArray<string>> WriteHamiltonian(string folder, ProjectedBands bands) =>
        Write(
            folder,
            (bands.PathPoints ?? bands.Zone).Select(
                (points, s) =>
                    (
                        bands.Zone.Length == 1 ? "ham"
                        : s == 0 ? "hamup"
                        : "hamdn",
                        points.SelectMany(
                            (point, k) =>
                                point.H.HermitianPart().Eigen().Values.Select(e => Invariant($"{k} {TextLines.Row([e])}")).Append("")
                        )
                    )
            )
        );

    private static IEnumerable<(string Name, bool IsElement, Gf<RealFrequency> Values)> Parts(LocalSpectra spectra)
    {
        foreach ((string spin, Spectrum total) in spectra.Total)
        {
            yield return (spin, false, total.Values);
            foreach ((int s, Blocks<Spectrum> shell) in spectra.Shells.Index())
            {
                (string name, Gf<RealFrequency> a) = (
                    Invariant($"{(spectra.Projection == Projection.Wannier ? "wann" : "wien2k")}_{spin}_proj{s}"),
                    shell[spin].Values
                );
                yield return (name, false, a.Trace());
                for (int e = 0; e < a.Area; e++)
                    yield return (Invariant($"{name}_{e / a.Rows}_{e % a.Rows}"), true, a.Element(e / a.Rows, e % a.Rows));
            }
        }
    }

    private static Fin<ImmutableArray<string>> Write(string folder, IEnumerable<(string Name, IEnumerable<string> Lines)> tables) =>
        FileProblem
            .Writing(folder, () => Directory.CreateDirectory(folder).Exists)
            .Bind(_ =>
                Failure.FirstOf(
                    from table in tables
                    let file = Path.Combine(folder, table.Name + ".dat")
                    select TextLines.Save(file, table.Lines).Map(_ => file)
                )
            );
}
