namespace Gf.Typed;

/// <summary>How well a function obeys a physical law, at the place where it does worst.</summary>
/// <param name="Name">The law: <c>causality</c>, <c>sum-rule</c>, <c>hermiticity</c> or <c>cut-off</c>.</param>
/// <param name="Deviation">The size of the violation, in the units of the data; never negative.</param>
/// <param name="Tolerance">The deviation that noise and rounding can explain there, or the one that was given.</param>
/// <param name="Detail">What was compared, and where.</param>
public sealed record Check(string Name, double Deviation, double Tolerance, string Detail)
{
    /// <summary>Whether the deviation is within the tolerance.</summary>
    public bool Passed => Deviation <= Tolerance;

    /// <summary>The verdict in one line.</summary>
    public override string ToString() =>
        Invariant($"{Name} {(Passed ? "holds" : "fails")}: deviation {Deviation:G3}, tolerance {Tolerance:G3} ({Detail})");

    /// <summary>The candidate that uses up most of its tolerance, or of the given one.</summary>
    internal static Check Worst(
        string name,
        double? tolerance,
        IEnumerable<(double Deviation, double Tolerance, FormattableString Detail)> candidates
    )
    {
        if (tolerance is { } given)
            Require.NonNegative(given, nameof(tolerance));
        (double deviation, double own, FormattableString detail) = candidates.MaxBy(c =>
            tolerance is null ? c.Deviation / (c.Tolerance + double.Epsilon) : c.Deviation
        );
        return new(name, Math.Max(0, deviation), tolerance ?? own, Invariant(detail));
    }
}
