namespace Gf.Typed;

/// <summary>
/// Some of the Matsubara frequencies of one temperature: all low ones and ever fewer high ones, say, or those of a boson without the
/// zero frequency. A function on this mesh can be continued, and unless it lacks a zero frequency, converted to any other mesh.
/// Meshes are equal when beta and the indices are.
/// </summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public sealed record ThinnedMatsubara<TStatistic> : IFrequencyMesh, IImaginaryMesh<TStatistic>
    where TStatistic : struct, IStatistic
{
    /// <summary>Creates the mesh.</summary>
    /// <param name="beta">The inverse temperature, positive.</param>
    /// <param name="indices">The index n of each frequency, rising. Either none is negative, or each frequency has its negative.</param>
    /// <exception cref="ArgumentException">There is no index, the indices do not rise, or some frequencies lack their negative.</exception>
    public ThinnedMatsubara(double beta, IEnumerable<int> indices)
    {
        Beta = Require.Positive(beta);
        Indices = [.. indices];
        if (Indices.IsEmpty || Indices.Zip(Indices.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw new ArgumentException("A mesh needs at least one index, and the indices must rise.", nameof(indices));
        if (!PositiveOnly && Enumerable.Range(0, Size).Any(i => Multiple(i) != -Multiple(Size - 1 - i)))
            throw new ArgumentException("Negative frequencies must be the mirror image of the positive ones.", nameof(indices));
    }

    /// <inheritdoc/>
    public double Beta { get; }

    /// <inheritdoc/>
    public Statistic Statistic => TStatistic.Value;

    /// <summary>The index n of each frequency: w_n = (2n + 1) pi / beta for fermions, and 2n pi / beta for bosons.</summary>
    public ImmutableArray<int> Indices { get; }

    /// <summary>Whether no index is negative. Conversions and continuation then take G(-iw) = G(iw)^H.</summary>
    public bool PositiveOnly => Indices[0] >= 0;

    /// <inheritdoc/>
    public int Size => Indices.Length;

    /// <inheritdoc/>
    public double this[int position] => Multiple(Require.Between(position, 0, Size - 1)) * Math.PI / Beta;

    /// <inheritdoc/>
    public Complex Z(int position) => new(0, this[position]);

    /// <inheritdoc/>
    public bool Equals(ThinnedMatsubara<TStatistic>? other) =>
        other is not null && Beta == other.Beta && Indices.SequenceEqual(other.Indices);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Beta, Size, Indices[^1]);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"ThinnedMatsubara<{Statistic}>(beta {Beta}, {Size} indices from {Indices[0]} to {Indices[^1]})");

    /// <summary>The frequency at a position, in units of pi / beta.</summary>
    internal double Multiple(int position) => 2.0 * Indices[position] + Basis<TStatistic>.Parity;
}
