namespace Gf.Typed.Cli;

internal sealed class GreenCommand : FileCommand
{
    private readonly Option<string> input = new("--input")
    {
        Description = "The input of the run.",
        HelpName = "INPUT.h5",
        Required = true,
    };
    private readonly Option<string> grid = new("--grid")
    {
        Description = "The IR or Chebyshev grid of the run.",
        HelpName = "GRID.h5",
        Required = true,
    };
    private readonly Option<int?> iteration = Flags.Count("--iteration", "By default the last.", 0, int.MaxValue);
    private readonly Option<string?> kPath = new("--k-path")
    {
        Description = "Interpolate to a path, by names (G,X,M,G) or fractions (G=0,0,0 A=0.5,0,0.5).",
        HelpName = "POINTS",
    };
    private readonly Option<int?> kPoints = Flags.Count("--k-points", "The points on the path; by default 100.", 2, 100_000);
    private readonly Option<bool> spectrum = new("--spectrum")
    {
        Description = "Continue G: A(k, omega) on a path, and else the density of states.",
    };
    private readonly Option<int?> method = MethodFlags.Choice();
    private readonly Option<(double Min, double Max)?> window = Flags.Range(
        "--window",
        "The frequencies from mu, in hartree; by default the bands near mu."
    );
    private readonly Option<int?> points = Flags.Count("--points", "How many; by default 601.", 2, 1_000_000);
    private readonly Option<double?> eta = Flags.NonNegative("--eta", "The broadening; by default two steps.");
    private readonly Option<Range?> orbitals = Flags.Orbitals("The molecular orbitals in the spectrum; by default all.");
    private readonly Option<string?> output = OutputFlag(
        "Save the spectrum; without one, the bands on a path, or G and the self-energy (.h5)."
    );
    private readonly Option<bool> force = ForceFlag();

    public GreenCommand()
        : base("green", "Analyse a run of the Green code: populations, bands and spectra.", "The simulation, often sim.h5.") =>
        AddOnly(input, grid, iteration, kPath, kPoints, spectrum, method, window, points, eta, orbitals, output, force);

    protected override string? OutputOf(ParseResult call) => call.GetValue(output);

    protected override IEnumerable<string> InputsOf(ParseResult call) =>
        [FileOf(call), call.GetRequiredValue(input), call.GetRequiredValue(grid)];

    protected override Report Run(ParseResult call)
    {
        bool onPath = call.GetValue(kPath) is not null,
            continued = call.GetValue(spectrum) || (Plots(call) && !onPath);
        if (
            !continued
            && new Option[] { method, window, points, eta, orbitals }.FirstOrDefault(flag => call.GetResult(flag) is not null) is { } idle
        )
            throw new Refusal($"{idle.Name} belongs to --spectrum.");
        if (!onPath && call.GetValue(kPoints) is not null)
            throw new Refusal("--k-points belongs to --k-path.");
        if (OutputOf(call) is { } name && !GfFile.NamesArchive(name) && continued == onPath)
            throw new Refusal(
                $"{name}: a function of k and {(continued ? "frequency" : "time")} needs an archive. Choose a name that ends in .h5."
            );

        GreenRun run = Refusal.Unless(
            GreenRun.Read(FileOf(call), call.GetRequiredValue(input), call.GetRequiredValue(grid), call.GetValue(iteration))
        );
        var analysis = new GreenAnalysis(run, message => Warn(call, message));
        if (call.GetValue(kPath) is { } corners)
            analysis.Interpolate(PathText.Parse(run.Spins[0].Mesh.Lattice, corners, call.GetValue(kPoints) ?? 100));
        if (continued)
        {
            (double min, double max) = call.GetValue(window) ?? analysis.Window(call.GetValue(orbitals) ?? ..);
            analysis.Continue(
                new(min, max, call.GetValue(points) ?? 601),
                call.GetValue(eta),
                MethodFlags.Chosen(call.GetValue(method)),
                call.GetValue(orbitals)
            );
        }

        if (OutputOf(call) is { } file)
            Refusal.Unless(GfFile.Write(file, analysis.Functions(GfFile.NamesArchive(file)), call.GetValue(force)));
        Draw(call, analysis.Plot);
        return new(analysis.Table(), analysis.Json);
    }
}
