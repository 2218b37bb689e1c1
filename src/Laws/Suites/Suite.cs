namespace Gf.Typed.Laws;

/// <summary>An immutable list of laws, at least one.</summary>
public sealed partial class Suite
{
    internal const int DefaultCases = 40,
        DefaultSeed = 1;

    private Suite(ImmutableArray<Law> laws) =>
        Laws = laws.IsEmpty ? throw new ArgumentException("A suite without a law could not fail.", nameof(laws)) : laws;

    /// <summary>The laws, in order.</summary>
    public ImmutableArray<Law> Laws { get; }

    /// <summary>The suite of these laws.</summary>
    public static Suite Of(params IEnumerable<Law> laws) => new([.. laws]);

    /// <summary>The suite with further laws.</summary>
    public Suite With(params IEnumerable<Law> laws) => new([.. Laws, .. laws]);

    /// <summary>The suite without the laws of these names, for a method that does not claim them.</summary>
    /// <exception cref="ArgumentException">There is no such law; the message lists the names.</exception>
    public Suite Without(params string[] names) => new(Laws.RemoveRange(names.SelectMany(Named)));

    /// <summary>The suite with another tolerance for the laws of these names; without a name, for all.</summary>
    /// <exception cref="ArgumentException">There is no such law; the message lists the names.</exception>
    public Suite WithTolerance(double tolerance, params string[] names)
    {
        Law[] chosen = names.Length == 0 ? [.. Laws] : [.. names.SelectMany(Named)];
        return new([.. Laws.Select(law => chosen.Contains(law) ? law with { Tolerance = tolerance } : law)]);
    }

    /// <summary>Tries every law on this many cases. The method is called from one thread.</summary>
    public Report Verify(int cases = DefaultCases, int seed = DefaultSeed) => new([.. Laws.Select(law => law.Verify(cases, seed))]);

    /// <summary>The one line for a test framework.</summary>
    /// <exception cref="LawViolationException">A law does not hold.</exception>
    public void Assert(int cases = DefaultCases, int seed = DefaultSeed)
    {
        if (Verify(cases, seed) is { Passed: false } report)
            throw new LawViolationException(report);
    }

    /// <summary>The names of the laws.</summary>
    public override string ToString() => string.Join(", ", Laws);

    private Law[] Named(string name) =>
        Laws.Where(law => law.Name == name).ToArray() is [_, ..] found
            ? found
            : throw new ArgumentException($"There is no law '{name}'. The laws are {this}.", nameof(name));
}
