using Gf.Typed.Embedding;

namespace Gf.Typed.Cli;

/// <summary>gft analyze bands.</summary>
internal sealed class BandsCommand : SpectraCommand
{
    private readonly Option<string?> kPath = new("--k-path")
    {
        Description = "For a model, the corners of the path, as G,X,M,G or \"G=0,0,0 A=0.5,0,0.5\".",
        HelpName = "POINTS",
    };
    private readonly Option<int?> kPoints = Flags.Count("--k-points", "The points on that path; by default 200.", 2, 100_000);
    private readonly Option<int?> shell = Flags.Count(
        "--shell",
        "Show the projection on this shell, counted from 0, in place of the total.",
        0,
        100_000
    );
    private readonly Option<double?> shift = Flags.Any("--shift", "Add k times this to A in text and JSON, to stack the curves.");

    public BandsCommand()
        : base("bands", "A(k, omega) along a path, and H(k) there.") => AddFlags([.. SpectraFlags, kPath, kPoints, shell, shift]);

    protected override Report Run(ParseResult call)
    {
        CorrelatedBands<RealFrequency> lattice = Lattice(call, WithPath(call, Source(call).Bands), 401, withEnds: false);
        (ProjectedBands bands, RealFrequency mesh, int? picked, double step) = (
            lattice.Bands,
            lattice.Mesh,
            call.GetValue(shell),
            call.GetValue(shift) ?? 0
        );
        ImmutableArray<LocalSpectra> path = Refusal.Unless(
            lattice.AlongPath(Projection(call) ?? (picked is null ? Embedding.Projection.None : Embedding.Projection.Wannier))
        );
        if (picked >= path[0].Shells.Length)
            throw new Refusal($"--shell is {picked}, and this projection has {path[0].Shells.Length} shells.");
        Blocks<Gf<RealFrequency>>[] shown = [.. path.Select(k => (picked is { } s ? k.Shells[s] : k.Total).Map(a => a.Values.Trace()))];
        double[][] both = [.. shown.Select(k => k.Values.Aggregate((a, b) => a + b)!.Values.ToArray().Select(a => a.Real).ToArray())];
        ImmutableArray<double> places = bands.Path?.Points() ?? [.. Enumerable.Range(0, path.Length).Select(k => (double)k)];

        if (call.GetValue(Text) is { } folder)
            Refusal.Unless(SpectraFiles.WriteBands(folder, path, step).Bind(_ => SpectraFiles.WriteHamiltonian(folder, bands)));
        if (OutputOf(call) is { } file)
            Refusal.Unless(
                GfFile.NamesArchive(file)
                    ? Archive.Write(
                        file,
                        "/bands",
                        new Dictionary<string, object>
                        {
                            ["version"] = 1,
                            ["k"] = places,
                            ["omega"] = mesh.Points(),
                            ["A"] = new NumberArray<double>([both.Length, mesh.Size], [.. both.SelectMany(k => k)]),
                        },
                        Forces(call)
                    )
                    : TextTable.Write(
                        file,
                        ["k", "omega", "A"],
                        both.SelectMany((row, k) => row.Select((a, i) => new[] { places[k], mesh[i], a + k * step }))
                    )
            );
        Draw(call, () =>
            new(bands.Path is null ? "k-point" : "", "ω − μ / eV", [])
            {
                Shading = new("A(k, ω)", places, mesh.Points(), [.. both.SelectMany(k => k)]),
                Ticks = [.. bands.Path?.Corners.Select(corner => (places[corner.Position], corner.Label)) ?? []],
            }
        );
        return Reported(
            lattice,
            new(
                ["k", "point", "highest peak", "A there"],
                both.Index()
                    .Select(k => (k.Index, Row: k.Item, bands.Path?.Corners.FirstOrDefault(corner => corner.Position == k.Index).Label))
                    .Where(k => k.Label is not null || (bands.Path is null && k.Index % (1 + path.Length / 25) == 0))
                    .Select(k => new[] { $"{k.Index}", k.Label, $"{mesh[Array.IndexOf(k.Row, k.Row.Max())]:F4}", $"{k.Row.Max():G4}" }),
                $"{path.Length} k-points by {mesh.Size} frequencies from {mesh.Min:G4} to {mesh.Max:G4}"
            ),
            () =>
                new()
                {
                    ["omega"] = Report.Numbers(mesh.Points()),
                    ["k"] = Report.Numbers(places),
                    ["a"] = new JsonObject(
                        bands.Spins.Select(spin =>
                            KeyValuePair.Create(spin, (JsonNode?)Report.List(shown.Index(), k => Values(k.Item[spin], k.Index * step)))
                        )
                    ),
                }
        );
    }

    private ProjectedBands WithPath(ParseResult call, ProjectedBands bands) =>
        bands.Lattice is { } lattice
            ? bands.Along(
                PathText.Parse(
                    lattice,
                    call.GetValue(kPath) ?? throw new Refusal("a model needs --k-path, as in --k-path G,X,M,G."),
                    call.GetValue(kPoints) ?? 200
                )
            )
        : Flags.FirstGiven(call, kPath, kPoints) is { } flag ? throw new Refusal($"an archive has its own path, so leave out {flag.Name}.")
        : bands;
}
