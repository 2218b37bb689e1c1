namespace Gf.Typed;

/// <summary>
/// Imaginary times in [0, beta]. The values at 0 and beta are the limits from inside, G(0+) and G(beta-).
/// Meshes are equal when beta and the points are.
/// </summary>
/// <typeparam name="TStatistic"><see cref="Fermion"/> or <see cref="Boson"/>.</typeparam>
public sealed record ImaginaryTime<TStatistic> : IAxis, IImaginaryMesh<TStatistic>
    where TStatistic : struct, IStatistic
{
    /// <summary>The usual mesh: evenly spaced, with both ends.</summary>
    /// <param name="beta">The inverse temperature, positive.</param>
    /// <param name="count">The number of points, at least 2.</param>
    public ImaginaryTime(double beta, int count)
        : this(beta, Grid.Uniform(0, Require.Positive(beta), count)) { }

    internal ImaginaryTime(double beta, Grid grid) => (Beta, Grid) = (beta, grid);

    /// <inheritdoc/>
    public double Beta { get; }

    /// <inheritdoc/>
    public Statistic Statistic => TStatistic.Value;

    /// <inheritdoc/>
    public int Size => Grid.Size;

    /// <summary>Whether the points are evenly spaced from 0 to beta inclusive.</summary>
    public bool IsUniform => Grid.IsUniform && Grid.Min == 0 && Grid.Max == Beta;

    internal Grid Grid { get; }

    /// <inheritdoc/>
    public double this[int position] => Grid[position];

    /// <summary>A mesh of any rising times in [0, beta], such as the centres of bins.</summary>
    public static ImaginaryTime<TStatistic> Of(double beta, IEnumerable<double> times) =>
        Grid.Of(times) is var grid && grid.Min >= 0 && grid.Max <= Require.Positive(beta)
            ? new(beta, grid)
            : throw new ArgumentException(
                Invariant($"Imaginary times must lie between 0 and beta = {beta}, but run from {grid.Min} to {grid.Max}."),
                nameof(times)
            );

    /// <inheritdoc/>
    public override string ToString() => Invariant($"ImaginaryTime<{Statistic}>(beta {Beta}, {(IsUniform ? $"{Size} points" : Grid)})");
}
