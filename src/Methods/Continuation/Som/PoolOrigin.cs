namespace Gf.Typed.Continuation;

/// <summary>What must be alike for two solutions to answer the same question.</summary>
/// <param name="Kernel">The kernel.</param>
/// <param name="Data">A hash of the values and of beta.</param>
/// <param name="Noise">The typical error bar.</param>
/// <param name="Support">The support, if it was given.</param>
/// <param name="Norm">The norm, if it was given.</param>
internal sealed record PoolOrigin(SomKernel Kernel, long Data, double Noise, (double Min, double Max)? Support, double? Norm)
{
    public static PoolOrigin Of(Problem problem, SomKernel kernel, SomSearch search) =>
        new(
            kernel,
            (long)
                problem
                    .Data.Rows.Append(problem.Beta)
                    .Aggregate(1UL, (hash, x) => SplitMix.Mixed(hash ^ BitConverter.DoubleToUInt64Bits(x + 0.0))),
            problem.Noise,
            search.Support,
            search.Norm
        );

    /// <summary>An estimated noise differs a little between processors.</summary>
    public string? Difference(PoolOrigin other) =>
        Kernel != other.Kernel ? $"one has the {Kernel} kernel, and the other the {other.Kernel} one"
        : Data != other.Data ? "they are of different data"
        : Math.Abs(Noise / other.Noise - 1) > 0.01 ? Invariant($"one has error bars of {Noise:G3}, and the other of {other.Noise:G3}")
        : Support != other.Support || Norm != other.Norm ? "they were given different supports or norms"
        : null;
}
