using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>At least one particular solution for the same data, in the order of their seeds and indices. Pools are equal when they hold the same.</summary>
public sealed class SolutionPool : IEquatable<SolutionPool>
{
    internal SolutionPool(PoolOrigin origin, IEnumerable<ParticularSolution> solutions) =>
        (Origin, Solutions) = (origin, [.. solutions.Distinct().OrderBy(one => (one.Seed, one.Index, one.ChiSquared))]);

    /// <summary>The solutions.</summary>
    public ImmutableArray<ParticularSolution> Solutions { get; }

    /// <summary>The kernel that they were found with.</summary>
    public SomKernel Kernel => Origin.Kernel;

    /// <summary>The one of least chi^2.</summary>
    public ParticularSolution Best => Solutions.MinBy(one => one.ChiSquared)!;

    internal PoolOrigin Origin { get; }

    /// <summary>The solutions of both. One that is in both counts once.</summary>
    /// <exception cref="ArgumentException">The pools are of other data, error bars, kernels, or given supports or norms.</exception>
    public SolutionPool Merge(SolutionPool other) =>
        Origin.Difference(other.Origin) is { } difference
            ? throw new ArgumentException($"The pools cannot be merged: {difference}.", nameof(other))
            : new(Origin, Solutions.Concat(other.Solutions));

    /// <summary>Those that fit well. It is a failure if none does.</summary>
    /// <param name="relative">The most that chi may be, in units of the least; at least 1.</param>
    /// <param name="absolute">The most that chi may be.</param>
    public Fin<SolutionPool> Good(double relative = 2, double absolute = double.PositiveInfinity)
    {
        double most = Math.Min(
            Require.Between(relative, 1, double.MaxValue) * Best.Misfit,
            Require.Between(absolute, double.Epsilon, double.PositiveInfinity)
        );
        return Best.Misfit <= most
            ? new SolutionPool(Origin, Solutions.Where(one => one.Misfit <= most))
            : new Failure(
                Cause.NoSolution,
                Invariant($"none of the {Solutions.Length} solutions has a chi of at most {absolute:G3}; the least is {Best.Misfit:G3}.")
            );
    }

    /// <summary>The final solution with equal shares. Its chi is at most the mean of theirs.</summary>
    public Configuration Average() => Mixed([.. Solutions.Select(_ => 1.0 / Solutions.Length)]);

    /// <summary>The final solution with the shares that make it smooth, and near a default model. Its chi is at most the largest of theirs.</summary>
    public Configuration Consistent(ConsistentConstraints? constraints = null) =>
        Mixed((constraints ?? new()).Shares([.. Solutions.Select(one => one.Configuration)]));

    /// <summary>The histogram of chi^2 from its least value on.</summary>
    /// <param name="bins">At least 2.</param>
    /// <param name="max">The centre of the last bin; by default the largest value.</param>
    public Histogram Histogram(int bins = 100, double? max = null)
    {
        double min = Best.ChiSquared,
            top = max is { } given ? Require.Between(given, min, double.MaxValue, nameof(max)) : Solutions.Max(one => one.ChiSquared);
        double[] counts = new double[Require.Between(bins, 2, 1_000_000)];
        foreach (ParticularSolution one in Solutions.Where(one => one.ChiSquared <= top))
            counts[top > min ? (int)Math.Round((one.ChiSquared - min) / (top - min) * (bins - 1)) : 0]++;
        return new(min, top, [.. counts], (long)counts.Sum(), Solutions.Length - (long)counts.Sum());
    }

    /// <summary>The average, dispersion and correlation of the solutions' integrals over some windows.</summary>
    public SpectralStatistics Statistics(params IEnumerable<SpectralWindow> windows) =>
        windows.ToImmutableArray() is { IsEmpty: false } all
            ? new(all, [.. Solutions.Select(one => one.Configuration)])
            : throw new ArgumentException("There must be at least one window.", nameof(windows));

    /// <inheritdoc/>
    public bool Equals(SolutionPool? other) => other is not null && Origin == other.Origin && Solutions.SequenceEqual(other.Solutions);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as SolutionPool);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Origin, Solutions.Length);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Solutions.Length} solutions with the {Kernel} kernel, chi from {Best.Misfit:G3}");

    private Configuration Mixed(double[] shares) =>
        new(Solutions.Index().Where(one => shares[one.Index] > 0).SelectMany(one => shares[one.Index] * one.Item.Configuration));
}
