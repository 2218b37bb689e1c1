using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>What is wrong inside a file, and where. It travels only up to the public method, which returns it as a <see cref="Failure"/>.</summary>
internal sealed class FileProblem(string message) : Exception(message)
{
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
