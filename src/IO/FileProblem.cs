using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>What is wrong inside a file, and where. It travels only up to the public method, which returns it as a <see cref="Failure"/>.</summary>
internal class FileProblem(string message) : Exception(message)
{
    /// <summary>Of many ranks only the first writes, and all learn how that went.</summary>
    public static Fin<T> Writing<T>(string file, Func<T> write) => Ranks.Once(() => Catch(file, Cause.Unwritable, write));

    /// <summary>Reads parts of a file, each on one rank. All ranks meet the first problem.</summary>
    public static IEnumerable<T> Shared<T>(int parts, Func<int, T> read)
    {
        (T? Value, string? Problem) Tried(int part)
        {
            try
            {
                return (read(part), null);
            }
            catch (FileProblem problem)
            {
                return (default, problem.Message);
            }
        }
        return Ranks
            .Dealt<(T? Value, string? Problem)>(parts, own => Array.ConvertAll(own, Tried))
            .Select(part => part.Problem is null ? part.Value! : throw new FileProblem(part.Problem));
    }

    public static Fin<T> Catch<T>(string file, Cause cause, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception problem) when (problem is FileProblem or IOException or UnauthorizedAccessException)
        {
            return new Failure(cause, $"{file}: {problem.Message}");
        }
    }
}
