namespace Gf.Typed.Continuation;

/// <summary>How particular solutions are sought. Norms are those of the <see cref="SomKernel"/>.</summary>
public sealed record SomSearch
{
    /// <summary>The number of particular solutions; 400 by default. The roughness of their mean falls as its root.</summary>
    public int Solutions
    {
        get;
        init => field = Require.Between(value, 1, 1_000_000, nameof(Solutions));
    } = 400;

    /// <summary>The global updates for each solution. By default each goes on until it fits as well as the true spectrum would, or stalls.</summary>
    public int? GlobalUpdates
    {
        get;
        init => field = value is { } count ? Require.Between(count, 1, int.MaxValue, nameof(GlobalUpdates)) : null;
    }

    /// <summary>The elementary updates in a global one; 50 by default.</summary>
    public int ElementaryUpdates
    {
        get;
        init => field = Require.Between(value, 1, int.MaxValue, nameof(ElementaryUpdates));
    } = 50;

    /// <summary>The global updates from one consistent-constraints update to the next; null for none.</summary>
    public int? ConsistentEvery
    {
        get;
        init => field = value is { } count ? Require.Between(count, 1, int.MaxValue, nameof(ConsistentEvery)) : null;
    } = 100;

    /// <summary>The energies outside which the spectrum is zero. By default they are found from the data.</summary>
    public (double Min, double Max)? Support
    {
        get;
        init => field = EnergyRange.Checked(value);
    }

    /// <summary>The integral of the spectrum, which every solution has exactly. By default it is that of the best non-negative fit.</summary>
    public double? Norm
    {
        get;
        init => field = value is { } norm ? Require.Positive(norm, nameof(Norm)) : null;
    }

    /// <summary>The most rectangles of a solution, without the mirror images of a symmetric one; 60 by default.</summary>
    public int MaxRectangles
    {
        get;
        init => field = Require.Between(value, 4, 10_000, nameof(MaxRectangles));
    } = 60;

    /// <summary>What <see cref="Coarseness"/> can fall to; 1e-4 by default.</summary>
    public double MinWidth
    {
        get;
        init => field = Require.Between(value, 1e-6, 0.1, nameof(MinWidth));
    } = 1e-4;

    /// <summary>
    /// At first no update makes a rectangle at w narrower than this share of |w| + pi / beta; 0.3 by default. It falls whenever the fit stalls, so
    /// that peaks are only as sharp as the data demand. With 0, as in the original method, the mean is several times as rough.
    /// </summary>
    public double Coarseness
    {
        get;
        init => field = Require.Between(value, 0.0, 1, nameof(Coarseness));
    } = 0.3;

    /// <summary>The least weight of a rectangle, as a share of the norm; 1e-5 by default.</summary>
    public double MinWeight
    {
        get;
        init => field = Require.Between(value, 1e-12, 0.1, nameof(MinWeight));
    } = 1e-5;

    /// <summary>Told of each solution as it is found, from any thread of the rank that finds it.</summary>
    public IProgress<ParticularSolution>? Progress { get; init; }

    /// <summary>Ends the search with the solutions that are finished. There is at least one, which may have been cut short.</summary>
    public CancellationToken Cancellation { get; init; }
}
