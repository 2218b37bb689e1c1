namespace Gf.Typed.Impurity;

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

    /// <summary>Whether the two were apart.</summary>
    public bool Join(int a, int b)
    {
        (a, b) = (this[a], this[b]);
        parents[Math.Max(a, b)] = Math.Min(a, b);
        return a != b;
    }

    /// <summary>In the order of their names.</summary>
    public int[][] Sets() => [.. Enumerable.Range(0, count).GroupBy(member => this[member]).Select(set => set.ToArray())];

    /// <summary>Joins sets of Fock states until every creator and annihilator takes each set into a single one.</summary>
    public void CloseUnderLadders(int flavours)
    {
        int[] images = new int[count];
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int ladder = 0; ladder < 2 * flavours; ladder++)
            {
                Array.Fill(images, -1);
                for (int state = 0, bit = 1 << (ladder / 2); state < count; state++)
                {
                    if ((state & bit) != 0 == (ladder % 2 == 1))
                        continue;
                    ref int image = ref images[this[state]];
                    changed |= image >= 0 && Join(image, state ^ bit);
                    image = state ^ bit;
                }
            }
        }
    }
}
