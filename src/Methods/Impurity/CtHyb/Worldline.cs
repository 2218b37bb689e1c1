using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// The vertices of a diagram by rising time, and a proposed change of them. A change covers an arc of the circle of time, outside of which the
/// sectors stay; most changes end at a vertex that annihilates the sector, before any arithmetic.
/// </summary>
internal sealed class Worldline(Diagrams diagrams)
{
    /// <summary>In place of its sector, marks a vertex of a change as one to take out.</summary>
    public const int Leaving = -1;

    private readonly int[] next = diagrams.Next;
    private readonly double[] lowest = diagrams.Lowest;
    private readonly int codes = 2 * diagrams.Flavours;
    private Vertex[] now = new Vertex[256],
        other = new Vertex[256],
        arc = new Vertex[256];
    private int arcCount,
        otherCount,
        otherOuter;

    public int Count { get; private set; }

    /// <summary>The sector at tau = 0.</summary>
    public int Outer { get; private set; }

    public Span<Vertex> Vertices => now.AsSpan(0, Count);

    /// <summary>The vertices that the change puts in place of <see cref="Replaced"/> ones from <see cref="First"/> on.</summary>
    public ReadOnlySpan<Vertex> Arc => arc.AsSpan(0, arcCount);

    public int First { get; private set; }

    public int Replaced { get; private set; }

    /// <summary>Whether the arc passes tau = 0.</summary>
    public bool Wraps { get; private set; }

    /// <summary>The change in the integral of the lowest energy of the sector.</summary>
    public double Excess { get; private set; }

    [MethodImpl(Simd.Inline)]
    public int SectorBefore(int index) => index == 0 ? Outer : now[index - 1].Sector;

    /// <summary>The number of vertices before a time.</summary>
    [MethodImpl(Simd.Inline)]
    public int Before(long time)
    {
        if (Count == 0)
            return 0;
        int low = 0;
        for (int length = Count; length > 1; length -= length >> 1)
            low += (int)((now[low + (length >> 1) - 1].Time - time) >> 63) & (length >> 1);
        return low + (now[low].Time < time ? 1 : 0);
    }

    /// <summary>Whether the sectors still close with these changes, which are in the order of time from the first on.</summary>
    [MethodImpl(Simd.Hot)]
    public bool Propose(int first, ReadOnlySpan<Vertex> changes)
    {
        (Vertex[] old, Vertex[] made, int n, long start) = (now, arc, Count, changes[0].Time);
        int sector = SectorBefore(first),
            was = sector,
            index = first == n ? 0 : first,
            taken = 0,
            count = 0;
        (long reached, double excess) = (0, 0);
        foreach (Vertex change in changes)
        {
            long target = Vertex.Wrapped(change.Time - start);
            for (bool done = false; !done;)
            {
                Vertex vertex = old[index];
                long offset = taken < n ? Vertex.Wrapped(vertex.Time - start) : long.MaxValue;
                done = offset >= target;
                bool leaves = done && change.Sector == Leaving;
                if (done && leaves != (offset == target))
                    return false;
                offset = Math.Min(offset, target);
                (excess, reached) = (excess + (lowest[sector] - lowest[was]) * (offset - reached), offset);
                if (leaves || !done)
                    (was, index, taken) = (vertex.Sector, index + 1 == n ? 0 : index + 1, taken + 1);
                if (leaves)
                    break;
                vertex = done ? change : vertex;
                if ((sector = next[sector * codes + vertex.Code]) < 0)
                    return false;
                made[count++] = new(vertex.Time, sector, vertex.Code, vertex.IsWorm);
            }
        }
        (First, Replaced, arcCount) = (first, taken, count);
        return sector == was && Closes(start, changes[^1].Time, excess);
    }

    /// <summary>The same for other flavours on some vertices in a row.</summary>
    [MethodImpl(Simd.Hot)]
    public bool Propose(int first, int count, int[] images)
    {
        (int sector, int was, long reached, double excess) = (SectorBefore(first), SectorBefore(first), now[first].Time, 0);
        for (int k = 0, index = first; k < count; k++, index = index + 1 == Count ? 0 : index + 1)
        {
            Vertex vertex = now[index];
            short code = (short)images[vertex.Code];
            (excess, reached, was) = (
                excess + (lowest[sector] - lowest[was]) * Vertex.Wrapped(vertex.Time - reached),
                vertex.Time,
                vertex.Sector
            );
            if ((sector = next[sector * codes + code]) < 0)
                return false;
            arc[k] = new(vertex.Time, sector, code, vertex.IsWorm);
        }
        (First, Replaced, arcCount) = (first, count, count);
        return sector == was && Closes(now[first].Time, reached, excess);
    }

    /// <summary>The whole diagram after a change that wraps.</summary>
    public ReadOnlySpan<Vertex> Proposed(out int outer)
    {
        outer = otherOuter;
        return other.AsSpan(0, otherCount);
    }

    [MethodImpl(Simd.Hot)]
    public void Accept()
    {
        if (Wraps)
            (now, other, Count, Outer) = (other, now, otherCount, otherOuter);
        else
        {
            now.AsSpan(First + Replaced, Count - First - Replaced).CopyTo(now.AsSpan(First + arcCount));
            Arc.CopyTo(now.AsSpan(First));
            Count += arcCount - Replaced;
        }
        Reserve(Count);
    }

    /// <summary>Takes over vertices whose sectors are set.</summary>
    public void Become(ReadOnlySpan<Vertex> vertices, int outer)
    {
        Reserve(vertices.Length);
        vertices.CopyTo(now);
        (Count, Outer) = (vertices.Length, outer);
    }

    /// <summary>Sets the sectors from that at tau = 0, and returns the integral of their lowest energy; infinity if they do not close.</summary>
    [MethodImpl(Simd.Hot)]
    public double Follow(Span<Vertex> vertices, int outer)
    {
        (int sector, long reached, double action) = (outer, 0, 0);
        foreach (ref Vertex vertex in vertices)
        {
            (action, reached) = (action + lowest[sector] * (vertex.Time - reached), vertex.Time);
            if ((sector = next[sector * codes + vertex.Code]) < 0)
                return double.PositiveInfinity;
            vertex = new(vertex.Time, sector, vertex.Code, vertex.IsWorm);
        }
        return sector == outer ? (action + lowest[sector] * (Vertex.Period - reached)) * diagrams.Tick : double.PositiveInfinity;
    }

    /// <summary>Completes a proposal. If it wraps, the diagram is the end of the arc, the vertices outside it, and then its start.</summary>
    [MethodImpl(Simd.Hot)]
    private bool Closes(long start, long end, double excess)
    {
        (Wraps, Excess) = (end < start, excess * diagrams.Tick);
        if (!Wraps)
            return true;
        (int late, int kept) = (0, Count - Replaced);
        while (late < arcCount && arc[late].Time >= start)
            late++;
        Arc[late..].CopyTo(other);
        now.AsSpan(First - kept, kept).CopyTo(other.AsSpan(arcCount - late));
        Arc[..late].CopyTo(other.AsSpan(arcCount - late + kept));
        (otherCount, otherOuter) = (kept + arcCount, late > 0 ? arc[late - 1].Sector : SectorBefore(First));
        return true;
    }

    [MethodImpl(Simd.Inline)]
    private void Reserve(int count)
    {
        if (count + 4 <= now.Length)
            return;
        Array.Resize(ref now, 2 * count + 4);
        (other, arc) = (new Vertex[now.Length], new Vertex[now.Length]);
    }
}
