namespace Gf.Typed.Cli;

/// <summary>The flags that name a stored self-energy, and say what its files leave open.</summary>
internal sealed class SelfEnergyFlags
{
    private readonly Option<string[]> sigma = new("--sigma")
    {
        Description =
            "The self-energy: an archive; or text, as a table, a file or a folder of elements for each block, or a pattern with {i}. "
            + "On the Matsubara axis it is continued where that is needed.",
        HelpName = "FILE",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<string?> path = new("--path")
    {
        Description = "The self-energy in an archive that has several.",
        HelpName = "/GROUP/NAME",
    };
    private readonly Option<string?> blocks = new("--blocks")
    {
        Description = "The blocks of a table in their order. A name that comes again starts the next impurity.",
        HelpName = "up_0,down_0,..",
    };
    private readonly Option<string?> structure = new("--block-structure")
    {
        Description =
            "The block structure of the solver, in the archive of the self-energy or of the bands; by default the one that suits.",
        HelpName = "/GROUP/NAME|none",
    };
    private readonly Option<string?> parameters = new("--parameters")
    {
        Description =
            "The group of either archive with chemical_potential and dc_imp; by default that of the self-energy, or else user_data.",
        HelpName = "/GROUP",
    };
    private readonly TableFlags table = new();

    public Option[] Options => [sigma, path, blocks, structure, parameters, .. table.Options];

    /// <summary>The files that the flags name besides the self-energy.</summary>
    public IEnumerable<string> Inputs(ParseResult call) => table.Inputs(call);

    /// <summary>The self-energy, or null if none is named.</summary>
    /// <param name="call">The call.</param>
    /// <param name="bandsArchive">The archive of the bands, if they are from one.</param>
    /// <param name="beta">The beta of the call or the model. It is a hint only for a table that cannot be read without one.</param>
    public StoredSelfEnergy? Read(ParseResult call, string? bandsArchive, double? beta)
    {
        if (call.GetValue(sigma) is not [_, ..] files)
            return Flags.FirstGiven(call, Options) is { } flag
                ? throw new Refusal($"{flag.Name} belongs to the self-energy of --sigma.")
                : null;
        bool ignored = call.GetValue(structure) == "none";
        var options = new SelfEnergyOptions
        {
            Path = call.GetValue(path),
            BlockNames = call.GetValue(blocks)?.Split(',', StringSplitOptions.TrimEntries),
            BandsArchive = bandsArchive,
            BlockStructure = ignored ? null : call.GetValue(structure),
            IgnoreBlockStructure = ignored,
            ParameterGroup = call.GetValue(parameters),
        };
        LanguageExt.Fin<StoredSelfEnergy> With(double? known) =>
            StoredSelfEnergy.ReadWith(files, options with { Hints = table.Hints(call, known) });
        LanguageExt.Fin<StoredSelfEnergy> stored = With(null);
        bool asksForBeta = stored.Match(_ => false, failure => failure.Message.Contains("--beta", StringComparison.Ordinal));
        return Refusal.Unless(asksForBeta && beta is not null ? With(beta) : stored);
    }
}
