using System.Reflection;

namespace Gf.Typed.Mpi;

/// <summary>Where and how a rank runs.</summary>
/// <param name="Host">The machine.</param>
/// <param name="Allowed">The processors that it may use, if the system tells.</param>
/// <param name="Cores">Their number.</param>
/// <param name="Lanes">The doubles in a SIMD register, on which the last bits of results depend.</param>
/// <param name="Build">Tells builds of the program and of this library apart.</param>
/// <param name="Arguments">Those of its command line.</param>
internal sealed record Seat(string Host, string Allowed, int Cores, int Lanes, string Build, string Arguments)
{
    private const string Status = "/proc/self/status";

    public static Seat Own =>
        new(
            Environment.MachineName,
            File.Exists(Status)
                ? string.Concat(File.ReadLines(Status).Where(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal)))
                : "",
            Environment.ProcessorCount,
            Simd.Lanes,
            $"{Assembly.GetEntryAssembly()?.ManifestModule.ModuleVersionId} {typeof(Ranks).Module.ModuleVersionId} {Environment.Version}",
            string.Join(' ', Environment.GetCommandLineArgs().Skip(1))
        );

    /// <summary>Ranks that may use the same cores divide them.</summary>
    public int Threads(IReadOnlyList<Seat> all) => Math.Max(1, Cores / all.Count(other => (other.Host, other.Allowed) == (Host, Allowed)));

    /// <summary>Why these ranks would not stay in step.</summary>
    public static string? Mismatch(IReadOnlyList<Seat> all) =>
        all.Select((seat, rank) => seat.Unlike(all[0], rank)).FirstOrDefault(reason => reason is not null);

    private string? Unlike(Seat first, int rank) =>
        Arguments != first.Arguments
            ? $"Rank {rank} has the arguments '{Arguments}', and rank 0 '{first.Arguments}'. For separate jobs under one launcher, set GFT_MPI=off."
        : Build != first.Build ? $"Rank {rank} on {Host} runs another build of the program or of .NET than rank 0 on {first.Host}."
        : Lanes != first.Lanes
            ? $"Rank {rank} on {Host} computes with {64 * Lanes} bits at a time, and rank 0 on {first.Host} with {64 * first.Lanes}, so their numbers would differ. "
                + "Take nodes of one kind, or set DOTNET_EnableAVX512=0."
        : null;
}
