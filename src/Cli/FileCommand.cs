namespace Gf.Typed.Cli;

/// <summary>A command that reads functions from one file, with the flags that all such commands share.</summary>
internal abstract class FileCommand : Command
{
    private readonly Argument<string> file;
    private readonly Option<string?> path = new("--path")
    {
        Description = "The function in an archive that has several.",
        HelpName = "/group/name",
    };
    private readonly Option<string?> block = new("--block") { Description = "One block; by default all.", HelpName = "NAME" };
    private readonly Option<Axis?> axis = Flags.Choice(
        "--axis",
        "The axis of a text file, if its first column is ambiguous.",
        ("matsubara", Axis.Matsubara),
        ("imaginary-time", Axis.ImaginaryTime),
        ("real-frequency", Axis.RealFrequency),
        ("real-time", Axis.RealTime)
    );
    private readonly Option<double?> beta = Flags.Positive("--beta", "The inverse temperature of a text file.");
    private readonly Option<Statistic?> statistic = Flags.Choice(
        "--statistic",
        "The statistics of a text file.",
        ("fermion", Statistic.Fermion),
        ("boson", Statistic.Boson)
    );
    private readonly Option<string?> plot = new("--plot") { Description = "Draw the result.", HelpName = "FILE.svg" };
    private readonly Option<bool> json = JsonFlag();
    private readonly Option<int?> threads = Flags.Count(
        "--threads",
        "Use at most this many threads. Results do not depend on it.",
        1,
        4096
    );
    private readonly Option<long?> seed = new("--seed")
    {
        Description = "The seed of methods that draw random numbers. These draw none.",
        HelpName = "N",
    };

    protected FileCommand(
        string name,
        string description,
        string about = "A TRIQS archive, or text columns; {i} and {j} in the name stand for row and column."
    )
        : base(name, description)
    {
        Add(file = new("FILE") { Description = about });
        SetAction(call =>
        {
            RequireSafeOutputs(call);
            Report report = call.GetValue(threads) is { } most ? Threads.AtMost(most, () => Run(call)) : Run(call);
            return report.Print(call, call.GetValue(json));
        });
    }

    public static Option<bool> JsonFlag() => new("--json") { Description = "Print one JSON object instead of a table." };

    protected static Option<bool> SelfEnergyFlag() =>
        new("--self-energy") { Description = "The function is a self-energy: it tends to a constant, and has any weight." };

    protected static Option<bool> ForceFlag() =>
        new("--force") { Description = "Replace what an archive holds at the path that is written. All else in it stays." };

    protected static void Warn(ParseResult call, string message) => call.InvocationConfiguration.Error.WriteLine($"warning: {message}");

    /// <summary>Adds the flags of the command, and the shared ones after them.</summary>
    protected void AddFlags(params Option[] own) => AddOnly([.. own, path, block, axis, beta, statistic]);

    /// <summary>The same without the flags that choose a function.</summary>
    protected void AddOnly(params Option[] own)
    {
        foreach (Option option in (Option[])[.. own, plot, json, threads, seed])
            Add(option);
    }

    protected abstract Report Run(ParseResult call);

    /// <summary>The data file that the command will write, if any.</summary>
    protected virtual string? OutputOf(ParseResult call) => null;

    protected virtual IEnumerable<string> InputsOf(ParseResult call) => ElementFiles.Expand(FileOf(call));

    protected string FileOf(ParseResult call) => call.GetRequiredValue(file);

    protected bool Chooses(ParseResult call) => call.GetValue(path) is not null || call.GetValue(block) is not null;

    protected bool Plots(ParseResult call) => call.GetValue(plot) is not null;

    protected AxisHints HintsOf(ParseResult call) =>
        new()
        {
            Axis = call.GetValue(axis),
            Beta = call.GetValue(beta),
            Statistic = call.GetValue(statistic),
        };

    protected ImmutableArray<StoredFunction> Read(ParseResult call) =>
        Refusal.Unless(GfFile.ReadStored(FileOf(call), call.GetValue(path), call.GetValue(block), HintsOf(call)));

    protected string PlaceOf(ParseResult call, StoredFunction stored) =>
        FileOf(call) + (stored.Block is null ? "" : $", block {stored.Block}");

    protected void Draw(ParseResult call, Func<Plot> picture)
    {
        if (call.GetValue(plot) is { } target)
            Refusal.Unless((picture() with { Title = Path.GetFileName(FileOf(call)) }).Save(target));
    }

    /// <summary>The path with every link in it resolved.</summary>
    private static string RealPath(string name)
    {
        string full = Path.GetFullPath(name);
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;
        var inFolder = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        return inFolder.LinkTarget is null ? inFolder.FullName : RealPath(inFolder.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>Before any work, so that a wrong name costs no time and leaves no half of the outputs.</summary>
    private void RequireSafeOutputs(ParseResult call)
    {
        if (FileOf(call) == "")
            throw new Refusal("the file name is empty.");
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach (
            (string? output, string[] extensions) in new (string?, string[])[]
            {
                (OutputOf(call), [.. GfFile.Extensions]),
                (call.GetValue(plot), [".svg"]),
            }
        )
        {
            if (output is null)
                continue;
            if (output != "" && InputsOf(call).Any(input => input != "" && RealPath(input).Equals(RealPath(output), comparison)))
                throw new Refusal($"{output}: this is an input, which is never replaced. Choose another name.");
            if (!extensions.Contains(Path.GetExtension(output).ToLowerInvariant()))
                throw new Refusal($"{output}: the name must end in {string.Join(", ", extensions)}.");
            if (Path.GetDirectoryName(Path.GetFullPath(output)) is var folder && !Directory.Exists(folder))
                throw new Refusal($"{output}: the folder {folder} does not exist.");
        }
    }
}
