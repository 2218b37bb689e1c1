namespace Gf.Typed;

/// <summary>What a zone mesh and its real-space mesh share: the counts along the axes, and a shift in [0, 1) of a step.</summary>
internal sealed record Torus(BravaisLattice Lattice, Cell Counts, KPoint Shift)
{
    public int Size => Counts.A * Counts.B * Counts.C;

    public static Torus Of(BravaisLattice lattice, int[] counts)
    {
        if (counts.Length != 1 && counts.Length != lattice.Dimension)
            throw new ArgumentException(
                $"A lattice of dimension {lattice.Dimension} takes one count for all axes or one for each, not {counts.Length}."
            );
        Cell each = Cell.Of(axis => axis < lattice.Dimension ? Require.Between(counts[axis % counts.Length], 1, 1 << 28, "A count") : 1);
        Require.Between((double)each.A * each.B * each.C, 1, 1 << 30, "The number of points");
        return new(lattice, each, default);
    }

    /// <summary>Rounded, so that shifts which add up to a whole step give none.</summary>
    public Torus WithShift(KPoint steps) =>
        this with
        {
            Shift = KPoint.Of(axis => Math.Round(Lattice.Checked(steps)[axis] - Math.Floor(steps[axis]), 14) % 1),
        };

    public Cell Index(int position) =>
        new(Require.Between(position, 0, Size - 1) / (Counts.B * Counts.C), position / Counts.C % Counts.B, position % Counts.C);

    /// <summary>The position of any index, taken modulo the counts.</summary>
    public int PositionOf(Cell index)
    {
        Cell inside = Cell.Of(axis => (index[axis] % Counts[axis] + Counts[axis]) % Counts[axis]);
        return (inside.A * Counts.B + inside.B) * Counts.C + inside.C;
    }

    public override string ToString() =>
        $"{string.Join('x', Enumerable.Range(0, Lattice.Dimension).Select(axis => Counts[axis]))}{(Shift == default ? "" : $" shifted by {Shift}")}, units {Lattice}";
}
