namespace Gf.Typed.Cli;

internal sealed class BrowseCommand : Command
{
    /// <summary>Each value is a read of its own.</summary>
    private const int MostValues = 500;

    private readonly Argument<string> file = new("FILE") { Description = "An HDF5 archive." };
    private readonly Option<string?> path = new("--path") { Description = "Where to start; by default the root.", HelpName = "/group" };
    private readonly Option<int?> depth = Flags.Count("--depth", "How many levels to show; by default 2.", 0, 64);
    private readonly Option<bool> json = ResultCommand.JsonFlag();

    public BrowseCommand()
        : base("browse", "Show everything in an archive: groups, lists, numbers and functions.")
    {
        Add(file);
        Add(path);
        Add(depth);
        Add(json);
        SetAction(call => Run(call).Print(call, call.GetValue(json)));
    }

    private static JsonNode? Json(object? value) =>
        value switch
        {
            string text => text,
            bool flag => flag,
            long whole => whole,
            double real => double.IsFinite(real) ? real : null,
            Complex z => new JsonArray(Json(z.Real), Json(z.Imaginary)),
            _ => null,
        };

    private Report Run(ParseResult call)
    {
        string name = call.GetRequiredValue(file);
        int values = 0;
        (ArchiveEntry Entry, object? Value)[] entries =
        [
            .. Refusal
                .Unless(Archive.Browse(name, call.GetValue(path) ?? "/", call.GetValue(depth) ?? 2))
                .Select(entry =>
                    (
                        entry,
                        entry is { Shape: [], Kind: "text" or "bool" or "integer" or "real" or "complex" }
                        && values++ < MostValues
                        && Archive.Read<object>(name, entry.Path) is { IsSucc: true } value
                            ? value.ThrowIfFail()
                            : null
                    )
                ),
        ];
        return new(
            new Table(
                ["path", "kind", "shape", "tag", "value"],
                entries.Select(each =>
                    new[]
                    {
                        each.Entry.Path,
                        each.Entry.Kind,
                        each.Entry.Shape.IsEmpty ? null : string.Join('x', each.Entry.Shape),
                        each.Entry.Tag,
                        each.Value is null ? null
                        : $"{each.Value}".ReplaceLineEndings(" ") is var text && text.Length > 50 ? text[..50] + "..."
                        : text,
                    }
                )
            ),
            () =>
                new()
                {
                    ["entries"] = new JsonArray([
                        .. entries.Select(each => new JsonObject
                        {
                            ["path"] = each.Entry.Path,
                            ["kind"] = each.Entry.Kind,
                            ["shape"] = new JsonArray([.. each.Entry.Shape.Select(length => (JsonNode)length)]),
                            ["tag"] = each.Entry.Tag,
                            ["value"] = Json(each.Value),
                        }),
                    ]),
                }
        );
    }
}
