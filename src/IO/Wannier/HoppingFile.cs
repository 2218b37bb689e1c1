namespace Gf.Typed.IO;

/// <summary>
/// An <c>_hr.dat</c> or a <c>_tb.dat</c> file, told apart by their content. Both list the degeneracies of their cells, by which every
/// element is divided here.
/// </summary>
internal sealed class HoppingFile
{
    /// <summary>The elements of a matrix of this size can still be counted by an integer.</summary>
    private const int MostOrbitals = 46_000;

    private readonly WannierLines lines;
    private readonly int size;
    private readonly List<int> degeneracies = [];

    /// <summary>
    /// For each length of what follows the decimal mark in the last number of a line, how many lines of elements have it.
    /// </summary>
    private readonly Dictionary<int, int> endings = [];

    public HoppingFile(string[] text)
    {
        lines = new(text);
        double[]?[] title = [.. lines.SkipTitle(1).Select(WannierLines.NumbersOf).Where(numbers => numbers is not [])];
        if (title is [.., { Length: 3 }, { Length: 3 }, { Length: 3 }])
            Cell = new([.. title[^3..].Select(unit => new Cartesian(unit![0], unit[1], unit[2]))]);

        size = Count(MostOrbitals);
        int cellCount = Count(int.MaxValue);
        while (degeneracies.Count < cellCount && lines.MoveNext())
            degeneracies.AddRange(lines.Values.Select((_, position) => lines.Whole(position, 1, int.MaxValue)));
        if (degeneracies.Count > cellCount)
            throw lines.Problem($"there are more degeneracies than the {cellCount} cells");

        // Nothing is allocated for more than the file can hold.
        long needed = (long)cellCount * size * size;
        if (needed > lines.MostLeft)
            throw new FileProblem(
                $"{cellCount} cells of {size} orbitals need {needed} hoppings, and there are fewer. The file looks truncated."
            );

        Hoppings = Cell is null ? HoppingsWithTheirCells() : Section(1, "a hopping (i j Re Im)")[0];
        Positions = Cell is null ? [] : Section(3, "an element of the position (i j, and Re Im for x, y and z)");
        RequireCleanEnd();
        if (Hoppings.WhyNotHermitian() is { } reason)
            throw new FileProblem(reason);
    }

    /// <summary>The cell in angstrom, which only a <c>_tb.dat</c> file has.</summary>
    public BravaisLattice? Cell { get; }

    public CellMatrices Hoppings { get; }

    /// <summary>The x, y and z of the position operator in angstrom, or none for an <c>_hr.dat</c> file.</summary>
    public CellMatrices[] Positions { get; }

    /// <summary>The centres of the orbitals, which are the diagonal of the position operator in the home cell.</summary>
    public Cartesian[]? Centres =>
        Positions is [var x, var y, var z] && x.Has(default)
            ?
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(orbital => orbital * size + orbital)
                    .Select(e => new Cartesian(x.At(default)[e].Real, y.At(default)[e].Real, z.At(default)[e].Real)),
            ]
            : null;

    public DateTime? Written => lines.Written;

    private int Count(int most) =>
        lines.MoveNext() && lines.Values.Length == 1
            ? lines.Whole(0, 1, most)
            : throw new FileProblem(
                "an _hr.dat file starts with a comment, the number of orbitals and the number of cells, each on its own line. "
                    + "A _tb.dat file has three lattice vectors after the comment."
            );

    /// <summary>
    /// The lines of an <c>_hr.dat</c> file, which may come in any order. Degeneracies go with the cells as these first appear.
    /// </summary>
    private CellMatrices HoppingsWithTheirCells()
    {
        var hoppings = new CellMatrices(size);
        Dictionary<Cell, (int Degeneracy, bool[] Given)> cells = [];
        for (int count = 0; count < degeneracies.Count * size * size; count++)
        {
            lines.Expect(7, "a hopping (R1 R2 R3 i j Re Im)");
            Cell cell = lines.Cell();
            if (!cells.ContainsKey(cell))
                cells[cell] =
                    cells.Count < degeneracies.Count
                        ? (degeneracies[cells.Count], new bool[size * size])
                        : throw lines.Problem($"there are more than the {degeneracies.Count} cells of the header");
            hoppings.At(cell)[NewElement(3, cells[cell].Given)] = new Complex(lines.Values[5], lines.Values[6]) / cells[cell].Degeneracy;
        }

        // The count is right and nothing is repeated, so nothing is missing.
        return hoppings;
    }

    /// <summary>One half of a <c>_tb.dat</c> file: for each cell a line with R, and then the elements of one or more matrices.</summary>
    private CellMatrices[] Section(int components, string meaning)
    {
        endings.Clear();
        CellMatrices[] matrices = [.. Enumerable.Range(0, components).Select(_ => new CellMatrices(size))];
        foreach (int degeneracy in degeneracies)
        {
            lines.Expect(3, "a cell (R1 R2 R3)");
            Cell cell = lines.Cell();
            if (matrices[0].Has(cell))
                throw lines.Problem($"the cell {cell} is given twice");
            if (Hoppings is not null && !Hoppings.Has(cell))
                throw lines.Problem($"the cell {cell} has positions, but no hoppings");
            bool[] given = new bool[size * size];
            for (int count = 0; count < given.Length; count++)
            {
                lines.Expect(2 + 2 * components, meaning);
                int element = NewElement(0, given);
                for (int c = 0; c < components; c++)
                    matrices[c].At(cell)[element] = new Complex(lines.Values[2 + 2 * c], lines.Values[3 + 2 * c]) / degeneracy;
            }
        }
        return matrices;
    }

    private int NewElement(int position, bool[] given)
    {
        int element = lines.Element(position, size);
        if (given[element])
            throw lines.Problem("this element is given twice");
        given[element] = true;
        int ending = Ending(lines.Words[^1]);
        endings[ending] = endings.GetValueOrDefault(ending) + 1;
        return element;
    }

    /// <summary>A file that was cut within its last number still has all its lines, but that number is shorter than all others.</summary>
    private void RequireCleanEnd()
    {
        int last = Ending(lines.Words[^1]);
        if (lines.IsUnfinished && endings.Count == 2 && endings[last] == 1 && last == endings.Keys.Min())
            throw lines.Problem("the last number is cut short. The file looks truncated");
        if (lines.MoveNext())
            throw lines.Problem($"the {degeneracies.Count} cells of {size} orbitals that the header announces end before this line");
    }

    private static int Ending(string number) => number.AsSpan().IndexOfAny('.', ',') is >= 0 and var mark ? number.Length - mark - 1 : 0;
}
