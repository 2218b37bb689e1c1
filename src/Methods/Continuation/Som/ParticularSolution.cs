namespace Gf.Typed.Continuation;

/// <summary>The outcome of one search from a random start.</summary>
public sealed record ParticularSolution
{
    internal ParticularSolution(Configuration configuration, double chiSquared, int globalUpdates, int seed, int index) =>
        (Configuration, ChiSquared, GlobalUpdates, Seed, Index) = (
            configuration,
            Require.NonNegative(chiSquared),
            globalUpdates,
            seed,
            index
        );

    /// <summary>The spectrum, on the whole axis.</summary>
    public Configuration Configuration { get; }

    /// <summary>The mean of (residual / error bar)^2 over the real numbers of the data.</summary>
    public double ChiSquared { get; }

    /// <summary>Its root, chi, as in <see cref="Evidence.Misfit"/>.</summary>
    public double Misfit => Math.Sqrt(ChiSquared);

    /// <summary>The global updates that it took.</summary>
    public int GlobalUpdates { get; }

    /// <summary>The seed of its run.</summary>
    public int Seed { get; }

    /// <summary>Its number in that run. With the seed it fixes the random numbers.</summary>
    public int Index { get; }
}
