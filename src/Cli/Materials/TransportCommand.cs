using Gf.Typed.Embedding;

namespace Gf.Typed.Cli;

/// <summary>gft analyze transport.</summary>
internal sealed class TransportCommand : AnalyzeCommand
{
    private readonly Option<string?> directions = new("--directions")
    {
        Description = "Pairs of x, y and z; by default xx.",
        HelpName = "xx,xy,..",
    };
    private readonly Option<(double Min, double Max)?> window = Flags.Range(
        "--window",
        "The frequencies around the Fermi level that count; by default 15 T on each side."
    );
    private readonly Option<ImmutableArray<double>?> frequencies = Flags.List(
        "--frequencies",
        "The photon energies; by default 0.",
        "0,0.02"
    );
    private readonly Option<double?> upTo = Flags.Positive("--up-to", "In their place, 101 photon energies from 0 to this.");
    private readonly Option<double?> step = Flags.Positive(
        "--step",
        "The step of the frequencies, unless the self-energy is on the real axis; by default 0.002, or less if T or the broadening asks for it."
    );
    private readonly Option<IntegrationRule?> rule = Flags.Choice(
        "--rule",
        "The rule of the integrals; by default rectangle.",
        ("rectangle", IntegrationRule.Rectangle),
        ("trapezoid", IntegrationRule.Trapezoid),
        ("simpson", IntegrationRule.Simpson),
        ("spline", IntegrationRule.Spline)
    );

    public TransportCommand()
        : base("transport", "The optical conductivity, the Seebeck coefficient and the thermal conductivity.") =>
        AddFlags(directions, window, frequencies, upTo, step, rule, Eta, Method);

    protected override Report Run(ParseResult call)
    {
        double beta = BetaOf(call) ?? throw new Refusal("transport needs --beta B, the inverse temperature.");
        if (call.GetValue(upTo) is not null && call.GetValue(frequencies) is not null)
            throw new Refusal("--up-to makes the photon energies, so leave out --frequencies.");
        if (call.GetValue(step) is not null && Stored(call)?.Mesh is RealFrequency)
            throw new Refusal("--step does not go with a self-energy on the real axis, which has its own.");
        WarnOfVelocities(call);
        var method = new Transport
        {
            Directions = [.. (call.GetValue(directions) ?? "xx").Split(',', StringSplitOptions.TrimEntries)],
            Frequencies = call.GetValue(frequencies)
                ?? (call.GetValue(upTo) is { } top ? [.. Enumerable.Range(0, 101).Select(q => top * q / 100)] : [0]),
            Window = call.GetValue(window) ?? (-15 / beta, 15 / beta),
        };
        if (Math.Min(-method.Window.Min, method.Window.Max) * beta < 11.5)
            Warn(
                call,
                $"the window ends within {Math.Min(-method.Window.Min, method.Window.Max) * beta:G3} T of the Fermi level, and should hold 12 T on each side."
            );
        double eta = call.GetValue(Eta) ?? (Stored(call) is null ? 0.01 : 0),
            spacing = call.GetValue(step) ?? Math.Min(Math.Min(0.002, 0.25 / beta), Stored(call) is null && eta > 0 ? eta / 2 : 1);
        (double below, double above) = (
            Math.Floor((method.Window.Min - method.Frequencies.Max()) / spacing),
            Math.Ceiling((method.Window.Max + method.Frequencies.Max()) / spacing)
        );
        if (above - below > 1e7)
            throw new Refusal($"a step of {spacing} gives {above - below:G2} frequencies. Choose a larger --step.");
        CorrelatedBands<RealFrequency> lattice = OnRealAxis(
            call,
            Source(call).Bands,
            _ => new(below * spacing, above * spacing, (int)(above - below) + 1),
            eta
        );
        TransportDistribution gamma = Refusal.Unless(method.Solve(lattice));
        if (call.GetValue(frequencies) is { } asked && asked.Index().Any(one => Math.Abs(one.Item - gamma.Frequencies[one.Index]) > 1e-9))
            Warn(call, $"the photon energies are moved onto the mesh, to {string.Join(", ", gamma.Frequencies.Select(w => $"{w:G6}"))}.");

        IntegrationRule chosen = call.GetValue(rule) ?? IntegrationRule.Rectangle;
        var found = Blocks.Of(
            method.Directions.Select(pair =>
                (
                    pair,
                    (
                        Sigma: gamma.Conductivity(pair, beta, chosen),
                        Seebeck: gamma.Seebeck(pair, beta, chosen),
                        Kappa: gamma.ThermalConductivity(pair, beta, chosen)
                    )
                )
            )
        );
        if (OutputOf(call) is { } file)
            Refusal.Unless(
                GfFile.NamesArchive(file)
                    ? Archive.Write(
                        file,
                        "/transp_output",
                        new Dictionary<string, object>
                        {
                            ["version"] = 1,
                            ["Om_mesh"] = gamma.Frequencies,
                            ["omega"] = gamma.Mesh.Points(),
                            ["Gamma_w"] = gamma.Values.ToDictionary(
                                one => one.Name,
                                one => new NumberArray<double>([one.Value.Length, gamma.Mesh.Size], [.. one.Value.SelectMany(row => row)])
                            ),
                            ["optic_cond"] = found.ToDictionary(one => one.Name, one => one.Value.Sigma),
                            ["seebeck"] = found
                                .Where(one => one.Value.Seebeck is not null)
                                .ToDictionary(one => one.Name, one => one.Value.Seebeck),
                            ["kappa"] = found
                                .Where(one => one.Value.Kappa is not null)
                                .ToDictionary(one => one.Name, one => one.Value.Kappa),
                        },
                        Forces(call)
                    )
                    : TextTable.Write(
                        file,
                        ["Omega", .. method.Directions],
                        gamma.Frequencies.Select((w, q) => (double[])[w, .. found.Values.Select(one => one.Sigma[q])])
                    )
            );
        Draw(call, () => new(
                "Ω / eV",
                "σ / (10⁴ / Ω cm)",
                [.. found.Select(one => new Curve(one.Name, gamma.Frequencies, one.Value.Sigma))]
            )
        {
            // A Drude peak would flatten all else.
            Logarithmic = found.Values.All(one => one.Sigma.Min() > 0 && one.Sigma.Max() > 100 * one.Sigma.Min()),
        });
        return Reported(
            lattice,
            new(
                ["Omega", .. method.Directions.Select(pair => $"sigma {pair}")],
                gamma.Frequencies.Select((w, q) => (string?[])[$"{w:G6}", .. found.Values.Select(one => $"{one.Sigma[q]:G6}")]),
                string.Join(
                    '\n',
                    found
                        .Where(one => one.Value.Seebeck is not null)
                        .Select(one =>
                            $"{one.Name}: Seebeck coefficient {one.Value.Seebeck:G6} microvolt / K, thermal conductivity {one.Value.Kappa:G6} W / (m K)"
                        )
                        .Prepend($"sigma in 1e4 / (Ohm cm), at beta {beta}")
                )
            ),
            () =>
                new()
                {
                    ["frequencies"] = Report.Numbers(gamma.Frequencies),
                    ["conductivity"] = Report.ByBlock(found, one => Report.Numbers(one.Sigma)),
                    ["seebeck"] = Report.ByBlock(found, one => one.Seebeck),
                    ["thermalConductivity"] = Report.ByBlock(found, one => one.Kappa),
                }
        );
    }

    /// <summary>
    /// The bands of a Wannier90 model need neither its cell nor the positions of its orbitals, and the velocities need both.
    /// </summary>
    private void WarnOfVelocities(ParseResult call)
    {
        (ProjectedBands bands, DmftModel? model) = Source(call);
        ImmutableArray<WannierModel> models = model?.WannierModels ?? [];
        if (models.Any(one => !one.HasCell))
            Warn(
                call,
                "the cell is unknown, so the results are for a cube of 1 angstrom. "
                    + "Give lattice.units, or put the .win file beside the model."
            );
        if (models.Any(one => one.LacksPositions || (!one.HasPositions && bands.CorrelatedShells.Length > 1)))
            Warn(
                call,
                "the cell has several sites, and all orbitals are taken at its origin, so the results depend on the choice of cell. "
                    + "Give lattice.positions, or put the _centres.xyz or _tb.dat file beside the model."
            );
    }
}
