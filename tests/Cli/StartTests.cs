using System.Diagnostics;

namespace Gf.Typed.Tests;

/// <summary>What the command does to start sooner changes no result.</summary>
public sealed class StartTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AListOfMethodsIsKeptAndADamagedOneReplaced()
    {
        Call expected = Check("off");
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
        Assert.Equal([expected, expected], [Check("cache"), Check("cache")]);

        // The runtime records nothing on one core.
        if (Environment.ProcessorCount == 1)
            return;
        string list = Assert.Single(Directory.GetFiles(folder["cache"]));
        byte[] whole = File.ReadAllBytes(list);
        foreach (byte[] damaged in new[] { [], whole[..(whole.Length / 2 + 1)], [.. whole.Reverse()] })
        {
            File.WriteAllBytes(list, damaged);
            Assert.Equal(expected, Check("cache"));
            Assert.Equal([list], Directory.GetFiles(folder["cache"]));
            Assert.InRange(new FileInfo(list).Length, 0.8 * whole.Length, 1.2 * whole.Length);
        }
    }

    [Fact]
    public void ACacheThatCannotBeWrittenIsNoError()
    {
        File.WriteAllText(folder["file"], "mine");
        Assert.Equal(Check("off"), Check("file/cache"));
        Assert.Equal("mine", File.ReadAllText(folder["file"]));
    }

    private Call Check(string cache)
    {
        using Process process = Call.Started(
            new("dotnet", [Call.Assembly("gft"), "check", Call.Sample])
            {
                WorkingDirectory = folder.Root,
                Environment = { ["GFT_CACHE"] = cache },
            }
        );
        Call call = Call.Of(process);
        Assert.Equal(0, call.Status);
        return call;
    }
}
