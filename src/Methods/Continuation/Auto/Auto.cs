using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// The methods that suit the noise, chosen and combined on what the data show. Exact data get real poles if those fit all digits, and else
/// rational functions that prove causal. Noisy data get MaxEnt, and real poles as far as that finds the spectrum discrete. The spectrum is
/// never negative, and <see cref="Evidence.Reasons"/> says what was decided.
/// </summary>
public sealed record Auto : ContinuationMethod
{
    private protected override Fin<Approximation> Continue(Problem problem)
    {
        List<string> reasons = [];
        Approximation? exact = problem is { IsExact: true, CanBeInterpolated: true } ? ExactChoice.Of(problem, Seed, reasons) : null;
        Fin<Approximation> result = exact is not null ? exact : NoisyChoice.Of(problem, Seed, reasons);
        return result.Map(chosen => chosen with { Evidence = chosen.Evidence with { Reasons = [.. reasons] } });
    }
}
