namespace Gf.Typed;

/// <summary>
/// The points k_a = (i_a + shift_a) / count_a for i_a from 0 to count_a - 1, with the last axis fastest, as in TRIQS. Meshes are
/// equal when lattice, counts and shift are.
/// </summary>
public sealed record BrillouinZone : IMomentumMesh
{
    /// <summary>The mesh that holds k = 0.</summary>
    /// <param name="lattice">The lattice.</param>
    /// <param name="counts">The number of points along each axis, or one number for all.</param>
    public BrillouinZone(BravaisLattice lattice, params int[] counts)
        : this(Torus.Of(lattice, counts)) { }

    internal BrillouinZone(Torus torus) => Torus = torus;

    /// <inheritdoc/>
    public BravaisLattice Lattice => Torus.Lattice;

    /// <summary>The number of points along each axis; 1 along those that the lattice lacks.</summary>
    public Cell Counts => Torus.Counts;

    /// <summary>The shift along each axis, in [0, 1) of a step.</summary>
    public KPoint Shift => Torus.Shift;

    /// <inheritdoc/>
    public int Size => Torus.Size;

    /// <summary>The mesh of the Fourier transform.</summary>
    public PeriodicLattice RealSpace => new(Torus);

    /// <summary>The mesh of all differences of two points: this one without its shift.</summary>
    public BrillouinZone Transfers => Shifted(default);

    internal Torus Torus { get; }

    /// <summary>The mesh at this distance from k = 0, in steps: (0.5, 0.5) takes the middle of every square.</summary>
    public BrillouinZone Shifted(KPoint steps) => new(Torus.WithShift(steps));

    /// <inheritdoc/>
    public KPoint K(int position)
    {
        Cell i = Torus.Index(position);
        return new((i.A + Shift.A) / Counts.A, (i.B + Shift.B) / Counts.B, (i.C + Shift.C) / Counts.C);
    }

    /// <summary>The position of a point of the mesh, or of one a reciprocal vector away.</summary>
    /// <exception cref="ArgumentException">The point is not on the mesh.</exception>
    public int PositionOf(KPoint k)
    {
        KPoint steps = KPoint.Of(axis => Lattice.Checked(k)[axis] % 1 * Counts[axis] - Shift[axis]);
        Cell nearest = Cell.Of(axis => (int)Math.Round(steps[axis]));
        return Enumerable.Range(0, 3).All(axis => Math.Abs(steps[axis] - nearest[axis]) < 1e-6)
            ? Torus.PositionOf(nearest)
            : throw new ArgumentException($"k = {k} is no point of {this}. Interpolate instead.");
    }

    /// <inheritdoc/>
    public override string ToString() => $"BrillouinZone({Torus})";
}
