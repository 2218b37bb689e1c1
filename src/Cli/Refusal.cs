using System.Text.RegularExpressions;
using LanguageExt;
using LanguageExt.Common;

namespace Gf.Typed.Cli;

/// <summary>Ends a command with a message and an exit status.</summary>
internal sealed partial class Refusal(string message, int status = Refusal.WrongInput) : Exception(message)
{
    public const int Failed = 1,
        WrongInput = 2;

    public int Status => status;

    /// <summary>The message without the name of a parameter, which means nothing on a command line.</summary>
    public static string Reason(Exception failure) =>
        failure is ArgumentException ? Parameter().Replace(failure.Message, "") : failure.Message;

    /// <summary>The value, or the end of the command.</summary>
    public static T Unless<T>(Fin<T> result, string? place = null) =>
        result.IsSucc
            ? (T)result
            : throw new Refusal(
                (place is null ? "" : $"{place}: ") + ((Error)result).Message,
                (Error)result is Failure { Cause: Cause.NoSolution } ? Failed : WrongInput
            );

    [GeneratedRegex(@" \(Parameter '[^']*'\)")]
    private static partial Regex Parameter();
}
