namespace Gf.Typed;

/// <summary>The sampling times of a basis, from <c>basis.Times</c>. Meshes are equal when their bases are.</summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public sealed record SparseTime<TStatistic> : IAxis, ICompactMesh<TStatistic>
    where TStatistic : struct, IStatistic
{
    internal SparseTime(Basis<TStatistic> basis) => Basis = basis;

    /// <inheritdoc/>
    public Basis<TStatistic> Basis { get; }

    /// <inheritdoc/>
    public double Beta => Basis.Beta;

    /// <inheritdoc/>
    public Statistic Statistic => TStatistic.Value;

    /// <inheritdoc/>
    public int Size => Fractions.Length;

    internal double[] Fractions => Basis.Points.Times;

    /// <inheritdoc/>
    public double this[int position] => Fraction.Time(Fractions[Require.Between(position, 0, Size - 1)], Beta);

    /// <inheritdoc/>
    public override string ToString() => $"the times of {Basis}";
}
