namespace Gf.Typed.Numerics;

/// <summary>Processes that run the same program in step, and deal independent pieces out among themselves.</summary>
internal interface IRanks
{
    int Count { get; }

    /// <summary>The result of every piece, in order and on every rank. Piece i belongs to the rank i mod <see cref="Count"/>.</summary>
    /// <param name="pieces">Their number, which all ranks agree on.</param>
    /// <param name="work">Given the numbers of the pieces of this rank, if it has any, their results.</param>
    IReadOnlyList<T> Map<T>(int pieces, Func<int[], IReadOnlyList<T>> work);
}

/// <summary>A process by itself, whose threads do all the pieces.</summary>
internal sealed class OneRank : IRanks
{
    public static OneRank Instance { get; } = new();

    public int Count => 1;

    public IReadOnlyList<T> Map<T>(int pieces, Func<int[], IReadOnlyList<T>> work) => work([.. Enumerable.Range(0, pieces)]);
}
