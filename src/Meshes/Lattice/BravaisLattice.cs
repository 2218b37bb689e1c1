namespace Gf.Typed;

/// <summary>All whole combinations of one to three unit vectors, at any angles. Lattices are equal when their units are.</summary>
public sealed record BravaisLattice
{
    // Completed to three by Cartesian unit vectors, and their duals: dual_i . unit_j is 1 for i = j, and otherwise 0.
    private readonly (Cartesian A, Cartesian B, Cartesian C) units,
        duals;

    /// <summary>Creates the lattice. A chain lies along x, and a plane in x and y.</summary>
    /// <exception cref="ArgumentException">The vectors are dependent, not finite, or leave that line or plane.</exception>
    public BravaisLattice(params Cartesian[] units)
    {
        Dimension = Require.Between(units.Length, 1, 3, "The number of unit vectors");
        if (units.Any(unit => (Dimension < 3 && unit.Z != 0) || (Dimension < 2 && unit.Y != 0)))
            throw new ArgumentException($"A chain lies along x, and a plane in x and y. These vectors do not: {string.Join(", ", units)}.");
        (Cartesian a, Cartesian b, Cartesian c) = this.units = (
            units[0],
            Dimension > 1 ? units[1] : new(0, 1),
            Dimension > 2 ? units[2] : new(0, 0, 1)
        );
        double volume = a.Dot(b.Cross(c));
        if (!(Math.Abs(volume) > 1e-10 * a.Length * b.Length * c.Length))
            throw new ArgumentException($"The unit vectors must be finite and independent, but are {string.Join(", ", units)}.");
        (duals, Volume) = ((1 / volume * b.Cross(c), 1 / volume * c.Cross(a), 1 / volume * a.Cross(b)), Math.Abs(volume));
    }

    /// <summary>The chain with a spacing of 1.</summary>
    public static BravaisLattice Chain { get; } = new(new Cartesian(1));

    /// <summary>The square lattice with a spacing of 1.</summary>
    public static BravaisLattice Square { get; } = new(new(1), new(0, 1));

    /// <summary>The triangular lattice, with units of length 1 at 60 degrees.</summary>
    public static BravaisLattice Triangular { get; } = new(new(1), new(0.5, Math.Sqrt(3) / 2));

    /// <summary>The simple cubic lattice with a spacing of 1.</summary>
    public static BravaisLattice SimpleCubic { get; } = new(new(1), new(0, 1), new(0, 0, 1));

    /// <summary>The face-centred cubic lattice in a cube of side 1.</summary>
    public static BravaisLattice Fcc { get; } = new(new(0, 0.5, 0.5), new(0.5, 0, 0.5), new(0.5, 0.5, 0));

    /// <summary>The body-centred cubic lattice in a cube of side 1.</summary>
    public static BravaisLattice Bcc { get; } = new(new(-0.5, 0.5, 0.5), new(0.5, -0.5, 0.5), new(0.5, 0.5, -0.5));

    /// <summary>1, 2 or 3.</summary>
    public int Dimension { get; }

    /// <summary>The length, area or volume of a cell.</summary>
    public double Volume { get; }

    /// <summary>The vectors a_i.</summary>
    public ImmutableArray<Cartesian> Units => [.. new[] { units.A, units.B, units.C }.Take(Dimension)];

    /// <summary>The vectors b_i, with a_i . b_j = 2 pi for i = j and otherwise 0.</summary>
    public ImmutableArray<Cartesian> ReciprocalUnits =>
        [.. new[] { duals.A, duals.B, duals.C }.Take(Dimension).Select(dual => 2 * Math.PI * dual)];

    /// <summary>The Cartesian position of a cell.</summary>
    public Cartesian Position(Cell cell) => Checked(cell).A * units.A + cell.B * units.B + cell.C * units.C;

    /// <summary>The Cartesian wave vector of a point.</summary>
    public Cartesian WaveVector(KPoint k) => 2 * Math.PI * (Checked(k).A * duals.A + k.B * duals.B + k.C * duals.C);

    /// <summary>The fractional coordinates of a Cartesian wave vector.</summary>
    public KPoint Fractional(Cartesian waveVector) =>
        Checked(0.5 / Math.PI * new KPoint(waveVector.Dot(units.A), waveVector.Dot(units.B), waveVector.Dot(units.C)));

    /// <summary>The units.</summary>
    public override string ToString() =>
        string.Join(
            " ",
            Units.Select(unit => $"({string.Join(", ", Enumerable.Range(0, Dimension).Select(axis => Invariant($"{unit[axis]}")))})")
        );

    /// <summary>The lattice with at least this dimension, by Cartesian units along the axes that it lacks.</summary>
    internal BravaisLattice Completed(int dimension) => new([.. new[] { units.A, units.B, units.C }.Take(Math.Max(Dimension, dimension))]);

    internal Cell Checked(Cell cell) =>
        (Dimension > 2 || cell.C == 0) && (Dimension > 1 || cell.B == 0)
            ? cell
            : throw new ArgumentException($"The cell {cell} lies outside a lattice of dimension {Dimension}.");

    internal KPoint Checked(KPoint k) =>
        double.IsFinite(k.A + k.B + k.C) && (Dimension > 2 || k.C == 0) && (Dimension > 1 || k.B == 0)
            ? k
            : throw new ArgumentException($"k = {k} is not finite, or lies outside the zone of a lattice of dimension {Dimension}.");
}
