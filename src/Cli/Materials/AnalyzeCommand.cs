using Gf.Typed.Continuation;
using Gf.Typed.Embedding;

namespace Gf.Typed.Cli;

/// <summary>What the subcommands of gft analyze share: bands, and a self-energy that is continued if need be.</summary>
internal abstract class AnalyzeCommand : ResultCommand
{
    private readonly Argument<string> source = new("BANDS")
    {
        Description = "An archive of dft_tools, or the TOML model of a lattice with k-points.",
    };
    private readonly SelfEnergyFlags sigma = new();
    private readonly GroupsFlag groups = new();
    private readonly Option<double?> mu = Flags.Any(
        "--mu",
        "The chemical potential; by default that beside the self-energy, or that of the bands."
    );
    private readonly Option<double?> doubleCounting = Flags.Any(
        "--double-counting",
        "The potential to take off every orbital, in place of dc_imp beside the self-energy; 0 for none."
    );
    private readonly Option<double?> field = Flags.Any("--field", "The magnetic field as an energy.");
    private readonly Option<double?> beta = Flags.Positive(
        "--beta",
        "The inverse temperature in 1 / eV; by default that of the self-energy or the model."
    );
    private readonly Option<int?> zone = Flags.Count(
        "--k",
        "For a model, the k-points along each axis of the zone, in place of its own.",
        1,
        100_000
    );
    private readonly Option<string?> output = OutputFlag("Save the result, to an archive or as text.");
    private readonly Option<bool> force = ForceFlag();
    private readonly List<(int Impurity, string Block, Evidence Evidence)> evidence = [];
    private (ProjectedBands Bands, DmftModel? Model)? read;
    private StoredSelfEnergy? stored;
    private bool potentialIsGiven;
    private ImmutableArray<string> assumptions = [];

    protected AnalyzeCommand(string name, string description)
        : base(name, description) => Add(source);

    protected Option<double?> Eta { get; } = Broadening();

    protected Option<int?> Method { get; } = MethodFlags.Choice();

    /// <summary>What was taken from archives for the self-energy, and for one from an archive what was assumed about its blocks.</summary>
    private string? SelfEnergySource =>
        stored?.Source is { } origin ? WithAssumptions(origin, stored.ReadAs is null ? assumptions : []) : null;

    public static Command All() =>
        new("analyze", "Spectra, charges and transport of a material, with or without a self-energy.")
        {
            new DosCommand(),
            new BandsCommand(),
            new ChargesCommand(),
            new TransportCommand(),
        };

    protected void AddFlags(params Option[] own) =>
        AddOnly([.. own, groups.Option, .. sigma.Options, mu, doubleCounting, field, beta, zone, output, force]);

    protected override string? OutputOf(ParseResult call) => call.GetValue(output);

    protected override IEnumerable<string> InputsOf(ParseResult call) =>
        [call.GetRequiredValue(source), .. Stored(call)?.Files ?? [], .. sigma.Inputs(call), .. Source(call).Model?.Files ?? []];

    protected override string TitleOf(ParseResult call) => Path.GetFileName(call.GetRequiredValue(source));

    protected bool Forces(ParseResult call) => call.GetValue(force);

    protected (ProjectedBands Bands, DmftModel? Model) Source(ParseResult call) => read ??= ReadSource(call);

    protected StoredSelfEnergy? Stored(ParseResult call) => stored ??= ReadSelfEnergy(call);

    /// <summary>A self-energy on the Matsubara axis belongs to one temperature.</summary>
    protected double? BetaOf(ParseResult call)
    {
        (double? asked, string whose) = call.GetValue(beta) is { } given
            ? (given, "--beta is")
            : (Source(call).Model?.Method.Beta, "the model has beta");
        return Stored(call)?.Mesh is not Matsubara<Fermion> mesh ? asked
            : Math.Abs(asked / mesh.Beta - 1 ?? 0) > 1e-6
                ? throw new Refusal($"the self-energy is for beta {mesh.Beta}, and {whose} {asked}.")
            : mesh.Beta;
    }

    protected CorrelatedBands<Matsubara<Fermion>> OnMatsubaraAxis(ParseResult call, ProjectedBands bands)
    {
        var mesh = new Matsubara<Fermion>(BetaOf(call) ?? 40, 1025);
        return Adjusted(call, Stored(call) is { } given ? Refusal.Unless(given.On<Matsubara<Fermion>>(bands)) : bands.On(mesh));
    }

    /// <summary>The mesh is made for the chemical potential, unless the self-energy brings its own.</summary>
    protected CorrelatedBands<RealFrequency> OnRealAxis(
        ParseResult call,
        ProjectedBands bands,
        Func<double, RealFrequency> mesh,
        double eta
    )
    {
        if (Stored(call) is { Mesh: RealFrequency } real)
            return Flags.FirstGiven(call, Method) is not null
                ? throw new Refusal("--method continues a self-energy from the Matsubara axis, and this one is already on the real axis.")
                : Adjusted(call, Refusal.Unless(real.On<RealFrequency>(bands))) with
                {
                    Eta = call.GetValue(Eta) ?? eta,
                };
        CorrelatedBands<Matsubara<Fermion>> lattice = OnMatsubaraAxis(call, bands);
        var continued = Refusal.Unless(
            lattice.Continue(mesh(lattice.Mu), Stored(call)?.Errors(bands), MethodFlags.Chosen(call.GetValue(Method)))
        );
        evidence.AddRange(continued.Evidence);
        foreach (
            string warning in evidence.SelectMany(one =>
                one.Evidence.Warnings.Select(text => $"continuing {one.Block} of impurity {one.Impurity}: {text}")
            )
        )
            Warn(call, warning);
        return continued.Lattice with { Eta = call.GetValue(Eta) ?? eta };
    }

    /// <summary>Adds the state that was analysed, and how its self-energy was continued.</summary>
    protected Report Reported<TMesh>(CorrelatedBands<TMesh> lattice, Table table, Func<JsonObject> json)
        where TMesh : IFrequencyMesh
    {
        IEnumerable<string> notes =
        [
            $"\nmu {lattice.Mu:F6}{(lattice.DoubleCounting.IsEmpty ? "" : $", double counting {string.Join(", ", lattice.DoubleCounting.Select(v => $"{v.Values[0][0, 0].Real:F6}"))}")}{(lattice.Mesh is RealFrequency ? $", broadening {lattice.Eta}" : "")}",
            .. evidence.Select(one =>
                $"Sigma {one.Block} of impurity {one.Impurity} continued by {one.Evidence.Method}: misfit {one.Evidence.Misfit:F2}, noise {one.Evidence.Noise:G2}, weight {one.Evidence.Weight:G4}"
            ),
            .. SelfEnergySource is { } origin ? [$"Sigma: {origin}"] : Array.Empty<string>(),
        ];
        JsonObject Whole()
        {
            JsonObject all = json();
            all["mu"] = lattice.Mu;
            if (SelfEnergySource is not null)
                all["selfEnergySource"] = SelfEnergySource;
            if (stored is { DoubleCountingEnergies: [_, ..] energies } && !potentialIsGiven)
                all["doubleCountingEnergy"] = Report.Numbers(energies);
            all["continuation"] = Report.List(evidence, one => new JsonObject
            {
                ["impurity"] = one.Impurity,
                ["block"] = one.Block,
                ["method"] = one.Evidence.Method,
                ["misfit"] = one.Evidence.Misfit,
                ["weight"] = one.Evidence.Weight,
                ["causal"] = one.Evidence.Causal,
            });
            return all;
        }
        Table annotated = table with { Footer = string.Join('\n', notes.Append(table.Footer).OfType<string>()) };
        return ModelAccount.AddedTo(new(annotated, Whole), read?.Model);
    }

    private static Option<double?> Broadening()
    {
        Option<double?> flag = Flags.NonNegative("--eta", "The broadening; by default 0.01, and for transport with a self-energy 0.");
        flag.Aliases.Add("--broadening");
        return flag;
    }

    private static string WithAssumptions(string sentence, ImmutableArray<string> assumed) =>
        string.Join("; ", assumed.Prepend(sentence.TrimEnd('.'))) + ".";

    private (ProjectedBands Bands, DmftModel? Model) ReadSource(ParseResult call)
    {
        string file = call.GetRequiredValue(source);
        if (GfFile.NamesArchive(file))
            return call.GetValue(zone) is null
                ? (Refusal.Unless(DftArchive.Read(file, groups.Read(call))), null)
                : throw new Refusal("an archive has its own k-points, so leave out --k.");
        if (Flags.FirstGiven(call, groups.Option) is not null)
            throw new Refusal("--groups is for an archive. A model file has the table [lattice.groups].");
        DmftModel model = Refusal.Unless(DmftModel.Read(file, call.GetValue(zone)));
        ProjectedBands bands =
            model.Lattice.Bands
            ?? throw new Refusal($"{file}: this lattice has no k-points. For its spectrum, continue G with 'gft continue'.");
        ModelAccount.Warn(call, model);
        return (bands, model);
    }

    private StoredSelfEnergy? ReadSelfEnergy(ParseResult call)
    {
        (ProjectedBands bands, DmftModel? model) = Source(call);
        string? archive = model is null ? call.GetRequiredValue(source) : model.BandsArchive;
        if (sigma.Read(call, archive, call.GetValue(beta) ?? model?.Method.Beta) is not { } found)
            return null;
        SayReadAs(found.ReadAsOn(bands));
        assumptions = Refusal.Unless(found.AssumptionsOn(bands));
        foreach (string warning in found.Warnings)
            Warn(call, warning);
        return found;
    }

    private CorrelatedBands<TMesh> Adjusted<TMesh>(ParseResult call, CorrelatedBands<TMesh> lattice)
        where TMesh : IFrequencyMesh
    {
        (ProjectedBands bands, DmftModel? model) = (lattice.Bands, Source(call).Model);
        lattice = lattice with { Field = call.GetValue(field) ?? Stored(call)?.Field ?? model?.Lattice.Field ?? 0 };
        potentialIsGiven = call.GetValue(doubleCounting) is not null;
        if (call.GetValue(doubleCounting) is { } v)
            lattice = lattice with
            {
                DoubleCounting =
                [
                    .. bands.Impurities.Select(shell => Blocks.Of(bands.Spins.Select(spin => (spin, v * Matrix.Identity(shell.Size))))),
                ],
            };
        if ((call.GetValue(mu) ?? Stored(call)?.Mu) is { } given)
            return lattice with { Mu = given };

        // An archive counts its bands from the Fermi level, and a model from anywhere.
        if (model is not null && lattice is CorrelatedBands<Matsubara<Fermion>> thermal)
            return lattice with { Mu = model.Method.Mu ?? Refusal.Unless(thermal.AtFilling(model.Method.Electrons)).Mu };
        if (Stored(call) is not null)
            Warn(
                call,
                "no chemical potential is stored beside the self-energy, so it is 0. Give it with --mu, "
                    + "and any double counting with --double-counting; or name their group with --parameters."
            );
        return lattice;
    }
}
