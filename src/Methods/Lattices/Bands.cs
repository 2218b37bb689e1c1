namespace Gf.Typed.Lattices;

/// <summary>The eigenvalues of H(k) on a mesh, rising at every k.</summary>
/// <typeparam name="TPoints">A zone mesh or a path.</typeparam>
public sealed class Bands<TPoints>
    where TPoints : IMomentumMesh
{
    internal Bands(TPoints mesh, Dense<double> energies) => (Mesh, Energies) = (mesh, energies);

    /// <summary>The points.</summary>
    public TPoints Mesh { get; }

    /// <summary>The number of bands.</summary>
    public int Count => Energies.Columns;

    /// <summary>The lowest energy.</summary>
    public double Min => Energies.Data.Min();

    /// <summary>The highest energy.</summary>
    public double Max => Energies.Data.Max();

    internal Dense<double> Energies { get; }

    /// <summary>One energy.</summary>
    public double this[int position, int band] =>
        Energies[Require.Between(position, 0, Mesh.Size - 1), Require.Between(band, 0, Count - 1)];

    /// <summary>One band at every point.</summary>
    public ImmutableArray<double> Band(int band) => [.. Enumerable.Range(0, Mesh.Size).Select(position => this[position, band])];

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Count} bands from {Min:G6} to {Max:G6} on {Mesh}");
}
