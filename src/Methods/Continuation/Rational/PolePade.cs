using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// The sum of complex poles that fits the data best by weighted least squares, with as many poles as they support. A continuum is a row of
/// poles below the real axis. Causality is tested, not imposed.
/// </summary>
public sealed record PolePade : ContinuationMethod
{
    /// <summary>The number of poles, from 1 to 60; by default it is found.</summary>
    public int? PoleCount
    {
        get;
        init => field = value is { } count ? Require.Between(count, 1, 60, nameof(PoleCount)) : null;
    }

    private protected override bool IsScalar => true;

    private protected override Fin<Approximation> Continue(Problem problem) =>
        Interpolant.Approximate(
            "pole-pade",
            problem,
            all =>
            {
                FrequencyData data = all.Thinned();
                int? count = PoleCount is { } given ? Math.Min(given, (data.Z.Length - 1) / 2) : null;
                return Interpolant.Through(
                    data,
                    RationalFit
                        .LeastSquares(
                            data.Z,
                            data.Values.Data,
                            data.Errors,
                            data.HasConstant ? 0 : -1,
                            count,
                            CausalityProbe.Ceiling(problem)
                        )
                        .Positions
                );
            },
            Seed
        );
}
