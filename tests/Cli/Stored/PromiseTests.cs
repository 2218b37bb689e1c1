using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Gf.Typed.Tests;

/// <summary>A script that was written for a release keeps working: flags, their choices and the keys of the JSON may be added to, but none may go.</summary>
public sealed partial class PromiseTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void EveryReleasedFlagAndChoiceIsStillOffered() =>
        Holds("flags.txt", command =>
            from line in Option().Matches(Call.Gft([.. command, "--help"]).Output)
            from flag in line.Groups["flag"].Captures
            from choice in line.Groups["choice"].Captures.Select(choice => "=" + choice.Value).Prepend("")
            select flag.Value + choice
        );

    [Fact]
    [Trait("Speed", "Slow")]
    public void EveryReleasedKeyIsStillPrinted()
    {
        folder.CopyFrom("tests/Cli/Stored/v1");
        folder.CopyFrom("examples/data");
        Holds("keys.txt", command => Keys(Call.Of("gft", folder.Root, [.. command, "--json"]).Json));
    }

    /// <summary>Each line of the list has a command, a colon, and the words that it must still give.</summary>
    private static void Holds(string list, Func<string[], IEnumerable<string>> words) =>
        Assert.All(File.ReadLines(Places.Repository($"tests/Cli/Stored/v1/{list}")).Select(line => line.Split(": ")), line =>
            Assert.Empty(line[1].Split(' ').Except(words(line[0].Split(' '))))
        );

    private static IEnumerable<string> Keys(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => Keys(member.Value).Select(key => $"{member.Key}.{key}").Prepend(member.Key)),
            JsonArray items => items.SelectMany(Keys),
            _ => [],
        };

    [GeneratedRegex(@"^  (?:(?<flag>-[\w?-]+)(?:, )?)+(?: <(?:(?<choice>[a-z0-9-]+)\|?)+>)?", RegexOptions.Multiline)]
    private static partial Regex Option();
}
