using System.Text.RegularExpressions;

namespace Gf.Typed.Tests;

public sealed partial class ExampleTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/cli.md")]
    public void TheCommandsOfAPageRun(string page)
    {
        Directory.CreateDirectory(folder["examples/data"]);
        File.Copy(Call.Sample, folder["examples/data/noisy_g_iw.dat"]);
        MatchCollection commands = Command().Matches(File.ReadAllText(Places.Repository(page)));
        Assert.NotEmpty(commands);
        Assert.All(commands, command => Assert.Equal(0, Call.Of("gft", folder.Root, command.Groups[1].Value.Split(' ')).Status));
    }

    [GeneratedRegex("^(?:gft|dotnet run -c Release --project src/Cli --) (.*)$", RegexOptions.Multiline)]
    private static partial Regex Command();
}
