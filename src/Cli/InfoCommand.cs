namespace Gf.Typed.Cli;

internal sealed class InfoCommand : FileCommand
{
    public InfoCommand()
        : base("info", "List the functions in a file.") => AddFlags();

    public static Report Describe(ImmutableArray<FunctionInfo> functions, double?[]? residuals = null) =>
        new(
            new Table(
                ["path", "block", "mesh", "target", "norm"],
                functions.Select(f =>
                    new[]
                    {
                        f.Path,
                        f.Block,
                        string.Join(" x ", f.Mesh),
                        f.Target.IsEmpty ? "scalar" : string.Join('x', f.Target),
                        f.Norm is { } norm ? $"{norm:G6}" : "not finite",
                    }
                ),
                functions.IsEmpty ? "There is no Green's function in this file. 'gft browse' shows what it holds."
                    : residuals?.Max() is { } worst ? $"The residual is {worst:G2} of the largest value."
                    : null
            ),
            () => new() { ["functions"] = new JsonArray([.. functions.Select((function, i) => Json(function, residuals?[i]))]) }
        );

    protected override Report Run(ParseResult call)
    {
        Draw(call, () => Plot.Of(Read(call)));
        ImmutableArray<FunctionInfo> functions = Chooses(call)
            ? [.. Read(call).Select(stored => stored.Describe())]
            : Refusal.Unless(GfFile.List(FileOf(call), HintsOf(call)));
        foreach (FunctionInfo function in functions)
            SayReadAs(function.ReadAs);
        string[] broken = [.. functions.Where(f => f.Norm is null).Select(f => f.Block is null ? f.Path : $"{f.Path}/{f.Block}")];
        string problem = $"{FileOf(call)}: the data of {string.Join(", ", broken)} hold NaN or infinity.";

        // An archive with something else to offer is still worth listing.
        if (broken.Length > 0 && functions.Select(f => f.Path).Distinct().Count() == 1)
            throw new Refusal(problem);
        if (broken.Length > 0)
            Warn(call, problem);
        return Describe(functions);
    }

    private static JsonObject Json(FunctionInfo function, double? residual)
    {
        var json = new JsonObject
        {
            ["path"] = function.Path,
            ["block"] = function.Block,
            ["mesh"] = new JsonArray([.. function.Mesh.Select(Json)]),
            ["target"] = new JsonArray([.. function.Target.Select(length => (JsonNode)length)]),
            ["norm"] = function.Norm,
        };
        if (residual is not null)
            json["residual"] = residual;
        return json;
    }

    private static JsonObject Json(MeshInfo mesh) =>
        new(
            new Dictionary<string, JsonNode?>
            {
                ["kind"] = mesh.Kind,
                ["size"] = mesh.Size,
                ["beta"] = mesh.Beta,
                ["statistic"] = mesh.Statistic?.ToString().ToLowerInvariant(),
                ["w_max"] = mesh.OmegaMax,
                ["eps"] = mesh.Epsilon,
                ["positive_only"] = mesh.PositiveOnly,
                ["uniform"] = mesh is { Uniform: false, HalfBins: false } ? false : null,
                ["half_bins"] = mesh.HalfBins ? true : null,
                ["dims"] = mesh.Dims is var (a, b, c) ? new JsonArray(a, b, c) : null,
                ["min"] = mesh.Min,
                ["max"] = mesh.Max,
            }.Where(entry => entry.Value is not null)
        );
}
