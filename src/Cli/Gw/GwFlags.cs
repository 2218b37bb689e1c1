using Gf.Typed.Gw;

namespace Gf.Typed.Cli;

/// <summary>What chooses the GW method. A flag that asks for what the method cannot give is refused.</summary>
internal sealed class GwFlags
{
    private static readonly string[] Methods = ["none", "g0w0", "evgw", "evgw0", "qsgw", "scgw"];

    private readonly Option<int?> method = Flags.Choice(
            "--method",
            "By default g0w0; none stops after the mean field.",
            [.. Methods.Select((name, i) => (name, i))]
        ),
        iterations = Flags.Count("--gw-iterations", "The most iterations of a self-consistent method; by default 100.", 1, 1_000_000),
        core = Flags.Count("--frozen", "Leave so many of the lowest orbitals uncorrelated.", 0, 1_000_000),
        empty = Flags.Count("--frozen-empty", "The same for the highest ones.", 0, 1_000_000);
    private readonly Option<Frequency?> frequency = Flags.Choice(
        "--frequency",
        "W from the imaginary axis, the default, or from all poles of the RPA.",
        ("imaginary", Frequency.Imaginary),
        ("exact", Frequency.Exact)
    );
    private readonly Option<StaticMode?> mode = Flags.Choice(
        "--mode",
        "The static self-energy of qsgw; by default b.",
        ("a", StaticMode.A),
        ("b", StaticMode.B),
        ("c", StaticMode.C),
        ("regularised", StaticMode.Regularised)
    );
    private readonly Option<Range?> orbitals = Flags.Orbitals("The orbitals to report; by default five on each side of the gap.");
    private readonly Option<double?> eta = Flags.NonNegative(
            "--eta",
            "In hartree, turns 1/x into x/(x^2 + eta^2); by default 0, in a crystal 0.01, and in a self-consistent molecule 0.03."
        ),
        beta = Flags.Positive("--beta", "The inverse temperature of scgw in 1/hartree; by default 300."),
        flow = Flags.Positive("--flow", "s of --mode regularised in 1/hartree^2; by default 500.");
    private readonly Option<string?> checkpoint = new("--checkpoint")
    {
        Description = "Save every iteration here, and go on from what the file holds.",
        HelpName = "FILE.h5",
    };
    private readonly Option<bool> linearised = new("--linearised") { Description = "Take one Newton step in the quasiparticle equation." },
        exchange = new("--exchange") { Description = "With --frequency exact, screen by time-dependent Hartree-Fock." },
        totals = new("--total-energy") { Description = "Also compute the Galitskii-Migdal and the RPA energy." };

    private enum Frequency
    {
        Imaginary,
        Exact,
    }

    public Option[] All =>
        [method, frequency, orbitals, eta, linearised, exchange, mode, flow, beta, iterations, checkpoint, core, empty, totals];

    public Option[] ForMolecules => [exchange, flow, totals];

    public string? Checkpoint(ParseResult call) => call.GetValue(checkpoint);

    public string Name(ParseResult call) => Methods[call.GetValue(method) ?? 1];

    public Range? Orbitals(ParseResult call) => call.GetValue(orbitals);

    public Range Active(ParseResult call) => (call.GetValue(core) ?? 0)..^(call.GetValue(empty) ?? 0);

    public bool WantsTotals(ParseResult call) => call.GetValue(totals);

    /// <summary>Null for none and for scgw.</summary>
    public GwMethod? Method(ParseResult call)
    {
        void Needs(bool holds, string what, params Option[] flags)
        {
            if (!holds && Flags.FirstGiven(call, flags) is { } given)
                throw new Refusal($"{given.Name} needs {what}.");
        }
        string name = Name(call);
        Needs(name != "none", "a GW method, not --method none", linearised, exchange, core, empty, totals);
        Needs(name == "qsgw", "--method qsgw", mode);
        Needs(call.GetValue(mode) == StaticMode.Regularised, "--method qsgw --mode regularised", flow);
        Needs(name is not ("none" or "g0w0"), "--method evgw, evgw0, qsgw or scgw", iterations, checkpoint);
        Needs(name == "scgw", "--method scgw", beta);
        Needs(name != "scgw", "another method than scgw", linearised, core, empty, eta, frequency);
        Needs(call.GetValue(frequency) == Frequency.Exact, "--frequency exact", exchange);
        var quasiparticle = new QsGw();
        GwMethod? chosen = name switch
        {
            "none" or "scgw" => null,
            "g0w0" => new G0W0(),
            "qsgw" => quasiparticle with
            {
                Mode = call.GetValue(mode) ?? quasiparticle.Mode,
                Flow = call.GetValue(flow) ?? quasiparticle.Flow,
            },
            _ => new EvGw { FixedScreening = name == "evgw0" },
        };
        if (chosen is SelfConsistentGw iterated && call.GetValue(iterations) is { } most)
            chosen = iterated with { Iteration = iterated.Iteration with { MaxIterations = most } };
        return chosen is null
            ? null
            : chosen with
            {
                Frequency =
                    call.GetValue(frequency) == Frequency.Exact
                        ? new ExactFrequency { Exchange = call.GetValue(exchange) }
                        : chosen.Frequency,
                Orbitals = Orbitals(call),
                Equation = new() { Eta = call.GetValue(eta), Linearised = call.GetValue(linearised) },
            };
    }

    /// <summary>Null for any other method.</summary>
    public ScGw? Thermal(ParseResult call)
    {
        var thermal = new ScGw(call.GetValue(beta) ?? 300);
        return Name(call) == "scgw"
            ? thermal with
            {
                Iteration = thermal.Iteration with { MaxIterations = call.GetValue(iterations) ?? thermal.Iteration.MaxIterations },
            }
            : null;
    }
}
