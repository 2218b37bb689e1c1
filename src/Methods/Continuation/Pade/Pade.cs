using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// The average of Padé approximants of many orders, without the acausal ones and the outliers. It resolves far more than
/// MaxEnt in exact data, and is unreliable in noisy data.
/// </summary>
public sealed record Pade : ContinuationMethod
{
    /// <summary>The most frequencies that an approximant passes through, if there are that many; 200 by default.</summary>
    public int MaxOrder
    {
        get;
        init => field = Require.Between(value, 2, 10_000, nameof(MaxOrder));
    } = 200;

    /// <summary>The fewest; by default a quarter of the highest.</summary>
    public int? MinOrder
    {
        get;
        init => field = value is { } order ? Require.Between(order, 1, 10_000, nameof(MinOrder)) : null;
    }

    /// <summary>The distance from the real axis at which the approximants are judged; by default the least at which a third of them is causal.</summary>
    public double? Eta
    {
        get;
        init => field = value is { } eta ? Require.Positive(eta, nameof(Eta)) : null;
    }

    /// <summary>Whether to drop approximants that are acausal; true by default.</summary>
    public bool CausalOnly { get; init; } = true;

    /// <summary>The share of the remaining approximants that is kept when outliers are dropped; 0.75 by default, and 1 keeps all.</summary>
    public double KeptShare
    {
        get;
        init => field = Require.Positive(value, nameof(KeptShare));
    } = 0.75;

    private protected override bool IsScalar => true;

    private protected override Fin<Approximation> Continue(Problem problem) =>
        Interpolant.Approximate("pade", problem, Fit(problem), Seed, Eta);

    internal Func<FrequencyData, Interpolant> Fit(Problem problem)
    {
        Lazy<Complex[]>[] probes =
        [
            .. (Eta is { } eta ? [eta] : CausalityProbe.Heights(problem)).Select(height => new Lazy<Complex[]>(() =>
                CausalityProbe.Line(problem, height)
            )),
        ];

        // With noise every approximant has poles among the frequencies, and their sizes say nothing about it.
        (Complex[], Dense<Complex>)? contour = CausalOnly && problem.IsExact ? CausalityProbe.Contour(problem, Eta ?? 0) : null;
        return data => Average(data, probes, contour);
    }

    private Interpolant Average(FrequencyData data, Lazy<Complex[]>[] probes, (Complex[], Dense<Complex>)? contour)
    {
        // A constant that was split off is not exactly zero, and the fraction is better conditioned with a plain one.
        double lift = data.HasConstant ? data.Values[0, 0].Magnitude : 0;
        int highest = Math.Min(MaxOrder, data.Z.Length);
        PadeApproximants family = PadeApproximants.Through(
            data.Z,
            [.. data.Values.Data.Select(value => value + lift)],
            data.HasConstant ? Asymptotics.SelfEnergy : Asymptotics.Green,
            Math.Clamp(MinOrder ?? (highest + 3) / 4, data.IsTrial ? Math.Max(1, highest - 40) : 1, highest - 1),
            highest
        );
        if (data.IsTrial)
            probes = [.. probes.Select(all => new Lazy<Complex[]>(() => [.. all.Value.Where((_, i) => i % 8 == 0)]))];
        family = contour is { } line && !data.IsTrial ? family.Regular(line) : family;
        (PadeApproximants kept, Complex[] probe) = (family, probes[0].Value);
        for (int level = 0; CausalOnly && level < probes.Length && (level == 0 || 3 * kept.Orders.Length < family.Orders.Length); level++)
            kept = family.Causal(probe = probes[level].Value);
        family = kept.LowVariance(probe, KeptShare);
        return new(z => new([.. family.Average(z).Mean.Select(value => value - lift)], z.Length, 1), family.Orders.Length);
    }
}
