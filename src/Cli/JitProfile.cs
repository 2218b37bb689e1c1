using System.Runtime;

namespace Gf.Typed.Cli;

/// <summary>
/// Lets another core compile ahead what the last run of the same command needed. The runtime reads and writes its list in place, so a run takes
/// the list under a name of its own: none sees half a file, and one that harms a run is gone for the next. Without a folder to write to, a run is only slower.
/// </summary>
internal sealed class JitProfile(string shared, string own) : IDisposable
{
    /// <summary>Null if the cache is off or cannot be written, and under MPI, where no core is idle.</summary>
    public static JitProfile? Start(string command)
    {
        if (Ranks.Count > 1 || Folder() is not { } folder)
            return null;
        string shared = Path.Combine(folder, command + ".jit"),
            own = $"{shared}.{Path.GetRandomFileName()}";
        if (!Succeeds(() => Directory.CreateDirectory(folder)))
            return null;
        if (File.Exists(shared))
            Succeeds(() => File.Move(shared, own));
        ProfileOptimization.SetProfileRoot(Path.GetFullPath(folder));
        ProfileOptimization.StartProfile(Path.GetFileName(own));
        Succeeds(() => File.Delete(own));
        return new(shared, own);
    }

    public void Dispose()
    {
        ProfileOptimization.StartProfile(null);
        if (File.Exists(own) && !Succeeds(() => File.Move(own, shared, overwrite: true)))
            Succeeds(() => File.Delete(own));
    }

    private static string? Folder() =>
        Environment.GetEnvironmentVariable("GFT_CACHE") switch
        {
            "off" => null,
            { Length: > 0 } given => given,
            _ => UserCache() is { Length: > 0 } cache ? Path.Combine(cache, "gft") : null,
        };

    private static string? UserCache() =>
        OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
        : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is ['/', ..] cache ? cache
        : Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is { Length: > 0 } home
            ? Path.Combine(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache")
        : null;

    private static bool Succeeds(Action onFiles)
    {
        try
        {
            onFiles();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
