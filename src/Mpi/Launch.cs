using System.Globalization;

namespace Gf.Typed.Mpi;

/// <summary>What the variables of a launcher say about this process.</summary>
/// <param name="Size">The processes that it started, if it tells.</param>
/// <param name="Libraries">The names to try for MPI, that of the launcher's own first.</param>
internal sealed record Launch(int? Size, ImmutableArray<string> Libraries)
{
    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"],
        Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib", "libmpich.so"],
        Either = ["libmpi.so", "libmpi.dylib"];

    /// <summary>Null for a process by itself. A batch script of Slurm has the size of its job, but only a step has SLURM_STEP_NUM_TASKS.</summary>
    public static Launch? Of(Func<string, string?> variable)
    {
        int? Number(params string[] names) =>
            names
                .Select(name => int.TryParse(variable(name), CultureInfo.InvariantCulture, out int n) ? n : (int?)null)
                .FirstOrDefault(n => n is not null);
        int? size = Number("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS");
        if (variable("GFT_MPI")?.ToUpperInvariant() is "OFF" or "0" || size < 2 || (size ?? Number("PMI_RANK", "PMIX_RANK")) is null)
            return null;
        return new(
            size,
            variable("GFT_MPI_LIBRARY") is { Length: > 0 } named ? [named]
                : Number("OMPI_COMM_WORLD_SIZE") is not null ? [.. OpenMpi, .. Either]
                : Number("PMI_RANK") is not null ? [.. Mpich, .. Either, .. OpenMpi]
                : [.. OpenMpi, .. Either, .. Mpich]
        );
    }
}
