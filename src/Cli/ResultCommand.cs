namespace Gf.Typed.Cli;

/// <summary>A command whose result can be printed, drawn and saved.</summary>
internal abstract class ResultCommand : Command
{
    private readonly Option<string?> plot = new("--plot") { Description = "Draw the result.", HelpName = "FILE.svg" };
    private readonly Option<bool> json = JsonFlag();
    private readonly Option<int?> threads = Flags.Count(
        "--threads",
        "Use at most this many threads, under MPI on each rank. Results do not depend on it.",
        1,
        4096
    );
    private readonly Option<long?> seed = new("--seed")
    {
        Description = "The seed of what draws random numbers, such as the resampling of an error band.",
        HelpName = "N",
    };

    private readonly List<string> readings = [];

    protected ResultCommand(string name, string description)
        : base(name, description)
    {
        SetAction(call =>
        {
            RequireSafeOutputs(call);
            try
            {
                Report report = call.GetValue(threads) is { } most ? Threads.AtMost(most, () => Run(call)) : Run(call);
                return report.Print(call, call.GetValue(json), ReadAs);
            }
            catch (Refusal refusal) when (ReadAs is not null)
            {
                // A table that was misread is the likeliest cause of a failure after it.
                throw new Refusal($"{refusal.Message}\n{Report.LineOf(ReadAs)}", refusal.Status);
            }
        });
    }

    private string? ReadAs => readings.Count == 0 ? null : string.Join("; and ", readings);

    public static Option<bool> JsonFlag() => new("--json") { Description = "Print one JSON object instead of a table." };

    protected static Option<string?> OutputFlag(string description) =>
        new("--output", "-o") { Description = description, HelpName = "FILE" };

    protected static Option<bool> ForceFlag() =>
        new("--force") { Description = "Replace what an archive holds at the path that is written. All else in it stays." };

    public static void Warn(ParseResult call, string message) => call.InvocationConfiguration.Error.WriteLine($"warning: {message}");

    /// <summary>
    /// Notes how a table was understood, for the last line of the output and the key readAs. Null, for an archive, notes nothing.
    /// </summary>
    public void SayReadAs(string? sentence)
    {
        if (sentence is not null && !readings.Contains(sentence))
            readings.Add(sentence);
    }

    /// <summary>Adds the flags of the command, and those of all commands after them.</summary>
    protected void AddOnly(params Option[] own)
    {
        foreach (Option option in (Option[])[.. own, plot, json, threads, seed])
            Add(option);
    }

    protected abstract Report Run(ParseResult call);

    /// <summary>The data file that the command will write, if any.</summary>
    protected virtual string? OutputOf(ParseResult call) => null;

    /// <summary>An archive in which the command keeps its state between runs, if any.</summary>
    protected virtual string? ArchiveOf(ParseResult call) => null;

    protected abstract IEnumerable<string> InputsOf(ParseResult call);

    /// <summary>The line above a plot.</summary>
    protected abstract string TitleOf(ParseResult call);

    protected int SeedOf(ParseResult call) => GivenSeed(call) ?? 0;

    /// <summary>A seed beyond 32 bits is folded into them.</summary>
    protected int? GivenSeed(ParseResult call) => call.GetValue(seed)?.GetHashCode();

    /// <summary>For a long run, which must not learn at its end that the output is taken.</summary>
    protected void RequireRoom(ParseResult call, Option<bool> force, params string[] paths)
    {
        if (OutputOf(call) is not { } file || !GfFile.NamesArchive(file) || !File.Exists(file) || new FileInfo(file).Length == 0)
            return;
        if (
            Refusal.Unless(Archive.Browse(file, depth: 1)).FirstOrDefault(entry => paths.Contains(entry.Path)) is { } taken
            && !call.GetValue(force)
        )
            throw new Refusal(
                $"{file}: this archive already holds {taken.Path}, which would be lost. Choose another file, or replace it on purpose (--force)."
            );
    }

    protected void RequireApart(ParseResult call)
    {
        if (ArchiveOf(call) is { } checkpoint && OutputOf(call) is { } output && RealPath(checkpoint) == RealPath(output))
            throw new Refusal($"{checkpoint}: the checkpoint and the output need a file each.");
    }

    /// <summary>Warns of each check of a solver that fails.</summary>
    protected static bool Trusts(ParseResult call, ImmutableArray<Check> checks)
    {
        foreach (Check check in checks.Where(check => !check.Passed))
            Warn(call, $"the numbers cannot be trusted, since the check '{check.Name}' fails: {check.Detail}.");
        return checks.All(check => check.Passed);
    }

    protected bool Plots(ParseResult call) => call.GetValue(plot) is not null;

    protected void Draw(ParseResult call, Func<Plot> picture)
    {
        if (call.GetValue(plot) is { } target)
            Refusal.Unless((picture() with { Title = TitleOf(call) }).Save(target));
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
        string[] inputs = [.. InputsOf(call)];
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach (
            (string? output, string[] extensions) in new (string?, string[])[]
            {
                (OutputOf(call), [.. GfFile.Extensions]),
                (ArchiveOf(call), [".h5", ".hdf5"]),
                (call.GetValue(plot), [".svg"]),
            }
        )
        {
            if (output is null)
                continue;
            if (output != "" && inputs.Any(input => input != "" && RealPath(input).Equals(RealPath(output), comparison)))
                throw new Refusal($"{output}: this is an input, which is never replaced. Choose another name.");
            if (!extensions.Contains(Path.GetExtension(output).ToLowerInvariant()))
                throw new Refusal($"{output}: the name must end in {string.Join(", ", extensions)}.");
            if (Path.GetDirectoryName(Path.GetFullPath(output)) is var folder && !Directory.Exists(folder))
                throw new Refusal($"{output}: the folder {folder} does not exist.");
        }
    }
}
