using Gf.Typed.Embedding;

namespace Gf.Typed.Cli;

/// <summary>gft analyze dos.</summary>
internal sealed class DosCommand : SpectraCommand
{
    public DosCommand()
        : base("dos", "The density of states: in all, by shell and by orbital.") => AddFlags(SpectraFlags);

    protected override Report Run(ParseResult call)
    {
        CorrelatedBands<RealFrequency> lattice = Lattice(call, Source(call).Bands, 1001, withEnds: true);
        LocalSpectra dos = Refusal.Unless(lattice.DensityOfStates(Projection(call) ?? Embedding.Projection.Wannier));
        ImmutableArray<LocalShell> shells = ShellsOf(lattice.Bands, dos.Projection);
        (string Name, Spectrum A)[] curves =
        [
            .. dos.Total.Select(spin => ($"total_{spin.Name}", spin.Value)),
            .. dos.Shells.SelectMany(
                (shell, s) => shell.Select(spin => ($"shell{s}_{spin.Name}", new Spectrum(spin.Value.Values.Trace())))
            ),
        ];
        if (call.GetValue(Text) is { } folder)
            Refusal.Unless(SpectraFiles.WriteDensityOfStates(folder, dos));
        if (OutputOf(call) is { } file)
            Refusal.Unless(
                GfFile.Write(file, [.. curves.Select(curve => new StoredFunction(curve.A.Values, "/dos", curve.Name))], Forces(call))
            );
        Draw(call, () => Plot.Of(Blocks.Of(curves.DistinctBy(curve => curve.A.Values))) with { XLabel = "ω − μ / eV" });

        RealFrequency mesh = lattice.Mesh;
        string? AtFermiLevel(Spectrum a) =>
            mesh is { Min: <= 0, Max: >= 0 } ? $"{a.Values.On(RealFrequency.Of([0, Math.Max(mesh.Max, 1e-300)]))[0].Scalar.Real:F5}" : null;
        return Reported(
            lattice,
            new(
                ["spectrum", "weight", "at 0"],
                curves.Select(curve => new[] { curve.Name, $"{curve.A.Weight().Scalar.Real:F5}", AtFermiLevel(curve.A) }),
                $"{mesh.Size} frequencies from {mesh.Min:G4} to {mesh.Max:G4}"
            ),
            () =>
                new()
                {
                    ["omega"] = Report.Numbers(mesh.Points()),
                    ["total"] = Report.ByBlock(dos.Total, a => Values(a.Values)),
                    ["shells"] = Report.List(dos.Shells.Index(), shell => new JsonObject
                    {
                        ["atom"] = shells[shell.Index].Atom,
                        ["l"] = shells[shell.Index].L,
                        ["total"] = Report.ByBlock(shell.Item, a => Values(a.Values.Trace())),
                        ["orbitals"] = Report.ByBlock(shell.Item, a =>
                            Report.List(Enumerable.Range(0, a.Values.Rows), i => Report.Numbers(a.Diagonal(i)))
                        ),
                    }),
                }
        );
    }
}
