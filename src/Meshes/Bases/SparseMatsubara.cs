namespace Gf.Typed;

/// <summary>The sampling frequencies of a basis, from <c>basis.Frequencies</c>. Meshes are equal when their bases are.</summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public sealed record SparseMatsubara<TStatistic> : IFrequencyMesh, ICompactMesh<TStatistic>
    where TStatistic : struct, IStatistic
{
    internal SparseMatsubara(Basis<TStatistic> basis) => Basis = basis;

    /// <inheritdoc/>
    public Basis<TStatistic> Basis { get; }

    /// <inheritdoc/>
    public double Beta => Basis.Beta;

    /// <inheritdoc/>
    public Statistic Statistic => TStatistic.Value;

    /// <inheritdoc/>
    public int Size => Multiples.Length;

    /// <summary>The Matsubara index n of each frequency.</summary>
    public ImmutableArray<int> Indices => [.. Multiples.Select(k => (int)Math.Floor(k / 2))];

    /// <summary>Each frequency in units of pi / beta.</summary>
    internal double[] Multiples => Basis.Points.Frequencies(Basis<TStatistic>.Parity);

    /// <inheritdoc/>
    public double this[int position] => Multiples[Require.Between(position, 0, Size - 1)] * Math.PI / Beta;

    /// <inheritdoc/>
    public Complex Z(int position) => new(0, this[position]);

    /// <inheritdoc/>
    public override string ToString() => $"the frequencies of {Basis}";
}
