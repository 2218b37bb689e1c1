namespace Gf.Typed.Lattices;

/// <summary>
/// A lattice whose units are whole combinations of those of a base lattice, with the N sites of its cell. Every base point is
/// x = sum_d R_d A_d + s_i for one cell R and one site i. Orbital a on site i has the index i + N a, as in TRIQS' TBSuperLattice.
/// </summary>
public sealed class Supercell
{
    // The A_d, completed to three; and the rows whose products with x, over N, are its coordinates along them.
    private readonly Cell[] units,
        duals;
    private readonly Dictionary<Cell, (int Site, Cell Offset)> byImage = [];

    /// <summary>Creates the supercell.</summary>
    /// <param name="lattice">The base lattice.</param>
    /// <param name="units">The vectors A_d in base coordinates, one for each dimension.</param>
    /// <param name="sites">N base points, no two of them a supercell vector apart; by default those inside the cell at the origin, sorted.</param>
    public Supercell(BravaisLattice lattice, IEnumerable<Cell> units, IEnumerable<Cell>? sites = null)
    {
        (Base, Units) = (lattice, [.. units.Select(lattice.Checked)]);
        if (Units.Length != lattice.Dimension)
            throw new ArgumentException(
                $"A lattice of dimension {lattice.Dimension} needs as many supercell vectors, not {Units.Length}.",
                nameof(units)
            );
        Cell[] a = this.units = [.. Units, .. new Cell[] { 1, (0, 1), (0, 0, 1) }.Skip(Units.Length)];
        Cell Cross(Cell p, Cell q) => checked(new(p.B * q.C - p.C * q.B, p.C * q.A - p.A * q.C, p.A * q.B - p.B * q.A));
        long volume = Dot(a[0], Cross(a[1], a[2]));
        Count =
            volume != 0
                ? checked((int)Math.Abs(volume))
                : throw new ArgumentException($"The supercell vectors {string.Join(", ", Units)} are dependent.", nameof(units));
        duals = [.. Enumerable.Range(0, 3).Select(d => Math.Sign(volume) * Cross(a[(d + 1) % 3], a[(d + 2) % 3]))];
        Lattice = new([.. Units.Select(lattice.Position)]);

        Sites =
        [
            .. sites?.Select(lattice.Checked)
                ?? Cell.Box(
                        Cell.Of(axis => a.Sum(unit => Math.Min(0, unit[axis]))),
                        Cell.Of(axis => a.Sum(unit => Math.Max(0, unit[axis])))
                    )
                    .Where(x => Floor(x) == default),
        ];
        if (Sites.Length != Count)
            throw new ArgumentException($"The supercell holds {Count} sites, and {Sites.Length} are given.", nameof(sites));
        foreach ((int i, Cell site) in Sites.Index())
            if (site - Origin(Floor(site)) is var image && !byImage.TryAdd(image, (i, Floor(site))))
                throw new ArgumentException(
                    $"The sites {Sites[byImage[image].Site]} and {site} are the same in the supercell.",
                    nameof(sites)
                );
    }

    /// <summary>The base lattice.</summary>
    public BravaisLattice Base { get; }

    /// <summary>The superlattice.</summary>
    public BravaisLattice Lattice { get; }

    /// <summary>The vectors A_d in base coordinates.</summary>
    public ImmutableArray<Cell> Units { get; }

    /// <summary>The number N of sites.</summary>
    public int Count { get; }

    /// <summary>The sites s_i in base coordinates.</summary>
    public ImmutableArray<Cell> Sites { get; }

    /// <summary>The index of an orbital of a site.</summary>
    public int Pack(int site, int orbital) =>
        Require.Between(site, 0, Count - 1) + Count * Require.Between(orbital, 0, int.MaxValue / Count - 1);

    /// <summary>The site and the orbital of an index.</summary>
    public (int Site, int Orbital) Unpack(int index) => (Require.Between(index, 0, int.MaxValue) % Count, index / Count);

    /// <summary>The base point of a site in a cell of the superlattice.</summary>
    public Cell ToBase(Cell cell, int site) => Origin(Lattice.Checked(cell)) + Sites[Require.Between(site, 0, Count - 1)];

    /// <summary>The cell of the superlattice and the site of a base point.</summary>
    public (Cell R, int Site) ToSuper(Cell point)
    {
        Cell cell = Floor(Base.Checked(point));
        (int site, Cell offset) = byImage[point - Origin(cell)];
        return (cell - offset, site);
    }

    /// <summary>The same wave vector in the coordinates of the superlattice.</summary>
    public KPoint ToSuperZone(KPoint k) =>
        Lattice.Checked(KPoint.Of(d => Base.Checked(k).A * units[d].A + k.B * units[d].B + k.C * units[d].C));

    /// <summary>The same wave vector in the coordinates of the base lattice.</summary>
    public KPoint ToBaseZone(KPoint k) =>
        KPoint.Of(axis => (Lattice.Checked(k).A * duals[0][axis] + k.B * duals[1][axis] + k.C * duals[2][axis]) / Count);

    /// <summary>F(R)[i + N a, j + N b] = f(sum_d R_d A_d + s_j - s_i)[a, b].</summary>
    /// <param name="function">A function on the base lattice.</param>
    /// <param name="removeInternal">Whether F(R = 0) is set to zero, on-site terms included.</param>
    public LatticeFunction Fold(LatticeFunction function, bool removeInternal = false)
    {
        if (function.Lattice != Base)
            throw new ArgumentException($"The lattices differ: {function.Lattice} and the base {Base}.", nameof(function));
        (int rows, int columns) = (Count * function.Rows, Count * function.Columns);
        Dictionary<Cell, Dense<Complex>> folded = new() { [default] = new(rows, columns) };
        foreach ((Cell step, Matrix value) in function.Terms)
        {
            for (int i = 0; i < Count; i++)
            {
                (Cell cell, int j) = ToSuper(Sites[i] + step);
                if (removeInternal && cell == default)
                    continue;
                Dense<Complex> target = folded.TryGetValue(cell, out Dense<Complex> known) ? known : folded[cell] = new(rows, columns);
                for (int a = 0; a < value.Rows; a++)
                    for (int b = 0; b < value.Columns; b++)
                        target[Pack(i, a), Pack(j, b)] = value[a, b];
            }
        }
        return new(Lattice, folded.Select(term => (term.Key, new Matrix(term.Value))));
    }

    /// <summary>The same model on the superlattice. Its orbitals are named by site, from 1, and by their own names.</summary>
    /// <param name="model">A model on the base lattice.</param>
    /// <param name="removeInternal">Whether to leave out all terms inside the cluster, on-site ones included.</param>
    public TightBinding Fold(TightBinding model, bool removeInternal = false) =>
        new(
            Fold(model.Hoppings, removeInternal),
            from orbital in model.Orbitals
            from site in Enumerable.Range(0, Count)
            let suffix = model.Orbitals.Length > 1 && orbital.Name != "" ? "_" + orbital.Name : ""
            select new Orbital(Invariant($"{site + 1}{suffix}"), orbital.Position + Base.Position(Sites[site]))
        )
        {
            Dipoles = [.. model.Dipoles.Select(dipole => Fold(dipole))],
        };

    /// <inheritdoc/>
    public override string ToString() => $"supercell {string.Join(" ", Units)} of {Base}";

    private static long Dot(Cell p, Cell q) => (long)p.A * q.A + (long)p.B * q.B + (long)p.C * q.C;

    private Cell Origin(Cell cell) => cell.A * units[0] + cell.B * units[1] + cell.C * units[2];

    /// <summary>The cell of the superlattice whose parallelepiped holds a point.</summary>
    private Cell Floor(Cell point) => Cell.Of(d => (int)Math.Floor((double)Dot(duals[d], point) / Count));
}
