namespace Gf.Typed.IO;

/// <summary>
/// A <c>_wsvec.dat</c> file. A model from a mesh of k-points knows each hopping only up to a vector T of the supercell of that mesh. The
/// file lists, for each R and pair of orbitals, the N vectors T that bring the two orbitals nearest, and the hopping is shared among them:
/// H_ab(k) = sum_R t_ab(R) / N sum_T exp(2 pi i k . (R + T)). See Pizzi et al., J. Phys.: Condens. Matter 32, 165902.
/// </summary>
internal sealed class WsvecFile
{
    /// <summary>Wannier90 searches 7 x 7 x 7 supercells by default, and no hopping can have more images than that.</summary>
    private const int MostImages = 343;

    /// <summary>
    /// By how much a bond may be longer than its shortest image, in angstrom. It allows for a cell that was typed with few digits.
    /// </summary>
    private const double Slack = 0.05;

    private readonly int size;
    private readonly Dictionary<Cell, Cell[]?[]> shifts = [];

    /// <summary>Reads the file, which must have one entry for each element of the hoppings.</summary>
    public WsvecFile(string[] text, CellMatrices hoppings)
    {
        size = hoppings.Size;
        var lines = new WannierLines(text);
        Written = lines.Written;
        IsTurnedOff = lines.SkipTitle(5).Any(line => line.Contains("use_ws_distance=.false.", StringComparison.OrdinalIgnoreCase));
        HashSet<Cell> reached = [];
        while (lines.MoveNext())
        {
            (Cell cell, Cell[] images) = Entry(lines, hoppings);
            reached.UnionWith(images.Select(shift => cell + shift));
            if (reached.Count > MostImages + 27L * hoppings.Cells.Count)
                throw lines.Problem("the shifts scatter the hoppings over far more cells than nearest images can");
        }
        if (hoppings.Cells.Any(cell => !shifts.TryGetValue(cell, out Cell[]?[]? ofCell) || ofCell.Contains(null)))
            throw new FileProblem(
                $"there are {shifts.Values.Sum(ofCell => ofCell.Count(images => images is not null))} entries, "
                    + $"and the model has {hoppings.Cells.Count} cells of {size} orbitals. The file is truncated, or of another model."
            );
        SupercellVectors = [.. shifts.Values.SelectMany(ofCell => ofCell).SelectMany(images => images!).Distinct().Except([default])];
    }

    public DateTime? Written { get; }

    /// <summary>Whether the title says that Wannier90 ran without <c>use_ws_distance</c>.</summary>
    public bool IsTurnedOff { get; }

    /// <summary>Whether any hopping is moved.</summary>
    public bool MovesAnything => SupercellVectors.Length > 0;

    private Cell[] SupercellVectors { get; }

    /// <summary>The matrices with every element shared among its nearest images.</summary>
    public CellMatrices Applied(CellMatrices matrices)
    {
        var moved = new CellMatrices(size);
        foreach (Cell cell in matrices.Cells)
            foreach ((int element, Cell[]? images) in shifts[cell].Index())
                foreach (Cell shift in images!)
                    moved.At(cell + shift)[element] += matrices.At(cell)[element] / images.Length;
        return moved;
    }

    /// <summary>
    /// Whether these images are the nearest for orbitals at these centres. The bonds of the first orbital test every other centre.
    /// </summary>
    public bool Suit(Cartesian[] centres, BravaisLattice lattice)
    {
        Cartesian[] vectors = [.. SupercellVectors.Select(lattice.Position)];
        bool IsShortest(Cartesian bond) =>
            vectors.All(vector => bond.Length <= Slack + Math.Min((bond + vector).Length, (bond - vector).Length));
        IEnumerable<Cartesian> bonds =
            from entry in shifts
            from orbital in Enumerable.Range(0, size)
            from shift in entry.Value[orbital]!
            select lattice.Position(entry.Key + shift) + centres[orbital] - centres[0];
        return bonds.All(IsShortest);
    }

    /// <summary>An entry is the line R1 R2 R3 i j, the number of images, and the shift of each.</summary>
    private (Cell Cell, Cell[] Images) Entry(WannierLines lines, CellMatrices hoppings)
    {
        if (lines.Values.Length != 5)
            throw lines.Problem($"an entry starts with five numbers (R1 R2 R3 i j), and this line has {lines.Values.Length}");
        Cell cell = lines.Cell();
        if (!hoppings.Has(cell) || lines.Values[3] > size || lines.Values[4] > size)
            throw lines.Problem(
                $"the model of {hoppings.Cells.Count} cells and {size} orbitals has no such hopping, so the file is of another"
            );
        Cell[]?[] ofCell = shifts.TryGetValue(cell, out Cell[]?[]? known) ? known : shifts[cell] = new Cell[size * size][];
        int element = lines.Element(3, size);
        if (ofCell[element] is not null)
            throw lines.Problem("this entry is given twice");

        lines.Expect(1, "the number of images");
        var images = new Cell[lines.Whole(0, 1, MostImages)];
        for (int i = 0; i < images.Length; i++)
        {
            lines.Expect(3, "the shift to an image");
            images[i] = lines.Cell();
        }
        ofCell[element] = images;
        return (cell, images);
    }
}
