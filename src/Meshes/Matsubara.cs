namespace Gf.Typed;

/// <summary>
/// The Matsubara frequencies w_n = (2n + 1) pi / beta of fermions, n = -Count .. Count - 1, or w_n = 2n pi / beta of
/// bosons, |n| &lt; Count. A positive-only mesh stores n = 0 .. Count - 1 and implies G(-iw) = G(iw)^H.
/// Meshes are equal when beta, count and that choice are.
/// </summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public sealed record Matsubara<TStatistic> : IFrequencyMesh, IImaginaryMesh<TStatistic>
    where TStatistic : struct, IStatistic
{
    /// <summary>Creates the mesh.</summary>
    /// <param name="beta">The inverse temperature, positive.</param>
    /// <param name="count">The number of frequencies with n >= 0, at least 1.</param>
    /// <param name="positiveOnly">Whether to store only those.</param>
    public Matsubara(double beta, int count, bool positiveOnly = false) =>
        (Beta, Count, PositiveOnly) = (Require.Positive(beta), Require.Between(count, 1, 1 << 28), positiveOnly && Mirror(count - 1) < 0);

    /// <inheritdoc/>
    public double Beta { get; }

    /// <inheritdoc/>
    public Statistic Statistic => TStatistic.Value;

    /// <summary>The number of frequencies with n >= 0.</summary>
    public int Count { get; }

    /// <summary>Whether frequencies with n &lt; 0 are left out.</summary>
    public bool PositiveOnly { get; }

    /// <summary>The index n of the first stored frequency.</summary>
    public int FirstIndex => PositiveOnly ? 0 : Mirror(Count - 1);

    /// <inheritdoc/>
    public int Size => Count - FirstIndex;

    /// <inheritdoc/>
    public double this[int position] => Frequency(FirstIndex + Require.Between(position, 0, Size - 1));

    /// <summary>w_n for any index, stored or not.</summary>
    public double Frequency(int n) => (2.0 * n + (Statistic == Statistic.Fermion ? 1 : 0)) * Math.PI / Beta;

    /// <summary>The index of -w_n: -n - 1 for fermions, -n for bosons.</summary>
    public int Mirror(int n) => Statistic == Statistic.Fermion ? -n - 1 : -n;

    /// <inheritdoc/>
    public Complex Z(int position) => new(0, this[position]);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Matsubara<{Statistic}>(beta {Beta}, count {Count}{(PositiveOnly ? ", positive only" : "")})");
}
