using System.Text.RegularExpressions;
using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The <c>_hr.dat</c> files of Wannier90.</summary>
public static partial class Wannier90
{
    /// <summary>The model, with every hopping divided by the degeneracy of its cell.</summary>
    /// <param name="file">The file.</param>
    /// <param name="lattice">
    /// The lattice, which the file does not hold; by default simple cubic. H(k) does not depend on it, but velocities,
    /// the lengths of a path and Wigner-Seitz cells do.
    /// </param>
    public static Fin<TightBinding> Read(string file, BravaisLattice? lattice = null) =>
        FileProblem.Catch(file, Cause.Unreadable, () =>
            GfFile.IsArchive(file)
                ? throw new FileProblem("this is an HDF5 file, and an _hr.dat file is text.")
                : Untyped.Checked(() => Model(TextLines.Read(file), lattice ?? BravaisLattice.SimpleCubic))
        );

    private static TightBinding Model(string[] lines, BravaisLattice lattice)
    {
        List<NumberRow> rows = Rows(lines);
        if (rows is not [{ Values.Length: 1 }, { Values.Length: 1 }, ..])
            throw new FileProblem(
                "an _hr.dat file starts with a comment, the number of orbitals and the number of cells, each on its own line."
            );
        (int size, int cellCount, int next) = (Whole(rows[0], 0, 1, 46_000), Whole(rows[1], 0, 1, int.MaxValue), 2);
        List<int> degeneracies = [];
        for (; degeneracies.Count < cellCount && next < rows.Count; next++)
            degeneracies.AddRange(rows[next].Values.Select((_, i) => Whole(rows[next], i, 1, int.MaxValue)));
        if (degeneracies.Count > cellCount)
            throw rows[next - 1].Problem($"there are more degeneracies than the {cellCount} cells");
        if ((long)cellCount * size * size is var needed && needed != rows.Count - next)
            throw rows[^1]
                .Problem(
                    $"{cellCount} cells of {size} orbitals need {needed} hoppings, and there are {rows.Count - next}"
                        + (needed > rows.Count - next ? ". The file looks truncated" : "")
                );

        List<NumberRow> hoppings = rows[next..];
        int Decimals(NumberRow row) => Cells.Digits(row.Cells[^1]).Decimals;
        if (
            hoppings[^1].Line == lines.Length
            && hoppings.Count > 1
            && hoppings.SkipLast(1).Select(Decimals).Distinct().ToArray() is [var usual]
            && Decimals(hoppings[^1]) < usual
        )
            throw hoppings[^1].Problem("the last number is cut short. The file looks truncated");

        var t = new LatticeFunction(lattice, Terms(hoppings, size, degeneracies));

        // Both directions of a bond are rounded to six decimals on their own.
        return TightBinding.WhyNotHermitian(t, 1e-5, 1e-5) is { } reason
            ? throw new FileProblem(reason)
            : new(
                new LatticeFunction(
                    lattice,
                    t.Terms.SelectMany(term => new[] { (term.R, 0.5 * term.Value), (-term.R, 0.5 * term.Value.Adjoint()) })
                )
            );
    }

    /// <summary>The lines of numbers, from the first that is one number alone.</summary>
    private static List<NumberRow> Rows(string[] lines)
    {
        List<NumberRow> rows = [];
        foreach ((int index, string line) in lines.Index())
        {
            string[] cells = Cells.Split(TouchingNumber().Replace(line.Split('#', '!')[0], " "));
            double?[] numbers = Array.ConvertAll(cells, Cells.Number);
            if (cells.Length == 0 || (rows.Count == 0 && numbers is not [not null]))
                continue;
            if (Array.FindIndex(numbers, number => !double.IsFinite(number ?? double.NaN)) is var bad and >= 0)
                throw new FileProblem($"line {index + 1}: '{cells[bad]}' is not a finite number.");
            rows.Add(new(index + 1, cells, Array.ConvertAll(numbers, number => number!.Value)));
        }
        return rows;
    }

    /// <summary>Fortran lets a negative number that fills its field touch the one before.</summary>
    [GeneratedRegex(@"(?<=\d)(?=-\d+\.)")]
    private static partial Regex TouchingNumber();

    private static IEnumerable<(Cell, Matrix)> Terms(List<NumberRow> rows, int size, List<int> degeneracies)
    {
        Dictionary<Cell, (int Degeneracy, Complex?[] Elements)> cells = [];
        foreach (NumberRow row in rows)
        {
            if (row.Values.Length != 7)
                throw row.Problem($"a hopping has seven columns (R1 R2 R3 i j Re Im), and this line has {row.Values.Length}");
            Cell cell = Cell.Of(axis => Whole(row, axis, -1_000_000, 1_000_000));
            if (!cells.ContainsKey(cell))
                cells[cell] =
                    cells.Count < degeneracies.Count
                        ? (degeneracies[cells.Count], new Complex?[size * size])
                        : throw row.Problem($"there are more than the {degeneracies.Count} cells of the header");
            ref Complex? element = ref cells[cell].Elements[(Whole(row, 3, 1, size) - 1) * size + Whole(row, 4, 1, size) - 1];
            element = element is null
                ? new Complex(row.Values[5], row.Values[6]) / cells[cell].Degeneracy
                : throw row.Problem("this hopping is given twice");
        }

        // The count is right and nothing is repeated, so nothing is missing.
        return cells.Select(cell => (cell.Key, new Matrix(Array.ConvertAll(cell.Value.Elements, element => element!.Value), size, size)));
    }

    private static int Whole(NumberRow row, int cell, int least, int most) =>
        row.Values[cell] is var value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw row.Problem(
                $"'{row.Cells[cell]}' should be a whole number " + (most == int.MaxValue ? "above zero" : $"from {least} to {most}")
            );
}
