using System.Diagnostics;

namespace Gf.Typed.Tests;

/// <summary>Starts ranks on this machine, with the launcher of Open MPI or MPICH that GFT_MPIRUN names.</summary>
internal static class Launcher
{
    /// <summary>Any number of ranks, also as root, which talk through memory and loopback alone. A job that hangs is ended.</summary>
    private static readonly Dictionary<string, string> Settings = new()
    {
        ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
        ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
        ["OMPI_MCA_rmaps_base_oversubscribe"] = "1",
        ["PRTE_MCA_rmaps_default_mapping_policy"] = ":oversubscribe",
        ["OMPI_MCA_hwloc_base_binding_policy"] = "none",
        ["OMPI_MCA_pml"] = "ob1",
        ["OMPI_MCA_btl"] = "self,vader",
        ["OMPI_MCA_oob_tcp_if_include"] = "lo",
        ["HYDRA_IFACE"] = "lo",
        ["UCX_TLS"] = "self,sm",
        ["MPIEXEC_TIMEOUT"] = "600",
    };

    public static string? WhyNot => Program is null ? "GFT_MPIRUN does not name a launcher of MPI." : null;

    private static string? Program => Environment.GetEnvironmentVariable("GFT_MPIRUN") is { Length: > 0 } name ? name : null;

    public static Process Start(int ranks, string assembly, string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(Program!, ["-n", $"{ranks}", "dotnet", Call.Assembly(assembly), .. arguments])
        {
            WorkingDirectory = folder,
        };
        foreach ((string name, string value) in Settings)
            start.Environment[name] = value;
        return Call.Started(start);
    }

    public static Call Run(int ranks, string assembly, string folder, params string[] arguments)
    {
        using Process job = Start(ranks, assembly, folder, arguments);
        return Call.Of(job);
    }

    /// <summary>The process of a rank, from among the descendants of the launcher.</summary>
    public static Process RankOf(Process job, int rank)
    {
        using Process listing = Call.Started(new("ps", ["-A", "-o", "pid=,ppid="]));
        ILookup<int, int> children = Call.Of(listing)
            .Output.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(int.Parse)
            .Chunk(2)
            .ToLookup(row => row[1], row => row[0]);
        IEnumerable<int> Below(int id) => children[id].SelectMany(child => Below(child).Prepend(child));
        string[] marks = [$"OMPI_COMM_WORLD_RANK={rank}", $"PMI_RANK={rank}"];
        return Process.GetProcessById(
            Below(job.Id).First(id => File.ReadAllText($"/proc/{id}/environ").Split('\0').Intersect(marks).Any())
        );
    }
}

public sealed class MpiFactAttribute : FactAttribute
{
    public MpiFactAttribute() => Skip = Launcher.WhyNot;
}

public sealed class MpiTheoryAttribute : TheoryAttribute
{
    public MpiTheoryAttribute() => Skip = Launcher.WhyNot;
}
