using LanguageExt;
using LanguageExt.Common;

namespace Gf.Typed;

/// <summary>The kinds of failure that a correct program can meet.</summary>
public enum Cause
{
    /// <summary>A file is missing, damaged, ambiguous, or holds something else than was asked for.</summary>
    Unreadable = 1,

    /// <summary>A file cannot be written, or writing it would lose data.</summary>
    Unwritable,

    /// <summary>The data do not meet what the method assumes, such as causality or decay.</summary>
    UnsuitableData,

    /// <summary>The method found no solution.</summary>
    NoSolution,
}

/// <summary>The error inside every failed <see cref="Fin{A}"/> of this library. Its message names the place and the cause.</summary>
public record Failure : Expected
{
    /// <summary>Creates the error.</summary>
    public Failure(Cause cause, string message)
        : base(message, (int)cause) { }

    /// <summary>The kind of failure.</summary>
    public Cause Cause => (Cause)Code;

    /// <summary>The message.</summary>
    public sealed override string ToString() => Message;

    /// <summary>All the values, or the first failure. Nothing after a failure is evaluated.</summary>
    internal static Fin<ImmutableArray<T>> FirstOf<T>(IEnumerable<Fin<T>> results)
    {
        ImmutableArray<T>.Builder values = ImmutableArray.CreateBuilder<T>();
        foreach (Fin<T> result in results)
        {
            if (result.IsFail)
                return (Error)result;
            values.Add((T)result);
        }
        return values.ToImmutable();
    }
}

internal static class Outcomes
{
    /// <summary>Puts the place in front of a failure's message.</summary>
    public static Fin<T> In<T>(this Fin<T> result, string place) =>
        result.IsFail && (Error)result is Failure failure ? new Failure(failure.Cause, $"{place}: {failure.Message}") : result;

    /// <summary>For a call that returns no failure, because its arguments should have ruled one out.</summary>
    public static T OrThrow<T>(this Fin<T> result) => result.IsSucc ? (T)result : throw new ArgumentException(((Error)result).Message);
}
