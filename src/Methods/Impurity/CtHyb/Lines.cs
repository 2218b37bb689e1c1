using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Impurity;

/// <summary>
/// The hybridisation lines of one group: the matrix D_ji = Delta(creator j - annihilator i), in no order, as its inverse. Only moduli are
/// followed through the moves; the phase is that of the latest <see cref="Rebuild"/>.
/// </summary>
internal sealed class Lines<T>(HybridizationTable<T> delta)
    where T : unmanaged, INumberBase<T>
{
    private readonly BorderedInverse<T> drifted = new();
    private long[] creatorTimes = new long[16],
        annihilatorTimes = new long[16];
    private int[] creators = new int[16],
        annihilators = new int[16];
    private double logarithm,
        modulus = 1;

    public BorderedInverse<T> Inverse { get; } = new();

    public int Count => Inverse.Size;

    public T Phase { get; private set; } = T.One;

    public double LogModulus => logarithm + Math.Log(modulus);

    /// <summary>The updates since the inverse was computed anew, in which one with a small pivot counts for many.</summary>
    public double Wear { get; private set; }

    [MethodImpl(Simd.Inline)]
    public ReadOnlySpan<long> Times(bool creates) => (creates ? creatorTimes : annihilatorTimes).AsSpan(0, Count);

    [MethodImpl(Simd.Inline)]
    public ReadOnlySpan<int> Flavours(bool creates) => (creates ? creators : annihilators).AsSpan(0, Count);

    [MethodImpl(Simd.Inline)]
    public int IndexOf(Vertex vertex) => Times(vertex.Creates).IndexOf(vertex.Time);

    /// <summary>Takes the vertices of a group that are no worms. False if the determinant is zero.</summary>
    [MethodImpl(Simd.Hot)]
    public bool Load(ReadOnlySpan<Vertex> vertices, int[] groupOf, int group)
    {
        (int rows, int columns) = (0, 0);
        foreach (Vertex vertex in vertices)
            if (!vertex.IsWorm && groupOf[vertex.Flavour] == group)
                Set(vertex.Creates ? rows++ : columns++, vertex);
        return rows == columns && Rebuild(rows);
    }

    public void CopyFrom(Lines<T> other)
    {
        for (int k = 0; k < other.Count; k++)
        {
            Set(k, new(other.creatorTimes[k], 0, Vertex.CodeOf(other.creators[k], true), false));
            Set(k, new(other.annihilatorTimes[k], 0, Vertex.CodeOf(other.annihilators[k], false), false));
        }
        Inverse.CopyFrom(other.Inverse);
        (Phase, logarithm, modulus) = (other.Phase, other.logarithm, other.modulus);
    }

    /// <summary>Computes the inverse anew, and returns how far the updated one was from it, relative to its size; infinity if it is singular.</summary>
    [MethodImpl(Simd.Hot)]
    public double Refresh()
    {
        drifted.CopyFrom(Inverse);
        if (!Rebuild(Count))
            return double.PositiveInfinity;
        (double difference, double size) = (0, double.Epsilon);
        for (int i = 0; i < Count; i++)
            for (int j = 0; j < Count; j++)
                (difference, size) = (difference + Scalar.RoughAbs(drifted[i, j] - Inverse[i, j]), size + Scalar.RoughAbs(Inverse[i, j]));
        return difference / size is var drift and < 1 ? drift : 1;
    }

    [MethodImpl(Simd.Hot)]
    public T RatioWith(Vertex creator, Vertex annihilator)
    {
        FillRow(creator);
        FillColumn(annihilator);
        return Corner(creator, annihilator) - Inverse.Contract();
    }

    [MethodImpl(Simd.Hot)]
    public T RatioWith(Vertex creator, Vertex annihilator, Vertex secondCreator, Vertex secondAnnihilator)
    {
        T first = RatioWith(creator, annihilator);
        FillColumn(secondAnnihilator);
        T upper = Corner(creator, secondAnnihilator) - Inverse.ContractAgain();
        FillRow(secondCreator);
        T second = Corner(secondCreator, secondAnnihilator) - Inverse.Contract();
        FillColumn(annihilator);
        return first * second - upper * (Corner(secondCreator, annihilator) - Inverse.ContractAgain());
    }

    [MethodImpl(Simd.Hot)]
    public void Add(Vertex creator, Vertex annihilator, T ratio)
    {
        Set(Count, creator);
        Set(Count, annihilator);
        Inverse.Border(ratio);
        Updated(ratio, delta.Size / Scalar.RoughAbs(ratio));
    }

    [MethodImpl(Simd.Hot)]
    public void Remove(int annihilator, int creator)
    {
        int last = Count - 1;
        Updated(Inverse[annihilator, creator], delta.Size * Scalar.RoughAbs(Inverse[annihilator, creator]));
        (creatorTimes[creator], creators[creator]) = (creatorTimes[last], creators[last]);
        (annihilatorTimes[annihilator], annihilators[annihilator]) = (annihilatorTimes[last], annihilators[last]);
        Inverse.Remove(annihilator, creator);
    }

    /// <summary>For another vertex of the same kind in the place of one.</summary>
    [MethodImpl(Simd.Hot)]
    public T RatioOfReplacing(int index, Vertex vertex)
    {
        if (vertex.Creates)
            FillRow(vertex);
        else
            FillColumn(vertex);
        return vertex.Creates ? Inverse.RatioOfRow(index) : Inverse.RatioOfColumn(index);
    }

    [MethodImpl(Simd.Hot)]
    public void Replace(int index, Vertex vertex, T ratio)
    {
        Set(index, vertex);
        if (vertex.Creates)
            Inverse.ReplaceRow(index, ratio);
        else
            Inverse.ReplaceColumn(index, ratio);
        Updated(ratio, Scalar.RoughAbs(ratio) + 1 / Scalar.RoughAbs(ratio));
    }

    [MethodImpl(Simd.Hot)]
    private bool Rebuild(int size)
    {
        Inverse.Reset(size);
        for (int j = 0; j < size; j++)
        {
            Span<T> row = Inverse.Row(j);
            for (int i = 0; i < row.Length; i++)
                row[i] = delta.Between(creators[j], annihilators[i], creatorTimes[j] - annihilatorTimes[i]);
        }
        ((Phase, logarithm), modulus, Wear) = (Inverse.Invert(), 1, 0);
        return double.IsFinite(logarithm);
    }

    [MethodImpl(Simd.Inline)]
    private void Updated(T ratio, double amplification)
    {
        Wear += 1 + 1e-2 * amplification;
        if ((modulus *= Scalar.Abs(ratio)) is < 1e-100 or > 1e100)
            (logarithm, modulus) = (LogModulus, 1);
    }

    [MethodImpl(Simd.Inline)]
    private T Corner(Vertex creator, Vertex annihilator) =>
        delta.Between(creator.Flavour, annihilator.Flavour, creator.Time - annihilator.Time);

    [MethodImpl(Simd.Hot)]
    private void FillRow(Vertex creator)
    {
        Span<T> row = Inverse.NewRow;
        for (int i = 0; i < row.Length; i++)
            row[i] = delta.Between(creator.Flavour, annihilators[i], creator.Time - annihilatorTimes[i]);
    }

    [MethodImpl(Simd.Hot)]
    private void FillColumn(Vertex annihilator)
    {
        Span<T> column = Inverse.NewColumn;
        for (int j = 0; j < column.Length; j++)
            column[j] = delta.Between(creators[j], annihilator.Flavour, creatorTimes[j] - annihilator.Time);
    }

    [MethodImpl(Simd.Inline)]
    private void Set(int index, Vertex vertex)
    {
        if (index == creators.Length)
            Grow();
        if (vertex.Creates)
            (creatorTimes[index], creators[index]) = (vertex.Time, vertex.Flavour);
        else
            (annihilatorTimes[index], annihilators[index]) = (vertex.Time, vertex.Flavour);
    }

    private void Grow()
    {
        Array.Resize(ref creators, 2 * creators.Length);
        Array.Resize(ref annihilators, creators.Length);
        Array.Resize(ref creatorTimes, creators.Length);
        Array.Resize(ref annihilatorTimes, creators.Length);
    }
}
