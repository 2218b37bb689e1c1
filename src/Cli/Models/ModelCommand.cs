using Gf.Typed.Lattices;

namespace Gf.Typed.Cli;

/// <summary>A command that evaluates a model on a lattice, at frequencies and a filling that flags choose.</summary>
internal abstract class ModelCommand(string name, string description) : ResultCommand(name, description)
{
    private readonly LatticeFlags lattice = new();
    private readonly Option<string[]> at = new("--at")
    {
        Description = "One complex frequency. Repeat the flag for more.",
        HelpName = "RE,IM",
    };
    private readonly Option<(double Min, double Max)?> window = Flags.Range(
        "--window",
        "Real frequencies; by default the band with a margin."
    );
    private readonly Option<int?> points = Flags.Count(
        "--points",
        "How many; by default 1001 real or 1024 Matsubara frequencies.",
        1,
        100_000_000
    );
    private readonly Option<double?> eta = Flags.NonNegative(
        "--eta",
        "The distance from the real axis; by default 1e-4 of the half bandwidth."
    );
    private readonly Option<double?> beta = Flags.Positive(
        "--beta",
        "The inverse temperature. Without --window, --eta or --at, the frequencies are Matsubara's."
    );
    private readonly Option<double?> mu = Flags.Any("--mu", "The chemical potential, from which frequencies count; by default 0.");
    private readonly Option<double?> occupation = Flags.Any(
        "--occupation",
        "Find the mu for this many fermions of one spin on a site, between 0 and 1."
    );
    private readonly Option<string?> output = OutputFlag("Save the functions (.h5, .dat, .csv).");
    private readonly Option<bool> force = ForceFlag();

    protected static IEnumerable<string> Parts(Complex z) => [$"{z.Real + 0:G10}", $"{z.Imaginary + 0:G10}"];

    /// <summary>The plot with its axis cut where a peak that the points do not resolve would flatten all else.</summary>
    protected static Plot WithoutSpikes(Plot plot)
    {
        // The greatest height that a curve keeps over some points in a row.
        double Held(int run) =>
            plot.Curves.Max(curve => curve.Y.Chunk(run).Where(part => part.Length == run).Max(part => part.Min(Math.Abs)));
        int count = plot.Curves[0].Y.Length;
        if (count < 100 || Held(1) <= 2 * Held(3) || Held(3) > 1e3 * Held(count / 50))
            return plot;
        double limit = 1.5 * Held(count / 50);
        return plot with { YRange = (Math.Max(plot.Curves.Min(curve => curve.Y.Min()), -limit) - 0.03 * limit, limit) };
    }

    protected void AddFlags(params Option[] own) =>
        AddOnly([.. own, .. lattice.Options, at, window, points, eta, beta, mu, occupation, output, force]);

    protected abstract string NameOf(ParseResult call);

    protected override string? OutputOf(ParseResult call) => call.GetValue(output);

    protected override IEnumerable<string> InputsOf(ParseResult call) => [NameOf(call)];

    protected override string TitleOf(ParseResult call) => Path.GetFileName(NameOf(call));

    protected ModelLattice LatticeOf(ParseResult call) => lattice.Read(call, NameOf(call), this);

    protected double? BetaOf(ParseResult call) => call.GetValue(beta);

    /// <summary>The given mu, or the one that a function of beta and occupation finds.</summary>
    protected double MuOf(ParseResult call, Func<double, double, LanguageExt.Fin<ChemicalPotential>> find) =>
        call.GetValue(occupation) is not { } filling ? call.GetValue(mu) ?? 0
        : call.GetValue(mu) is not null ? throw new Refusal("--occupation sets the chemical potential, so leave out --mu.")
        : Refusal.Unless(find(BetaOf(call) ?? throw new Refusal("--occupation needs --beta B, the inverse temperature."), filling)).Mu;

    /// <summary>The band is that of the default window, and counts from mu.</summary>
    protected Frequencies FrequenciesOf(ParseResult call, (double Min, double Max) band, double halfBandwidth)
    {
        bool real = call.GetValue(window) is not null || call.GetValue(eta) is not null;
        if (call.GetValue(at) is [_, ..] named)
            return real || call.GetValue(points) is not null || OutputOf(call) is not null || Plots(call)
                ? throw new Refusal("--at names single frequencies, and does not go with --window, --points, --eta, -o or --plot.")
                : new(new PointList([.. named.Select(Point)]), 0);
        if (BetaOf(call) is { } inverseTemperature && !real)
            return new(new Matsubara<Fermion>(inverseTemperature, call.GetValue(points) ?? 1024, positiveOnly: true), 0);

        double margin = 0.15 * (band.Max - band.Min);
        (double min, double max) = call.GetValue(window) ?? (band.Min - margin, band.Max + margin);
        return call.GetValue(points) == 1
            ? throw new Refusal("a window needs --points 2 or more. For one frequency, use --at=RE,IM.")
            : new(new RealFrequency(min, max, call.GetValue(points) ?? 1001), call.GetValue(eta) ?? 1e-4 * halfBandwidth);
    }

    /// <summary>Saves the functions: in an archive each at its path, in text side by side.</summary>
    protected void Save(ParseResult call, params StoredFunction[] functions)
    {
        if (OutputOf(call) is not { } file)
            return;
        StoredFunction Placed(StoredFunction stored) =>
            (
                GfFile.NamesArchive(file) || functions.Length == 1
                    ? stored
                    : stored with
                    {
                        Path = "/G",
                        Block = $"{stored.Path[1..]}{stored.Block}",
                    }
            ) with
            {
                ScalarTarget = stored.Function.Rows == 1,
            };
        Refusal.Unless(GfFile.Write(file, [.. functions.Select(Placed)], call.GetValue(force)));
    }

    /// <summary>The values are left out once they went into a file.</summary>
    protected Table TableOf(ParseResult call, string[] headings, IEnumerable<string[]> rows, string summary) =>
        new(headings, OutputOf(call) is null && !Plots(call) ? rows : [], summary);

    private static Complex Point(string text) =>
        Flags.Numbers(text) is [var re, var im]
            ? new(re, im)
            : throw new Refusal($"--at takes a real and an imaginary part, as in --at=0.3,0.01, not '{text}'.");
}
