using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// Stochastic optimisation (Mishchenko et al., Phys. Rev. B 62, 6317): the mean of many sums of rectangles, each fitted to the data from a
/// random start. It needs no default model. <see cref="StochasticOptimisation"/> offers its steps one by one.
/// </summary>
public sealed record Som : ContinuationMethod
{
    /// <summary>What may be assumed of the spectrum. With the statistics of the data, that chooses the <see cref="SomKernel"/>.</summary>
    public SomKind Kind
    {
        get;
        init =>
            field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Kind), $"{value} is no kind of spectrum.");
    }

    /// <summary>How the particular solutions are sought, for each orbital.</summary>
    public SomSearch Search { get; init; } = new();

    /// <summary>The most that the chi of a good solution may be, in units of the least. By default it is 2, or what a search aims at if that is more.</summary>
    public double? GoodRelative
    {
        get;
        init => field = value is { } most ? Require.Between(most, 1, double.MaxValue, nameof(GoodRelative)) : null;
    }

    /// <summary>The most that the chi of a good solution may be; by default there is no such limit.</summary>
    public double? GoodAbsolute
    {
        get;
        init => field = value is { } most ? Require.Positive(most, nameof(GoodAbsolute)) : null;
    }

    /// <summary>How the good solutions are weighted; by default equally.</summary>
    public ConsistentConstraints? Constraints { get; init; }

    /// <summary>The <see cref="Evidence.Pools"/> of an earlier run. An orbital whose pool is among them goes on from that.</summary>
    public IReadOnlyList<SolutionPool> Earlier { get; init; } = [];

    internal override bool IsCold => Kind == SomKind.ZeroTemperature;

    private protected override bool SharesItself => true;

    private protected override bool IsScalar => true;

    private protected override Fin<Approximation> Continue(Problem problem)
    {
        var origin = PoolOrigin.Of(problem, SomKernel.Of(Kind, problem.Data.Kernel.Kernel.Statistic), Search);
        SolutionPool? earlier = Earlier.Where(pool => pool.Origin.Difference(origin) is null).MaxBy(pool => pool.Solutions.Length);
        return from objective in Objective.Of(problem, origin.Kernel, Search)
               let pool = StochasticOptimisation.Pool(origin, objective, Search, Seed, earlier)
               let aim = Math.Sqrt(objective.PerRow(objective.Best + objective.Allowance) / Math.Max(1e-200, pool.Best.ChiSquared))
               from good in pool.Good(GoodRelative ?? Math.Max(2, aim), GoodAbsolute ?? double.PositiveInfinity)
               select Result(problem, pool, good);
    }

    private Approximation Result(Problem problem, SolutionPool pool, SolutionPool good)
    {
        (Configuration final, double unit) = (Constraints is null ? good.Average() : good.Consistent(Constraints), pool.Kernel.Unit);
        (double[] nodes, double[] weights) = Binning.Poles(final.Steps, problem.Data.Kernel.Kernel.Smoothness);
        (Matrix constant, double misfit) = problem.Compare(_ => problem.Data.Kernel.PoleCoordinates(nodes).Scaled(1 / unit).Times(weights));
        var evidence = new Evidence("som", problem)
        {
            Misfit = misfit,
            Order = good.Solutions.Length,
            Pools = [pool],
            Reasons =
            [
                Invariant(
                    $"{good.Solutions.Length} of {pool.Solutions.Length} solutions are good, with misfits from {good.Best.Misfit:G3} to {good.Solutions.Max(one => one.Misfit):G3}."
                ),
            ],
        };
        if (misfit > problem.Survey.TolerableMisfit)
            evidence = evidence.With(
                misfit * problem.RelativeNoise < 1e-5 && problem.RelativeNoise < 1e-7
                    ? "rectangles fit about seven digits, and the data have more; another method gains from them"
                    : "the result misses the data by more than their noise; check the support, the norm and the kind, or allow more updates"
            );
        if (good.Solutions.Length < 20)
            evidence = evidence.With(
                $"only {good.Solutions.Length} of {pool.Solutions.Length} solutions are averaged, so the spectrum is rough and its band unsure"
            );
        return new(
            evidence,
            constant,
            Matrix.Diagonal(final.Weight / unit),
            (final.Steps[0].From, final.Steps[^1].To),
            z => SomBand.Transform(final, pool.Kernel, z),
            new SomBand(good, problem.Beta).Variances
        );
    }
}
