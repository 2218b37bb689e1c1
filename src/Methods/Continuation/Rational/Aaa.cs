using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>The poles of the AAA approximant that meets the noise, with residues by least squares. Causality is tested, not imposed.</summary>
public sealed record Aaa : ContinuationMethod
{
    private protected override bool IsScalar => true;

    private protected override Fin<Approximation> Continue(Problem problem) => Interpolant.Approximate("aaa", problem, Fit(problem), Seed);

    internal static Func<FrequencyData, Interpolant> Fit(Problem problem) =>
        all =>
        {
            FrequencyData data = all.Thinned();
            return Interpolant.Through(
                data,
                RationalFit.Aaa(data.Z, data.Values.Data, data.Errors, data.HasConstant ? 0 : -1, CausalityProbe.Ceiling(problem)).Positions
            );
        };
}
