namespace Gf.Typed.Cli;

/// <summary>What a command has to say: as a table, as JSON, and as an exit status.</summary>
internal sealed record Report(Table Table, Func<JsonObject> Json, int Status = 0)
{
    public static JsonArray Numbers(IEnumerable<double> values) => List(values, value => value + 0.0);

    public static JsonArray Pair(Complex z) => Numbers([z.Real, z.Imaginary]);

    public static JsonArray Rows(Matrix m) =>
        List(Enumerable.Range(0, m.Rows), a => List(Enumerable.Range(0, m.Columns), b => Pair(m[a, b])));

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> each) => new([.. items.Select(each)]);

    public static JsonObject ByBlock<T>(Blocks<T> blocks, Func<T, JsonNode?> each) =>
        new(blocks.Select(block => KeyValuePair.Create(block.Name, each(block.Value))));

    /// <summary>The line that says how a table was read.</summary>
    public static string LineOf(string readAs) => Table.Printable($"Read as {readAs.ReplaceLineEndings(" ")}.");

    /// <summary>Prints the report, with the sentence on how a table was read if there is one. Returns the exit status.</summary>
    public int Print(ParseResult call, bool json, string? readAs = null)
    {
        TextWriter output = call.InvocationConfiguration.Output;
        if (json)
        {
            JsonObject all = Json();
            if (readAs is not null)
                all["readAs"] = readAs;
            output.WriteLine(all.ToJsonString());
            return Status;
        }
        output.WriteLine(Table.ToString());
        if (readAs is not null)
            output.WriteLine(LineOf(readAs));
        return Status;
    }
}
