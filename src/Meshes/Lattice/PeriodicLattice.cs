namespace Gf.Typed;

/// <summary>
/// The cells R_a from 0 to count_a - 1 of a lattice closed to a ring along every axis, with the last axis fastest. The
/// transform of a shifted zone closes with a phase: f(R + count_a) = exp(-2 pi i twist_a) f(R). Meshes are equal when
/// lattice, counts and twist are.
/// </summary>
public sealed record PeriodicLattice : IMesh
{
    /// <summary>The mesh without a twist.</summary>
    /// <param name="lattice">The lattice.</param>
    /// <param name="counts">The number of cells along each axis, or one number for all.</param>
    public PeriodicLattice(BravaisLattice lattice, params int[] counts)
        : this(Torus.Of(lattice, counts)) { }

    internal PeriodicLattice(Torus torus) => Torus = torus;

    /// <summary>The lattice.</summary>
    public BravaisLattice Lattice => Torus.Lattice;

    /// <summary>The number of cells along each axis; 1 along those that the lattice lacks.</summary>
    public Cell Counts => Torus.Counts;

    /// <summary>The shift of <see cref="Zone"/>.</summary>
    public KPoint Twist => Torus.Shift;

    /// <inheritdoc/>
    public int Size => Torus.Size;

    /// <summary>The mesh of the Fourier transform.</summary>
    public BrillouinZone Zone => new(Torus);

    internal Torus Torus { get; }

    /// <summary>The cell at a position from 0 to Size - 1.</summary>
    public Cell R(int position) => Torus.Index(position);

    /// <inheritdoc/>
    public override string ToString() => $"PeriodicLattice({Torus})";

    /// <summary>The value at any cell is Phase times that at Position.</summary>
    internal (int Position, Complex Phase) Image(Cell cell)
    {
        int position = Torus.PositionOf(Lattice.Checked(cell));
        Cell beyond = cell - R(position);
        return (position, Twist.Phase(Cell.Of(axis => -beyond[axis] / Counts[axis])));
    }
}
