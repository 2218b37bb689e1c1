namespace Gf.Typed.Impurity;

/// <summary>The forms of G2_abcd(t1, t2, t3, t4) = &lt;T c+_a(t1) c_b(t2) c+_c(t3) c_d(t4)&gt;, disconnected parts included. They combine with <c>|</c>.</summary>
[Flags]
public enum TwoParticleForms
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>At three times with t4 = 0, as means over bins.</summary>
    Times = 1,

    /// <summary>(1 / beta) times the integral of exp(i[-v1 t1 + v2 t2 - v3 t3 + (v1 - v2 + v3) t4]) G2.</summary>
    Frequencies = 2,

    /// <summary>At (W, v, v'), with the four frequencies v, v + W, v' + W and v'.</summary>
    ParticleHole = 4,

    /// <summary>At (W, v, v'), with the four frequencies v, W - v', W - v and v'.</summary>
    ParticleParticle = 8,

    /// <summary>The particle-hole form with Legendre coefficients in place of v and v'.</summary>
    ParticleHoleLegendre = 16,

    /// <summary>The particle-particle form with Legendre coefficients in place of v and v'.</summary>
    ParticleParticleLegendre = 32,
}

/// <summary>Which of the four operators of the two-particle function belong to the first block of a pair, A, and which to the second.</summary>
public enum BlockOrder
{
    /// <summary>c+_A c_A c+_B c_B.</summary>
    AABB,

    /// <summary>c+_A c_B c+_B c_A.</summary>
    ABBA,
}

/// <summary>What to measure of the two-particle function, in the conventions of TRIQS.</summary>
/// <param name="Forms">The forms.</param>
public sealed record TwoParticleOptions(TwoParticleForms Forms)
{
    private const double MostNumbers = 2e7;

    /// <summary>The number of bosonic frequencies from 0 on.</summary>
    public int Bosonic
    {
        get;
        init => field = Require.Between(value, 1, 1000, nameof(Bosonic));
    } = 30;

    /// <summary>The number of positive fermionic frequencies.</summary>
    public int Fermionic
    {
        get;
        init => field = Require.Between(value, 1, 500, nameof(Fermionic));
    } = 30;

    /// <summary>The number of Legendre coefficients.</summary>
    public int LegendreCount
    {
        get;
        init => field = Require.Between(value, 1, 500, nameof(LegendreCount));
    } = 20;

    /// <summary>The number of times on each axis.</summary>
    public int Times
    {
        get;
        init => field = Require.Between(value, 2, 500, nameof(Times));
    } = 10;

    /// <summary>Whether frequencies come from a non-uniform FFT, good to ten digits, instead of matrix products. That pays only with hundreds of lines.</summary>
    public bool NonUniformFft { get; init; }

    /// <summary>The meaning of a pair of blocks.</summary>
    public BlockOrder Order { get; init; }

    /// <summary>The blocks that come first in a pair; by default all.</summary>
    public ImmutableArray<string> First { get; init; } = [];

    /// <summary>The blocks that come second; by default all.</summary>
    public ImmutableArray<string> Second { get; init; } = [];

    internal IEnumerable<TwoParticleForms> Each => Enum.GetValues<TwoParticleForms>().Where(form => (Forms & form) != 0);

    internal (int First, int Second)[] Pairs(ImpurityProblem problem) =>
        [
            .. from a in Named(First, problem)
            from b in Named(Second, problem)
            select (problem.Levels.Names.IndexOf(a), problem.Levels.Names.IndexOf(b)),
        ];

    internal static ImmutableArray<string> Named(ImmutableArray<string> names, ImpurityProblem problem) =>
        names.IsEmpty ? problem.Levels.Names : [.. names.Distinct()];

    /// <summary>The block of each operator.</summary>
    internal int[] BlocksOf(int first, int second) =>
        Order == BlockOrder.AABB ? [first, first, second, second] : [first, second, second, first];

    /// <summary>The points on the first axis, and on each of the other two.</summary>
    internal (int Outer, int Inner) Points(TwoParticleForms form) =>
        form switch
        {
            TwoParticleForms.Times => (Times, Times),
            TwoParticleForms.Frequencies => (2 * Fermionic, 2 * Fermionic),
            TwoParticleForms.ParticleHole or TwoParticleForms.ParticleParticle => (2 * Bosonic - 1, 2 * Fermionic),
            _ => (2 * Bosonic - 1, LegendreCount),
        };

    internal double Numbers(ImpurityProblem problem, TwoParticleForms form, int first, int second) =>
        Points(form).Outer * Math.Pow(Points(form).Inner * problem.Levels.Values[first].Rows * problem.Levels.Values[second].Rows, 2);

    internal double[] Signature(ImpurityProblem problem) =>
        [
            (int)Forms,
            (int)Order,
            .. Each.SelectMany(form => new double[] { Points(form).Outer, Points(form).Inner }),
            .. Pairs(problem).SelectMany(pair => new double[] { pair.First, pair.Second }),
        ];

    internal Failure? Unsuited(ImpurityProblem problem) =>
        !Each.Any() ? new(Cause.UnsuitableData, "No form of the two-particle function is named.")
        : First.Concat(Second).Except(problem.Levels.Names).ToArray() is [var foreign, ..]
            ? new(
                Cause.UnsuitableData,
                $"The two-particle function is asked for the block '{foreign}', and the blocks are {string.Join(", ", problem.Levels.Names)}."
            )
        : Each.Sum(form => Pairs(problem).Sum(pair => Numbers(problem, form, pair.First, pair.Second))) is var numbers and > MostNumbers
            ? new(
                Cause.UnsuitableData,
                Invariant(
                    $"The two-particle function would have {numbers:G3} elements, and may have {MostNumbers:G3}. Ask for fewer points, forms or blocks."
                )
            )
        : null;
}
