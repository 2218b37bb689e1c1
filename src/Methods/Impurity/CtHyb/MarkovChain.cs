using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>A random walk through the diagrams. It is mutable, and belongs to one thread at a time.</summary>
internal sealed partial class MarkovChain<T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The inverse is computed anew after so many updates, or four times its size.</summary>
    private const int MostWear = 200;

    private readonly Diagrams diagrams;
    private readonly Lines<T>[] lines,
        spareLines;
    private readonly int[] groupOf;
    private readonly double[] eta = [1, 0, 0];
    private SplitMix random;
    private Tuning tuning;
    private int worms;
    private bool isBroken;

    public MarkovChain(
        Diagrams diagrams,
        HybridizationTable<T> delta,
        Func<Worldline, LocalWeight> localWeight,
        SplitMix random,
        ChainState? start
    )
    {
        (this.diagrams, this.random, groupOf, Line) = (diagrams, random, diagrams.Groups.Of, new(diagrams));
        (Local, Snapshot) = (localWeight(Line), new(diagrams, Line, delta));
        Lines<T>[] ForEachGroup() => [.. diagrams.Groups.Members.Select(_ => new Lines<T>(delta))];
        (lines, spareLines, menu) = (ForEachGroup(), ForEachGroup(), Menu(diagrams));
        logWeights = new double[diagrams.Lowest.Length];
        Tuning = start?.Tuning ?? Tuning.First(diagrams);
        if (start is null || !Begin(start.Vertices))
            Begin([]);
    }

    public Worldline Line { get; }

    public LocalWeight Local { get; }

    public Snapshot<T> Snapshot { get; }

    /// <summary>For each kind of move, how often it was proposed and how often accepted.</summary>
    public double[] Counts { get; } = new double[2 * Enum.GetValues<Move>().Length];

    /// <summary>The number of times that an updated inverse was compared with a new one, and the sum of their relative differences.</summary>
    public double[] Drift { get; } = new double[2];

    /// <summary>Of the logarithms of the distances in accepted insertions, as parts of beta; null when nobody asks.</summary>
    public double? SumOfLogDistances { get; set; }

    public Tuning Tuning
    {
        get => tuning;
        set => (tuning, eta[1], eta[2]) = (value, value.OneWorm, value.TwoWorms);
    }

    /// <summary>Makes the local moves of a cycle, and takes the snapshot.</summary>
    [MethodImpl(Simd.Hot)]
    public void Walk()
    {
        for (int step = 0; step < tuning.CycleLength && !isBroken; step++)
        {
            (Move move, int pairs) = menu[random.Below(menu.Length)];
            bool accepted = move switch
            {
                Move.Shift => Shift(),
                Move.Exchange => Exchange(),
                Move.Insert or Move.InsertTwo or Move.InsertWorm => Insert(pairs, move == Move.InsertWorm),
                _ => Remove(pairs, move == Move.RemoveWorm),
            };
            Count(move, accepted);
        }
        for (int g = 0; g < lines.Length && !isBroken; g++)
            Refresh(g);
        if (isBroken)
            Begin([]);
        Snapshot.Take(lines, eta);
    }

    /// <summary>Ends a cycle with the moves that change the whole diagram.</summary>
    public void Jump()
    {
        ChooseWorms();
        ChangeGlobally();
    }

    public ChainState State(int seed, int index) => new(seed, index, tuning, [.. Line.Vertices]);

    [MethodImpl(Simd.Inline)]
    private void Count(Move move, bool accepted)
    {
        Counts[2 * (int)move]++;
        Counts[2 * (int)move + 1] += accepted ? 1 : 0;
    }

    /// <summary>A singular matrix can only have been reached through rounding. It counts as a total loss of digits, and the chain starts again.</summary>
    private void Refresh(int group)
    {
        double drift = lines[group].Refresh();
        (Drift[0], Drift[1], isBroken) = (Drift[0] + 1, Drift[1] + Math.Min(drift, 1), isBroken || drift > 1);
    }

    [MethodImpl(Simd.Inline)]
    private void Updated(int group)
    {
        if (lines[group].Wear > Math.Max(MostWear, 4 * lines[group].Count))
            Refresh(group);
    }

    private void Reload(int group) => isBroken |= !lines[group].Load(Line.Vertices, groupOf, group);
}
