namespace Gf.Typed.Laws;

/// <summary>What trying one law found.</summary>
/// <param name="Law">Its name.</param>
/// <param name="Cases">The number of cases tried, up to the first that broke it.</param>
/// <param name="Seed">The seed that replays them.</param>
/// <param name="Tolerance">The deviation that was allowed.</param>
/// <param name="Deviation">The largest that occurred; if the law is broken, that of the smallest case.</param>
/// <param name="Counterexample">Null if the law holds.</param>
public sealed record Verdict(string Law, int Cases, int Seed, double Tolerance, double Deviation, Counterexample? Counterexample)
{
    /// <summary>Whether no case broke the law.</summary>
    public bool Passed => Counterexample is null;

    /// <summary>One line if the law holds; otherwise the smallest case, the violation and how to replay it.</summary>
    public override string ToString() =>
        Counterexample is not { } found
            ? Invariant($"ok      {Law}: {Cases} cases, deviation up to {Deviation:G2} ({Tolerance:G2} allowed)")
            : string.Join(
                "\n          ",
                $"BROKEN  {Law}",
                $"smallest case: {found.Smallest}",
                found.Thrown is null
                    ? Invariant(
                        $"violation: {Deviation:G3} ({Tolerance:G2} allowed){(string.IsNullOrEmpty(found.Detail) ? "" : "; ")}{found.Detail}"
                    )
                    : $"violation: it threw {found.Detail}",
                Invariant($"replay: Verify(cases: {Cases}, seed: {Seed})")
            );
}

/// <summary>A case that breaks a law.</summary>
/// <param name="Smallest">The case after shrinking; cast it to debug the method on it.</param>
/// <param name="Original">The case as it was generated.</param>
/// <param name="Shrinks">The steps in between.</param>
/// <param name="Detail">What was compared, and where.</param>
/// <param name="Thrown">The exception, if the method threw one.</param>
public sealed record Counterexample(object Smallest, object Original, int Shrinks, string Detail, Exception? Thrown);
