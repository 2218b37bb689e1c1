using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// A matrix function that is causal by construction, and passes through as many points as Pick's criterion admits at their noise (Fei, Yeh, Zgid
/// and Gull, Phys. Rev. B 104, 165111). What the points leave open is chosen to make the spectrum smooth. It suits precise data.
/// </summary>
public record Caratheodory : ContinuationMethod
{
    /// <summary>The smoothing solves for no more real numbers than this, which leaves large matrices fewer terms.</summary>
    private const int MostUnknowns = 400;

    /// <summary>The number of Hardy functions in the smoothing; 25 by default. With 0 the result is that of the largest entropy ln det A.</summary>
    public int HardyTerms
    {
        get;
        init => field = Require.Between(value, 0, 200, nameof(HardyTerms));
    } = 25;

    /// <summary>The most conditions for each orbital; by default all that stand out of the noise.</summary>
    public int? Points
    {
        get;
        init => field = value is { } count ? Require.Between(count, 1, 1000, nameof(Points)) : null;
    }

    private protected override Fin<Approximation> Continue(Problem problem) =>
        Interpolant.Approximate(IsScalar ? "nevanlinna" : "caratheodory", problem, data => Through(data.Thinned(), problem.Survey), Seed);

    private Interpolant Through(FrequencyData data, Survey survey)
    {
        (int n, EnergyRange bulk) = (data.Size, survey.Bulk);
        double scale = Math.ScaleB(1, Math.ILogB(survey.Fit.Weights.Sum() / bulk.Width));
        var schur = new SchurSteps(data, scale, n * (Points ?? 100));

        // The data fix the weight about as well as z G at their first point past the spectrum.
        double reach = Math.Max(bulk.Max, -bulk.Min) + bulk.Width;
        int past = Math.Min(data.Z.Count(z => z.Imaginary < reach), data.Z.Length - 1);
        if (!data.HasConstant)
            schur.Decay(n, 1e11 * reach, 10 * data.Errors[past] * reach + 1e-6 * scale * bulk.Width);
        var family = new PickFamily(n, schur.Steps, scale, new((bulk.Min + bulk.Max) / 2, 0.25 * bulk.Width));
        Dense<Complex> series = HardySmoothing.Of(family, Math.Min(HardyTerms, MostUnknowns / (2 * n * n)), bulk);
        return new(z => family.Values(z, series), schur.Conditions) { IsCausal = true };
    }
}
