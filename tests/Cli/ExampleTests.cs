using System.Text.RegularExpressions;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

public sealed partial class ExampleTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheCSharpExampleMakesTheSample()
    {
        Assert.Equal(0, Call.Of("Gf.Typed.Examples.CSharp", folder.Root).Status);
        Near.Equal(
            GfFile.Read<Matsubara<Fermion>>(Call.Sample).ThrowIfFail(),
            GfFile.Read<Matsubara<Fermion>>(folder["noisy_g_iw.dat"]).ThrowIfFail(),
            1e-8
        );
        Assert.True(File.Exists(folder["spectrum.svg"]));
    }

    [Fact]
    public void TheLatticeExampleStaysHalfFilledAndDraws()
    {
        Assert.StartsWith("occupation 0.500000", Call.Of("Gf.Typed.Examples.Lattice", folder.Root).Output, StringComparison.Ordinal);
        Assert.Contains(">Γ<", File.ReadAllText(folder["bands.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void TheFSharpExampleSolvesTheAtomAndTheManualQuotesIt()
    {
        Assert.Equal(
            "occupation 0.500000\nG(beta/2) -0.006738\nmu 1.000000\nchain: occupation 0.500000, G(i pi/10) -0.493943i\nchecks hold: true\npeaks at +-1.00\n",
            Call.Of("Gf.Typed.Examples.FSharp", folder.Root).Output.ReplaceLineEndings("\n")
        );
        string quoted = File.ReadAllText(Places.Repository("docs/fsharp.md")).Split("```fsharp\n")[1].Split("```")[0];
        Assert.Contains(quoted, File.ReadAllText(Places.Repository("examples/FSharp/Program.fs")), StringComparison.Ordinal);
    }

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
