using System.Text.Json.Nodes;
using Gf.Typed.IO;

namespace Gf.Typed.Benchmarks;

/// <summary>A function of 200 MB from an archive in the page cache, as peers/time_h5py.py.</summary>
internal static class FileWorkloads
{
    /// <summary>Names the archive of the peer, which also has the function deflated. Without it a plain one is written here.</summary>
    private const string Variable = "GFT_LARGE_ARCHIVE";

    private const int Count = 250_000;

    public static JsonObject Read(string path)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gft");
        try
        {
            string? file = Environment.GetEnvironmentVariable(Variable);
            if (file is null && path != "plain")
                return new() { ["skipped"] = $"{Variable} names no archive" };
            if (file is null)
                GfFile
                    .Write(
                        file = Path.Combine(folder.FullName, "large.h5"),
                        new Matsubara<Fermion>(10, Count).Resolvent(Matrix.Zero(5, 5)),
                        path
                    )
                    .ThrowIfFail();

            Gf<Matsubara<Fermion>> Once() => GfFile.Read<Matsubara<Fermion>>(file, path).ThrowIfFail();
            (double seconds, Gf<Matsubara<Fermion>> g) = Measurement.Best(Once);
            long before = GC.GetTotalAllocatedBytes(precise: true);
            Once();
            JsonObject report = Measurement.Report(
                seconds,
                ("error", Enumerable.Range(0, g.Mesh.Size).Max(i => (g[i, 4, 4] * g.Mesh.Z(i) - 1).Magnitude), 1e-14),
                ("allocatedOverSize", (GC.GetTotalAllocatedBytes(precise: true) - before) / (16.0 * g.Values.Length), 1.5)
            );
            report["bytes"] = 16.0 * g.Values.Length;
            return report;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
