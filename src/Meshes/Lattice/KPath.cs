namespace Gf.Typed;

/// <summary>
/// Straight lines through the zone, with points at nearly even Cartesian distances and one on every corner. As an axis
/// it gives the distance travelled. Paths are equal when lattice, corners and size are.
/// </summary>
public sealed record KPath : IMomentumMesh, IAxis
{
    private readonly double[] distances;

    /// <summary>The path through named points of high symmetry, as in <c>"G X M G"</c>; G stands for Γ.</summary>
    /// <exception cref="ArgumentException">The lattice has no point of some name; the message lists those it has.</exception>
    public KPath(BravaisLattice lattice, string names, int count = 200)
        : this(lattice, SymmetryPoints.Named(lattice, names), count) { }

    /// <summary>The path through any corners.</summary>
    /// <param name="lattice">The lattice.</param>
    /// <param name="corners">At least two, each different from the one before.</param>
    /// <param name="count">The number of points in all, no fewer than corners.</param>
    public KPath(BravaisLattice lattice, IEnumerable<(string Label, KPoint K)> corners, int count = 200)
    {
        (string Label, KPoint K)[] all = [.. corners];
        Require.Between(all.Length, 2, int.MaxValue, "The number of corners");
        (Lattice, Size, distances) = (lattice, Require.Between(count, all.Length, 1 << 28), new double[all.Length]);
        for (int i = 1; i < all.Length; i++)
        {
            double length = (lattice.WaveVector(all[i].K) - lattice.WaveVector(all[i - 1].K)).Length;
            distances[i] =
                distances[i - 1]
                + (length > 0 ? length : throw new ArgumentException($"The corners {all[i - 1].Label} and {all[i].Label} coincide."));
        }
        Corners =
        [
            .. all.Select(
                (corner, i) => (corner.Label, corner.K, i + (int)Math.Round((count - all.Length) * distances[i] / distances[^1]))
            ),
        ];
    }

    /// <inheritdoc/>
    public BravaisLattice Lattice { get; }

    /// <inheritdoc/>
    public int Size { get; }

    /// <summary>The corners, each with its position in the mesh.</summary>
    public ImmutableArray<(string Label, KPoint K, int Position)> Corners { get; }

    /// <summary>The Cartesian length of the path up to a position.</summary>
    public double this[int position] => Between(position, (line, share) => double.Lerp(distances[line], distances[line + 1], share));

    /// <inheritdoc/>
    public KPoint K(int position) => Between(position, (line, share) => (1 - share) * Corners[line].K + share * Corners[line + 1].K);

    /// <inheritdoc/>
    public bool Equals(KPath? other) => other is not null && Lattice == other.Lattice && Corners.SequenceEqual(other.Corners);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Lattice, Size);

    /// <inheritdoc/>
    public override string ToString() =>
        $"KPath({string.Join(' ', Corners.Select(corner => corner.Label))}, {Size} points, units {Lattice})";

    private T Between<T>(int position, Func<int, double, T> onLine)
    {
        Require.Between(position, 0, Size - 1);
        int line = 0;
        while (Corners[line + 1].Position < position)
            line++;
        return onLine(line, (double)(position - Corners[line].Position) / (Corners[line + 1].Position - Corners[line].Position));
    }
}
