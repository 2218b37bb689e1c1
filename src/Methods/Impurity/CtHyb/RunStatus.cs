namespace Gf.Typed.Impurity;

/// <summary>Why a Monte Carlo run ended. Whatever the reason, its result holds all that was measured.</summary>
public enum RunStatus
{
    /// <summary>All cycles were made.</summary>
    Finished,

    /// <summary>The limit of time was reached.</summary>
    OutOfTime,

    /// <summary>It was cancelled.</summary>
    Cancelled,
}
