using System.Diagnostics;
using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>How a job starts, fails and ends.</summary>
public sealed class JobTests : IDisposable
{
    private const string Own = "Gf.Typed.Tests.Cli";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [MpiFact]
    public void AMessageOfMoreThanTwoGigabytesArrives() =>
        Assert.Equal($"{(1L << 31) + 8 * 12345} bytes are right", Launcher.Run(2, Own, folder.Root, "large").Output.Trim());

    [MpiFact]
    public void TheCommandOfTheManualRuns()
    {
        string[] words = File.ReadLines(Places.Repository("docs/clusters.md"))
            .Single(line => line.StartsWith("mpirun -n 2 gft ", StringComparison.Ordinal))
            .Split(' ');
        Call job = Launcher.Run(2, "gft", Places.Repository(""), words[4..]);
        Assert.Equal(0, job.Status);
        Assert.StartsWith("mpi: 2 ranks of ", job.Error.Trim().Split('\n')[^1], StringComparison.Ordinal);
    }

    /// <summary>With the launcher in place of srun, and a smaller model and budget.</summary>
    [MpiFact]
    public void TheCommandOfTheSlurmExampleRuns()
    {
        string line = File.ReadLines(Places.Repository("docs/clusters.md"))
            .Single(line => line.StartsWith("srun ", StringComparison.Ordinal));
        File.Copy(Places.Repository("examples/data/bethe.toml"), folder["srvo3.toml"]);
        string small = line.Split(" gft ")[1].Replace("--chains 256 --cycles 2e7", "--chains 4 --cycles 2e3", StringComparison.Ordinal);
        Assert.Equal(0, Launcher.Run(2, "gft", folder.Root, small.Split(' ')).Status);
        Assert.All(["loop.h5", "srvo3.h5"], file => Assert.True(File.Exists(folder[file]), file));
    }

    [MpiFact]
    public void SpareRanksJoinAPiece() => Assert.Equal("(2, 6) (1, 12)", Launcher.Run(3, Own, folder.Root, "nested").Output.Trim());

    [MpiTheory]
    [InlineData("fault-in-piece", "rank 1 on .*the disk is gone")]
    [InlineData("fault-outside", "rank 1 on .*the disk is gone")]
    [InlineData("fault-while-others-wait", "rank 1 on .*the disk is gone")]
    [InlineData("parted", "Rank 1 has finished, while rank 0 waits")]
    [InlineData("function", "cannot be sent to the other ranks, since it holds a function")]
    public void AFailureOnOneRankEndsTheJobWithItsMessage(string peculiarity, string message)
    {
        Call job = Launcher.Run(2, Own, folder.Root, peculiarity);
        Assert.Equal(1, job.Status);
        Assert.Matches(message, job.Error);
    }

    [MpiFact]
    public void WrongInputIsToldOnce()
    {
        Call job = Launcher.Run(3, "gft", folder.Root, "impurity", "none.toml");
        Assert.Equal(2, job.Status);
        Assert.StartsWith(
            "gft: none.toml",
            Assert.Single(job.Error.Split('\n'), line => line.Contains("none.toml", StringComparison.Ordinal))
        );
    }

    [MpiTheory]
    [InlineData(0)]
    [InlineData(1)]
    public void AJobEndsWhenOneRankIsKilledAndARestartFinishesIt(int victim)
    {
        string[] plain = ["dmft", Places.Repository("examples/data/bethe.toml"), "--cycles", "6000", "--iterations", "5", "--json"],
            kept = [.. plain, "--checkpoint", "c.h5"];
        int Saved() => CheckpointFile.Read(folder["c.h5"]).Match(saved => saved.Iterations, _ => 0);
        using (Process job = Launcher.Start(2, "gft", folder.Root, kept))
        {
            while (!job.HasExited && Saved() == 0)
                Thread.Sleep(10);
            using (Process rank = Launcher.RankOf(job, victim))
                rank.Kill();
            Assert.NotEqual(0, Call.Of(job).Status);
        }
        int before = Saved();
        Assert.InRange(before, 1, 4);

        Call restarted = Launcher.Run(3, "gft", folder.Root, kept);
        Assert.InRange(Saved(), before + 1, 5);
        Assert.Equal(Call.Gft(plain).Output, restarted.Output);
    }

    [MpiFact]
    public void ABudgetOfTimeEndsAllRanks()
    {
        JsonNode sampled = Launcher
            .Run(3, "gft", folder.Root, "impurity", Places.Repository("examples/data/anderson.toml"), "--seconds", "4", "--json")
            .Json;
        Assert.Equal(1, sampled["sign"].Real(), 1e-12);
        JsonNode continued = Launcher
            .Run(3, "gft", folder.Root, "continue", Call.Sample, "--method", "som", "--solutions", "100000", "--seconds", "4", "--json")
            .Json;
        Assert.InRange((int)continued["spectra"]![0]!["pools"]![0]!["solutions"]!, 1, 99_999);
    }

    [Theory]
    [InlineData(null, 1, "no MPI was found as no-such-library")]
    [InlineData("off", 0, "")]
    public void ALauncherWithoutItsLibraryIsAnErrorUnlessMpiIsSwitchedOff(string? setting, int status, string message)
    {
        var start = new ProcessStartInfo("dotnet", [Call.Assembly("gft"), "info", Call.Sample])
        {
            Environment =
            {
                ["SLURM_STEP_NUM_TASKS"] = "2",
                ["GFT_MPI_LIBRARY"] = "no-such-library",
                ["GFT_MPI"] = setting,
            },
        };
        using Process process = Call.Started(start);
        Call call = Call.Of(process);
        Assert.Equal(status, call.Status);
        Assert.Contains(message, call.Error, StringComparison.Ordinal);
    }
}
