using Gf.Typed.Disorder;

namespace Gf.Typed.Cli;

/// <summary>A solved alloy in the forms that it leaves the command in.</summary>
internal sealed record AlloyReport(Alloy Alloy, Frequencies Frequencies, AlloySolution<IFrequencyMesh> Green)
{
    /// <summary>Of a site of each species, if there is a temperature.</summary>
    public double[]? Occupations { get; init; }

    public Gf<IFrequencyMesh>? SelfEnergy { get; } =
        Green switch
        {
            CpaSolution<IFrequencyMesh> cpa => cpa.SelfEnergy.Total(),
            BebSolution<IFrequencyMesh> beb when Alloy.Species.All(kind => kind.Concentration > 0) => beb.EffectiveMedium(),
            _ => null,
        };

    public string Summary =>
        $"mu {Green.Mu:G12}, "
        + (Occupations is null ? "" : $"occupation {Occupation:G12} (by species {string.Join(", ", Occupations.Select(n => $"{n:G6}"))}), ")
        + $"residual {Green.Residual:G2}";

    private bool IsCpa => Green is CpaSolution<IFrequencyMesh>;

    private double? Occupation => Occupations?.Select((n, a) => n * Alloy.Species[a].Concentration).Sum();

    public (string, Gf<IFrequencyMesh>)[] Columns() =>
        [
            ("G", Green.Average),
            .. IsCpa ? [("Sigma", SelfEnergy!)] : Array.Empty<(string, Gf<IFrequencyMesh>)>(),
            .. Green.Components.Select((g, a) => ($"G{a}", g)),
        ];

    public StoredFunction[] Functions() =>
        [
            new(Frequencies.Typed(Green.Average)),
            .. SelfEnergy is null ? [] : new StoredFunction[] { new(Frequencies.Typed(SelfEnergy), "/Sigma") },
            .. Green.Components.Select((g, a) => new StoredFunction(Frequencies.Typed(g), "/G_species", $"{a}")),
        ];

    public Plot Spectra()
    {
        Curve Line(string label, double weight, Gf<IFrequencyMesh> g) =>
            new(label, g.Mesh.Points(), [.. g.Values.ToArray().Select(value => -weight * value.Imaginary / Math.PI)]);
        return new(
            "ω",
            "A(ω)",
            [
                Line("average", 1, Green.Average),
                .. Alloy.Species.Select(
                    (kind, a) =>
                        Line($"{100 * kind.Concentration:G3} % at {kind.Energy.Scalar.Real:G4}", kind.Concentration, Green.Components[a])
                ),
            ]
        )
        {
            Subtitle = $"μ = {Green.Mu:G6}, η = {Frequencies.Eta:G2}; each species times its concentration",
        };
    }

    public JsonObject Json()
    {
        JsonArray Each(Func<int, JsonNode> at) => Report.List(Enumerable.Range(0, Frequencies.Mesh.Size), at);
        JsonArray BySpecies(Func<int, double> weight) =>
            Each(i => Report.List(Green.Components.Select((g, a) => weight(a) * g[i, 0, 0]), Report.Pair));
        return new()
        {
            ["mu"] = Green.Mu,
            ["occupation"] = Occupation,
            ["occupations"] = Occupations is null ? null : Report.Numbers(Occupations),
            ["residual"] = Green.Residual,
            ["z"] = Report.List(Frequencies.Points, Report.Pair),
            ["selfEnergy"] = SelfEnergy is null ? null : Each(i => IsCpa ? Report.Pair(SelfEnergy[i, 0, 0]) : Report.Rows(SelfEnergy[i])),
            ["gf"] = Report.List(Green.Average.Values.ToArray(), Report.Pair),
            ["components"] = BySpecies(_ => 1),
            ["weightedComponents"] = BySpecies(a => Alloy.Species[a].Concentration),
        };
    }
}
