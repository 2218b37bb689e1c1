namespace Gf.Typed.Laws;

/// <summary>What trying a suite found.</summary>
public sealed class Report
{
    internal Report(ImmutableArray<Verdict> verdicts) => Verdicts = verdicts;

    /// <summary>One for each law, in order.</summary>
    public ImmutableArray<Verdict> Verdicts { get; }

    /// <summary>The verdicts of the laws that do not hold.</summary>
    public ImmutableArray<Verdict> Broken => [.. Verdicts.Where(verdict => !verdict.Passed)];

    /// <summary>Whether all laws hold.</summary>
    public bool Passed => Broken.IsEmpty;

    /// <summary>Every verdict, and a count.</summary>
    public override string ToString() =>
        $"{string.Join('\n', Verdicts)}\n{Verdicts.Length - Broken.Length} of {Verdicts.Length} laws hold.";
}

/// <summary>A law does not hold. The message is the report, so any test framework shows it.</summary>
public sealed class LawViolationException : Exception
{
    internal LawViolationException(Report report)
        : base(
            "\n" + report,
            report.Broken.Select(verdict => verdict.Counterexample?.Thrown).FirstOrDefault(thrown => thrown is not null)
        ) => Report = report;

    /// <summary>The verdicts.</summary>
    public Report Report { get; }
}
