namespace Gf.Typed.IO;

/// <summary>
/// A block of a self-energy with a file <c>i_j</c> for each element, where i and j are the names of its indices. These are numbers, in any
/// steps, or words. An element off the diagonal is zero if its file is missing together with that of its mirror image.
/// </summary>
internal static class ElementBlock
{
    /// <summary>The block, and how the first of its tables was read.</summary>
    public static (StoredBlock Block, string? ReadAs) Read(TextPiece piece, AxisHints? hints)
    {
        IReadOnlyDictionary<string, string> elements = piece.Elements!;
        string[] names = [.. elements.Keys.Select(OnDiagonal).OfType<string>()];
        bool numbered = names.All(name => name.All(char.IsAsciiDigit));
        names = [.. names.OrderBy(name => numbered ? name.Length : 0).ThenBy(name => name, StringComparer.Ordinal)];

        string?[][] files = [.. names.Select(row => names.Select(column => elements.GetValueOrDefault($"{row}_{column}")).ToArray())];
        if (elements.Values.Except(files.SelectMany(row => row)).FirstOrDefault() is { } stray)
            throw new FileProblem(
                $"{stray} is no element of {piece.Block}, whose diagonal has the indices {string.Join(", ", names)}. Is a file missing?"
            );
        for (int i = 0; i < names.Length; i++)
            for (int j = 0; j < names.Length; j++)
                if (files[i][j] is null && files[j][i] is { } mirror)
                    throw new FileProblem($"{mirror} is there, and the file of the element {names[i]}_{names[j]} is missing.");

        StoredFunction first = GfFile.ReadStored(files[0][0]!, null, null, hints).OrProblem()[0];
        StoredBlock block =
            first.Errors is not null && PatternOf(files, names) is { } pattern
                ? StoredBlock.Of(GfFile.ReadStored(pattern, null, null, hints).OrProblem()[0])
                : new(null, Values(files, first.Function, hints));
        string? readAs =
            first.Errors is not null && block.Errors is null ? $"{first.ReadAs}, of which the error bars are left out" : first.ReadAs;
        return (block with { Name = piece.Block, IndexNames = [.. names], IsUnordered = !numbered && names.Length > 1 }, readAs);
    }

    /// <summary>A function on any other mesh is no self-energy, and is handed back to be refused as that.</summary>
    private static IGf Values(string?[][] files, IGf first, AxisHints? hints) =>
        first.Mesh switch
        {
            RealFrequency => ElementFiles.Read<RealFrequency>(files, hints).OrProblem(),
            Matsubara<Fermion> => ElementFiles.Read<Matsubara<Fermion>>(files, hints).OrProblem(),
            _ => first,
        };

    /// <summary>
    /// The pattern that names just these files and counts them without a gap, if there is one. Only a pattern brings error bars.
    /// </summary>
    private static string? PatternOf(string?[][] files, string[] names)
    {
        string first = files[0][0]!;
        string element = $"{names[0]}_{names[0]}";
        int place = first.LastIndexOf(element, StringComparison.Ordinal);
        string pattern = first[..place] + "{i}_{j}" + first[(place + element.Length)..];
        bool counted = names[0] is "0" or "1" && Cells.Number(names[^1]) - Cells.Number(names[0]) == names.Length - 1;
        return counted && ElementFiles.Expand(pattern).Length == files.Sum(row => row.Count(file => file is not null)) ? pattern : null;
    }

    /// <summary>The index of an element such as <c>0_0</c> or <c>x2_y2_x2_y2</c>, or null if it is off the diagonal.</summary>
    private static string? OnDiagonal(string element) =>
        element[..(element.Length / 2)] is { Length: > 0 } half && element == $"{half}_{half}" ? half : null;
}
