using Gf.Typed.Impurity;

namespace Gf.Typed.Cli;

/// <summary>gft impurity: solves the model of a TOML file.</summary>
internal sealed class ImpurityCommand : ResultCommand
{
    private readonly Argument<string> model = new("MODEL.toml") { Description = "The impurity, its bath, and what to measure." };
    private readonly Option<Method?> method = Flags.Choice(
        "--solver",
        "Monte Carlo, the default; or all eigenstates, for a small discrete bath.",
        ("cthyb", Method.CtHyb),
        ("exact", Method.Exact)
    );
    private readonly SamplingFlags sampling = new();
    private readonly Option<string[]> resume = new("--resume")
    {
        Description =
            "Go on from the run in this archive, and include it. Repeat the flag to merge runs of different seeds; --cycles 0 only merges.",
        HelpName = "FILE.h5",
    };
    private readonly Option<int?> points = Flags.Count(
        "--points",
        "The number of frequencies to print and draw; by default 10 in the table and 50 otherwise.",
        1,
        1 << 20
    );
    private readonly Option<string?> output = OutputFlag("Save all results to an archive, or G(iw) as text.");
    private readonly Option<bool> force = ForceFlag();
    private ImpurityModel? parsed;

    public ImpurityCommand()
        : base("impurity", "Solve an Anderson impurity model by CT-HYB or exact diagonalisation.")
    {
        Add(model);
        AddOnly([method, .. sampling.Options, resume, points, output, force]);
    }

    private enum Method
    {
        CtHyb,
        Exact,
    }

    protected override string? OutputOf(ParseResult call) => call.GetValue(output);

    protected override IEnumerable<string> InputsOf(ParseResult call) =>
        [call.GetRequiredValue(model), .. call.GetValue(resume) ?? [], .. OutputOf(call) is null ? [] : Model(call).Files];

    protected override string TitleOf(ParseResult call) => Path.GetFileName(call.GetRequiredValue(model));

    protected override Report Run(ParseResult call)
    {
        ImpurityModel read = Model(call);
        SayReadAs(read.ReadAs);
        RequireRoom(call, force, [.. ImpurityArchive.Names.Select(name => "/" + name)]);
        ImpuritySolution solution = call.GetValue(method) == Method.Exact ? Exact(call, read) : Sampled(call, read);
        bool trusted = Trusts(call, solution.Checks);

        var report = new ImpurityReport(solution, read.Orbitals, call.GetValue(points));
        if (OutputOf(call) is { } file)
            Refusal.Unless(
                GfFile.NamesArchive(file)
                    ? ImpurityArchive.Write(file, solution, replace: call.GetValue(force))
                    : GfFile.Write(file, report.Functions(int.MaxValue))
            );
        Draw(call, () => Plot.Of(report.Functions(report.Points)));
        return new(report.Table(), report.Json, trusted ? 0 : Refusal.Failed);
    }

    private ImpurityModel Model(ParseResult call) => parsed ??= Refusal.Unless(ImpurityModel.Read(call.GetRequiredValue(model)));

    private ExactSolution Exact(ParseResult call, ImpurityModel read)
    {
        CtHyb asked = read.Solver;
        if (Flags.FirstGiven(call, resume) is not null || asked.TwoParticle is not null)
            throw new Refusal("--resume and the two-particle function belong to --solver cthyb.");
        var solver = new ExactDiagonalisation
        {
            Times = asked.Times,
            LegendreCount = asked.LegendreCount,
            Correlations = asked.Correlations,
            CorrelationTimes = asked.CorrelationTimes,
            TailFit = asked.TailFit,
        };
        return Refusal.Unless(solver.Solve(read.Problem), call.GetRequiredValue(model));
    }

    private CtHybSolution Sampled(ParseResult call, ImpurityModel read)
    {
        using var progress = new ProgressLine(call, "cthyb");
        using var interruption = new Interruption();
        CtHyb solver = sampling.Applied(call, read.Solver, GivenSeed(call)) with
        {
            Earlier =
            [
                .. (call.GetValue(resume) ?? []).Select(file =>
                    Refusal.Unless(Archive.Read<MonteCarloSamples>(file, ImpurityArchive.Samples))
                ),
            ],
            Progress = new Told<(long Cycles, double Share)>(now => progress.Show(now.Share, $"{now.Cycles} cycles")),
            Cancellation = interruption.Token,
        };
        if (solver is { Cycles: < 2, Earlier: [] })
            throw new Refusal("--cycles must be at least 2, unless --resume names runs to merge.");
        CtHybSolution solution = Refusal.Unless(solver.Solve(read.Problem), call.GetRequiredValue(model));
        if (solution.Status == RunStatus.Cancelled)
            Warn(call, $"the run was interrupted, and the result is that of {solution.Samples.Cycles} cycles.");
        return solution;
    }
}
