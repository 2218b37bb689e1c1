using Gf.Typed.Embedding;

namespace Gf.Typed.Cli;

/// <summary>gft dmft: runs the loop of a TOML file.</summary>
internal sealed class DmftCommand : ResultCommand
{
    private readonly Argument<string> model = new("MODEL.toml") { Description = "The lattice, the interaction and the solver." };
    private readonly Option<string?> checkpoint = new("--checkpoint")
    {
        Description = "Save every iteration here, and go on from what the file holds.",
        HelpName = "FILE.h5",
    };
    private readonly Option<int?> iterations = Flags.Count(
        "--iterations",
        "The most iterations, in place of those in the model.",
        1,
        100_000
    );
    private readonly SamplingFlags sampling = new();
    private readonly Option<string?> output = OutputFlag(
        "Save the result to an archive for 'gft analyze', or the self-energy of the first impurity as text."
    );
    private readonly Option<string?> group = new("--output-group")
    {
        Description = $"The group of the archive for the result; by default {DmftArchive.Group}.",
        HelpName = "/GROUP",
    };
    private readonly Option<bool> force = ForceFlag();

    private DmftModel? read;

    public DmftCommand()
        : base("dmft", "Solve a lattice, a cluster, an alloy or a material in dynamical mean-field theory.")
    {
        Add(model);
        AddOnly([checkpoint, iterations, .. sampling.Options, output, group, force]);
    }

    protected override string? OutputOf(ParseResult call) => call.GetValue(output);

    protected override string? ArchiveOf(ParseResult call) => call.GetValue(checkpoint);

    protected override IEnumerable<string> InputsOf(ParseResult call) => [call.GetRequiredValue(model), .. Model(call).Files];

    protected override string TitleOf(ParseResult call) => Path.GetFileName(call.GetRequiredValue(model));

    protected override Report Run(ParseResult call)
    {
        (DmftLattice lattice, Dmft method, var monteCarlo, _) = Model(call);
        string place = GroupOf(call);
        RequireRoom(call, force, place);
        RequireApart(call);
        if (monteCarlo is not null)
            method = method with { Solver = DmftSolver.MonteCarlo(sampling.Applied(call, monteCarlo, GivenSeed(call))) };
        else if (Flags.FirstGiven(call, sampling.Options) is { } flag)
            throw new Refusal($"{flag.Name} belongs to CT-HYB, and the solver of this model is {method.Solver.Name}.");

        ModelAccount.Warn(call, Model(call));
        SayReadAs(Model(call).ReadAs);
        using var interruption = new Interruption();
        var run = new Iterations(call, "dmft", call.GetValue(checkpoint));
        DmftSolution solution = run.Kept(
            method.Iteration with
            {
                MaxIterations = call.GetValue(iterations) ?? method.Iteration.MaxIterations,
                Cancellation = interruption.Token,
            },
            "--iterations",
            options => (method with { Iteration = options }).Solve(lattice)
        );
        bool trusted = Trusts(call, solution.Checks);
        if (run.Failure is { } failure)
            Warn(call, failure);

        if (OutputOf(call) is { } file)
            Refusal.Unless(
                GfFile.NamesArchive(file)
                    ? DmftArchive.WriteAt(file, place, solution, lattice, call.GetValue(force))
                    : GfFile.Write(file, Functions(solution.Impurities[0], int.MaxValue))
            );
        Draw(call, () => Plot.Of(Functions(solution.Impurities[0], 100)));
        var report = new Report(
            TableOf(solution, run.Failure is null),
            () => Json(solution, run.Failure is null),
            run.Failure is null && trusted ? 0 : Refusal.Failed
        );
        return ModelAccount.AddedTo(report, Model(call));
    }

    private static StoredFunction[] Functions(DmftImpurity impurity, int count) =>
        [
            .. from sigma in impurity.SelfEnergy
            let mesh = new Matsubara<Fermion>(sigma.Value.Mesh.Beta, Math.Min(count, sigma.Value.Mesh.Count), positiveOnly: true)
            select new StoredFunction(sigma.Value.Total().On(mesh), "/Sigma", sigma.Name)
            {
                Errors = impurity.Errors?[sigma.Name].On(mesh),
            },
        ];

    private static Table TableOf(DmftSolution solution, bool converged) =>
        new(
            ["impurity", "orbital", "occupation", "Z", "Re Sigma(iw_0)", "Im Sigma(iw_0)", "Im G(iw_0)"],
            from impurity in solution.Impurities.Index()
            from n in impurity.Item.Density
            let sigma = impurity.Item.SelfEnergy[n.Name].Total().AtIndex(0)
            from a in Enumerable.Range(0, n.Value.Rows)
            select new[]
            {
                solution.Impurities.Length > 1 ? $"{impurity.Index}" : null,
                $"{n.Name}[{a}]",
                $"{n.Value[a, a].Real:F5}",
                $"{impurity.Item.QuasiparticleWeight[n.Name][a]:F4}",
                $"{sigma[a, a].Real:F5}",
                $"{sigma[a, a].Imaginary:F5}",
                $"{impurity.Item.Green[n.Name].AtIndex(0)[a, a].Imaginary:F5}",
            },
            $"\nmu {solution.Mu:F6}, {solution.Electrons:F5} electrons; {(converged ? "converged" : "not converged")} after {solution.Residuals.Length} iterations"
        );

    private static JsonObject Json(DmftSolution solution, bool converged)
    {
        JsonObject Joined(Func<DmftImpurity, string, IEnumerable<JsonNode?>> each) =>
            new(
                solution
                    .Impurities[0]
                    .Green.Names.Select(spin =>
                        KeyValuePair.Create(
                            spin,
                            (JsonNode?)Report.List(solution.Impurities.SelectMany(one => each(one, spin)), item => item)
                        )
                    )
            );
        IEnumerable<JsonNode?> Diagonal(Matrix m, Func<Complex, JsonNode> each) => Enumerable.Range(0, m.Rows).Select(a => each(m[a, a]));
        return new()
        {
            ["converged"] = converged,
            ["mu"] = solution.Mu,
            ["electrons"] = solution.Electrons,
            ["occupations"] = Joined((one, spin) => Diagonal(one.Density[spin], n => n.Real)),
            ["quasiparticleWeight"] = Joined((one, spin) => one.QuasiparticleWeight[spin].Select(z => (JsonNode)z)),
            ["doubleCounting"] = Joined((one, spin) => Diagonal(one.DoubleCounting[spin], v => v.Real)),
            ["doubleCountingEnergy"] = Report.Numbers(solution.Impurities.Select(one => one.DoubleCountingEnergy)),
            ["lowestSelfEnergy"] = Joined((one, spin) => Diagonal(one.SelfEnergy[spin].Total().AtIndex(0), Report.Pair)),
            ["lowestGreen"] = Joined((one, spin) => Diagonal(one.Green[spin].AtIndex(0), Report.Pair)),
            ["residuals"] = Report.Numbers(solution.Residuals),
            ["passed"] = solution.Checks.All(check => check.Passed),
        };
    }

    /// <summary>The group is one at the root, which is where the check for an earlier result looks before the run.</summary>
    private string GroupOf(ParseResult call)
    {
        if (call.GetValue(group)?.Trim('/') is not { } name)
            return DmftArchive.Group;
        if (OutputOf(call) is not { } file || !GfFile.NamesArchive(file))
            throw new Refusal("--output-group names a group of the archive of --output.");
        return name is "" or "." || name.Contains('/', StringComparison.Ordinal)
            ? throw new Refusal("--output-group takes the name of one group at the root, such as /dmft_output_2.")
            : "/" + name;
    }

    private DmftModel Model(ParseResult call) => read ??= Refusal.Unless(DmftModel.Read(call.GetRequiredValue(model)));
}
