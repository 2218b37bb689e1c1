namespace Gf.Typed.Lattices;

/// <summary>Which of the cells R that a zone mesh cannot tell apart carry the function. Cells that tie share it evenly.</summary>
public enum RealSpaceCells
{
    /// <summary>The nearest to the origin. This keeps the point group of the lattice.</summary>
    WignerSeitz,

    /// <summary>Those with every coordinate from -count / 2 to count / 2.</summary>
    Box,
}

/// <summary>The cells of each choice.</summary>
internal static class CellImages
{
    /// <summary>The images of one cell of a periodic lattice.</summary>
    public static Func<Cell, Cell[]> Of(PeriodicLattice mesh, RealSpaceCells choice)
    {
        BravaisLattice lattice = mesh.Lattice;
        Func<Cell, Cartesian> place = choice switch
        {
            RealSpaceCells.WignerSeitz => lattice.Position,
            RealSpaceCells.Box => cell =>
                new(cell.A / (double)mesh.Counts.A, cell.B / (double)mesh.Counts.B, cell.C / (double)mesh.Counts.C),
            _ => throw new ArgumentOutOfRangeException(nameof(choice), $"{choice} is no choice of cells."),
        };
        Cell[] periods = Reduced(
            [.. Enumerable.Range(0, lattice.Dimension).Select(axis => Cell.Of(a => a == axis ? mesh.Counts[a] : 0))],
            place
        );
        Cell[] steps = Combinations(periods, 1),
            around = Combinations(periods, 2);
        return cell =>
        {
            // Units from a file have few digits, so a tie is one to a millionth.
            while (
                steps.Select(step => cell + step).MinBy(next => place(next).Length) is var nearer
                && place(nearer).Length < place(cell).Length * (1 - 1e-12)
            )
                cell = nearer;
            double least = place(cell).Length;
            return [.. around.Select(step => cell + step).Where(image => place(image).Length <= least * (1 + 1e-6))];
        };
    }

    /// <summary>The shortest periods of the same superlattice. With those, no nearer image lies more than a step away.</summary>
    private static Cell[] Reduced(Cell[] periods, Func<Cell, Cartesian> place)
    {
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int i = 0; i < periods.Length; i++)
            {
                Cell shortest = Combinations([.. periods.Where((_, j) => j != i)], 1)
                    .Select(step => periods[i] + step)
                    .MinBy(cell => place(cell).Length);
                if (place(shortest).Length < place(periods[i]).Length * (1 - 1e-12))
                    (periods[i], changed) = (shortest, true);
            }
        }
        return periods;
    }

    private static Cell[] Combinations(Cell[] periods, int reach) =>
        periods.Aggregate<Cell, Cell[]>(
            [default],
            (sums, period) => [.. from sum in sums from n in Enumerable.Range(-reach, 2 * reach + 1) select sum + n * period]
        );
}
