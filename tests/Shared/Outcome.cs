using LanguageExt;
using LanguageExt.Common;

namespace Gf.Typed.Tests;

internal static class Outcome
{
    /// <summary>Asserts a failure of this cause, with all these words in its message.</summary>
    public static void Fails<T>(this Fin<T> result, Cause cause, params string[] words)
    {
        Assert.True(result.IsFail, $"Expected a failure, found {result}.");
        Failure failure = Assert.IsAssignableFrom<Failure>((Error)result);
        Assert.Equal(cause, failure.Cause);
        Assert.All(words, word => Assert.Contains(word, failure.Message, StringComparison.Ordinal));
    }
}
