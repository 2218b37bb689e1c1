using System.Runtime.CompilerServices;

namespace Gf.Typed.Continuation;

/// <summary>The search for one particular solution, from a random start. It is a function of its seed and its index.</summary>
internal sealed class Chain
{
    private const int MostGlobalUpdates = 2000,
        MostAtStart = 20;

    /// <summary>A search has stalled when so many global updates gain less than a tenth. On the way there it allows ever narrower rectangles, unless it nearly fits.</summary>
    private const int Patience = 400;

    private readonly Objective objective;
    private readonly SomSearch search;
    private readonly ElementaryUpdates elementary;
    private readonly ConsistentUpdate consistent;
    private readonly Draft best,
        draft;
    private readonly (int Seed, int Index) name;
    private SplitMix random;
    private int globalUpdates;

    public Chain(Objective objective, SomSearch search, int seed, int index)
    {
        (this.objective, this.search, name, random) = (objective, search, (seed, index), new(seed, index));
        (double min, double max) = (random.Between(objective.Min, objective.Core.Min), random.Between(objective.Core.Max, objective.Max));
        (elementary, consistent) = (new(objective, search, min, max), new(objective, search));
        (best, draft) = (new(objective, search.MaxRectangles), new(objective, search.MaxRectangles));

        int count = 1 + random.Below(Math.Min(search.MaxRectangles, (int)Math.Min(MostAtStart, 0.5 / search.MinWeight)));
        best.Clear();
        for (int k = 0; k < count; k++)
            best.Add(elementary.Any(ref random, 1.0 / count));
    }

    /// <summary>Returns false if it was cancelled.</summary>
    public bool Run()
    {
        (double mark, int marked) = (double.PositiveInfinity, 0);
        while (!search.Cancellation.IsCancellationRequested)
        {
            GlobalUpdate();
            double excess = best.Chi2 - objective.Best;
            if (excess < 0.9 * mark)
                (mark, marked) = (excess, globalUpdates);
            if (excess > 3 * objective.Allowance && (globalUpdates - marked) % (Patience / 10) == Patience / 10 - 1)
                elementary.Coarseness *= 0.6;
            if (
                search.GlobalUpdates is { } wanted
                    ? globalUpdates == wanted
                    : excess < objective.Allowance || globalUpdates == Math.Min(marked + Patience, MostGlobalUpdates)
            )
                return true;
        }
        return false;
    }

    /// <summary>Its chi^2 is summed anew, without the rounding of all the updates.</summary>
    public ParticularSolution Result()
    {
        draft.Clear();
        foreach (Bar bar in best.Bars.AsSpan(0, best.Count))
            draft.Add(bar);
        return new(draft.ToConfiguration(), objective.PerRow(draft.Chi2), globalUpdates, name.Seed, name.Index);
    }

    /// <summary>Elementary updates that at first may well go uphill, and then hardly. Their outcome is kept if it is better.</summary>
    [MethodImpl(Simd.Hot)]
    public void GlobalUpdate()
    {
        if (!(++globalUpdates % search.ConsistentEvery == 0 && consistent.Apply(best, draft, elementary.Coarseness / 10, ref random)))
            draft.CopyFrom(best);
        int loose = random.Below(search.ElementaryUpdates);
        (double first, double second) = (random.Between(1, 2), random.Between(2, 3));
        for (int t = 0; t < search.ElementaryUpdates; t++)
            elementary.Apply(draft, ref random, t < loose ? first : second);
        if (draft.Chi2 < best.Chi2)
            best.CopyFrom(draft);
    }
}
