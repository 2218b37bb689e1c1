namespace Gf.Typed.Numerics;

/// <summary>Disjoint sets of the numbers below a count, each named by its least member.</summary>
internal sealed class Partition(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    public int this[int member]
    {
        get
        {
            while (parents[member] != member)
                member = parents[member] = parents[parents[member]];
            return member;
        }
    }

    /// <summary>The connected sets of a graph. It is asked about a pair, with the lesser first, only while the two are apart.</summary>
    public static Partition Where(int count, Func<int, int, bool> joined)
    {
        var partition = new Partition(count);
        for (int a = 0; a < count; a++)
            for (int b = a + 1; b < count; b++)
                if (partition[a] != partition[b] && joined(a, b))
                    partition.Join(a, b);
        return partition;
    }

    /// <summary>Whether the two were apart.</summary>
    public bool Join(int a, int b)
    {
        (a, b) = (this[a], this[b]);
        parents[Math.Max(a, b)] = Math.Min(a, b);
        return a != b;
    }

    /// <summary>In the order of their names.</summary>
    public int[][] Sets() => [.. Enumerable.Range(0, count).GroupBy(member => this[member]).Select(set => set.ToArray())];
}
