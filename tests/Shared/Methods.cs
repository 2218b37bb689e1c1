using Gf.Typed.Continuation;

namespace Gf.Typed.Tests;

/// <summary>Every method of continuation.</summary>
internal static class Methods
{
    public static readonly ImmutableArray<ContinuationMethod> All =
    [
        new Auto(),
        new MaxEnt(),
        new MaxEnt { Rule = AlphaRule.Bryan },
        new Pes(),
        new Caratheodory(),
        new Nevanlinna(),
        new Pade(),
        new PolePade(),
        new Aaa(),
        new MinimalPole(),
    ];

    public static TheoryData<string> Names => [.. All.Select(method => method.GetType().Name).Distinct()];

    public static ContinuationMethod Named(string name) => All.First(method => method.GetType().Name == name);
}
