using System.Text.RegularExpressions;

namespace Gf.Typed.Tests;

public sealed partial class ExampleTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/cli.md")]
    [InlineData("docs/tutorial.md")]
    [Trait("Speed", "Slow")]
    public void TheCommandsOfAPageRun(string page)
    {
        folder.CopyFrom("examples/data", into: "examples/data");
        MatchCollection commands = Command().Matches(File.ReadAllText(Places.Repository(page)));
        Assert.NotEmpty(commands);
        Assert.All(commands, command => Assert.Equal(0, Call.Of("gft", folder.Root, Small(command.Groups[1].Value).Split(' ')).Status));
    }

    /// <summary>The tutorial takes minutes at its own size.</summary>
    private static string Small(string command) =>
        command.Replace("--cycles 30000", "--cycles 3000", StringComparison.Ordinal).Replace("--k 32", "--k 6", StringComparison.Ordinal);

    [GeneratedRegex("^(?:gft|dotnet run -c Release --project src/Cli --) (.*)$", RegexOptions.Multiline)]
    private static partial Regex Command();
}
