namespace Gf.Typed;

/// <summary>The failure of an iteration that ran out of steps, diverged or was cancelled. It keeps what was reached.</summary>
/// <typeparam name="T">The state.</typeparam>
public sealed record Unconverged<T> : Failure
{
    internal Unconverged(string message, Iterated<T> last)
        : base(Cause.NoSolution, message) => Last = last;

    /// <summary>The last state, and all residuals.</summary>
    public Iterated<T> Last { get; }
}
