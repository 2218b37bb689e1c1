namespace Gf.Typed.Cli;

/// <summary>A command that reads functions from one file, with the flags that all such commands share.</summary>
internal abstract class FileCommand : ResultCommand
{
    private readonly Argument<string> file;
    private readonly Option<string?> path = new("--path")
    {
        Description = "The function in an archive that has several.",
        HelpName = "/group/name",
    };
    private readonly Option<string?> block = new("--block") { Description = "One block; by default all.", HelpName = "NAME" };
    private readonly Option<double?> beta = Flags.Positive("--beta", "The inverse temperature of a table.");
    private readonly TableFlags table = new();

    protected FileCommand(
        string name,
        string description,
        string about = "A TRIQS archive, or a table as text, .gz, .npy or .npz; {i} and {j} in the name stand for row and column."
    )
        : base(name, description) => Add(file = new("FILE") { Description = about });

    protected static Option<bool> SelfEnergyFlag() =>
        new("--self-energy") { Description = "The function is a self-energy: it tends to a constant, and has any weight." };

    /// <summary>Adds the flags of the command, and the shared ones after them.</summary>
    protected void AddFlags(params Option[] own) => AddOnly([.. own, path, block, beta, .. table.Options]);

    protected override IEnumerable<string> InputsOf(ParseResult call) =>
        FileOf(call) == "" ? throw new Refusal("the file name is empty.") : [.. ElementFiles.Expand(FileOf(call)), .. table.Inputs(call)];

    protected override string TitleOf(ParseResult call) => Path.GetFileName(FileOf(call));

    protected string FileOf(ParseResult call) => call.GetRequiredValue(file);

    protected bool Chooses(ParseResult call) => call.GetValue(path) is not null || call.GetValue(block) is not null;

    protected AxisHints HintsOf(ParseResult call) => table.Hints(call, call.GetValue(beta));

    protected ImmutableArray<StoredFunction> Read(ParseResult call)
    {
        ImmutableArray<StoredFunction> functions = Refusal.Unless(
            GfFile.ReadStored(FileOf(call), call.GetValue(path), call.GetValue(block), HintsOf(call))
        );
        SayReadAs(functions[0].ReadAs);
        return functions;
    }

    protected string PlaceOf(ParseResult call, StoredFunction stored) =>
        FileOf(call) + (stored.Block is null ? "" : $", block {stored.Block}");
}
