namespace Gf.Typed.IO;

/// <summary>
/// A <c>_centres.xyz</c> file: a count, a comment, the centre of each Wannier function as an atom X, and then the real atoms.
/// </summary>
internal static class CentresFile
{
    /// <summary>Wannier90 writes every coordinate with so many.</summary>
    private const int WrittenDecimals = 8;

    /// <summary>The centres in angstrom, of which there must be one for each orbital.</summary>
    public static Cartesian[] Read(string[] lines, int orbitals)
    {
        List<Cartesian> centres = [];
        foreach ((int index, string line) in lines.Index())
        {
            (string[] words, double[] values) = WannierLines.Split(line);
            if (words is not ["X" or "x", ..])
                continue;
            if (values is not [_, var x, var y, var z] || !double.IsFinite(x + y + z))
                throw new FileProblem($"line {index + 1}: a centre is X and three numbers.");
            if (index == lines.Length - 1 && Decimals(words[2]) == WrittenDecimals && Decimals(words[3]) < WrittenDecimals)
                throw new FileProblem($"line {index + 1}: the last number is cut short. The file looks truncated.");
            centres.Add(new(x, y, z));
        }
        return centres.Count == orbitals
            ? [.. centres]
            : throw new FileProblem(
                $"there are {centres.Count} centres, which are the lines with X, and the model has {orbitals} orbitals."
            );
    }

    private static int Decimals(string number) => Cells.Digits(number).Decimals;
}
