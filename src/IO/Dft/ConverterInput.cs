using Gf.Typed.Embedding;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The <c>.inp</c> file with which dft_tools converts a Wannier90 model.</summary>
/// <param name="Counts">The k-points along each axis.</param>
/// <param name="Electrons">Of both spins in a cell.</param>
/// <param name="Shells">The correlated shells.</param>
/// <param name="SpinOrbit">Whether they have spin-orbit coupling. Their sizes then count both spins.</param>
public sealed record ConverterInput(ImmutableArray<int> Counts, double Electrons, ImmutableArray<LocalShell> Shells, bool SpinOrbit)
{
    /// <summary>Each shell gets a rotation matrix, so that more would take gigabytes before any model is looked at.</summary>
    private const int MostOrbitals = 5000;

    /// <summary>Reads the mode 0 and three counts; the electrons; the number of shells; and for each its atom, sort, l, size, SO and irep.</summary>
    public static Fin<ConverterInput> Read(string file) => FileProblem.Catch(file, Cause.Unreadable, () => Of(TextLines.Read(file)));

    private static ConverterInput Of(string[] lines)
    {
        double[] numbers =
        [
            .. from line in lines.Index()
            from cell in line.Item.Split('#', '!')[0].Replace(',', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            select Cells.Number(cell) is { } x && double.IsFinite(x)
                ? x
                : throw new FileProblem($"line {line.Index + 1}: '{cell}' is no number."),
        ];
        if (
            numbers
            is not [0, >= 1 and <= 1000, >= 1 and <= 1000, >= 1 and <= 1000, var electrons, >= 1 and <= 1000 and var count, .. var rest]
        )
            throw new FileProblem(
                "the file must start with the mode 0 and three counts of k-points, then the electrons, and then the number of shells."
            );
        if (rest.Length < 6 * count || rest.Length > 6 * count + 1)
            throw new FileProblem(
                $"{count} shells need {6 * count} numbers (atom, sort, l, size, SO and irep), and there are {rest.Length}."
            );
        if (rest.Length > 6 * count && rest[^1] != 0)
            throw new FileProblem(
                "the last number is a Fermi energy, which is not applied. Leave it out: the chemical potential follows from the electrons."
            );
        double[][] shells = [.. rest.Chunk(6).Take((int)count)];
        if (
            !numbers[..4].Append(count).Concat(shells.SelectMany(shell => shell)).All(double.IsInteger)
            || shells.Any(shell => shell[3] is < 1 or > 1000)
        )
            throw new FileProblem("all numbers but the electrons must be whole, and a shell has at least one orbital.");
        if (shells.Sum(shell => shell[3]) > MostOrbitals)
            throw new FileProblem($"the shells can have up to {MostOrbitals} orbitals in all.");
        bool spinOrbit = shells.Any(shell => shell[4] == 1);
        return new(
            [.. numbers[1..4].Select(n => (int)n)],
            electrons,
            [.. shells.Select(shell => new LocalShell((int)shell[0], (int)shell[1], (int)shell[2], (int)shell[3] * (spinOrbit ? 2 : 1)))],
            spinOrbit
        );
    }
}
