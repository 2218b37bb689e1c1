using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>
/// The self-energies in some text files. The end of a name gives the block. If a block comes more than once, what stands before it tells
/// the impurities apart.
/// </summary>
internal sealed partial class TextSelfEnergy
{
    private readonly SelfEnergyOptions options;
    private readonly List<string> readings = [];

    public TextSelfEnergy(IReadOnlyList<string> names, SelfEnergyOptions options, List<string> warnings)
    {
        this.options = options;
        TextPiece[] pieces = TextPiece.Of(names);
        Files = [.. pieces.SelectMany(piece => piece.Elements?.Values ?? ElementFiles.Expand(piece.File))];
        if (options.BlockNames is not null && pieces is not [{ Elements: null }])
            throw new FileProblem("--blocks names the blocks of one table. Several files have their blocks at the end of their names.");
        if (options.Hints?.ErrorsFile is not null && pieces.Length > 1)
            throw new FileProblem("--errors gives the error bars of one table. Several files have theirs in a column of each.");

        (string Stem, StoredBlock[] Blocks)[] read = [.. pieces.Select(piece => (piece.Stem, BlocksOf(piece, pieces.Length > 1)))];
        Impurities = options.BlockNames is { } given ? Renamed(read[0].Blocks, given) : ByImpurity(read, warnings);
        foreach (StoredBlock[] blocks in Impurities)
            if (blocks.GroupBy(block => block.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
                throw new FileProblem($"the block {twice.Key} is given twice.");
        Form =
            pieces.All(piece => piece.IsNumbered) && options.BlockNames is null ? BlockForm.Numbered
            : pieces.All(piece => piece.Elements is null && !ElementFiles.IsPattern(piece.File)) ? BlockForm.Tables
            : BlockForm.Exact;
    }

    public StoredBlock[][] Impurities { get; }

    public BlockForm Form { get; }

    public string[] Files { get; }

    /// <summary>How the tables were read, and which blocks their files gave.</summary>
    public string ReadAs => string.Join("; ", readings.Distinct());

    private static StoredBlock[][] Renamed(StoredBlock[] blocks, IReadOnlyList<string> names)
    {
        if (blocks is [{ Function.Rows: > 1 } matrix] && names.Count > 1)
            throw new FileProblem(
                $"--blocks has {names.Count} names, and the table is one {matrix.Function.Rows}x{matrix.Function.Rows} matrix."
            );
        if (blocks.Length != names.Count)
            throw new FileProblem($"--blocks has {names.Count} names, and the table has {blocks.Length} blocks.");
        List<List<StoredBlock>> impurities =
        [
            [],
        ];
        foreach ((StoredBlock block, string name) in blocks.Zip(names.Select(BlockLabels.Usual)))
        {
            if (impurities[^1].Any(earlier => earlier.Name == name))
                impurities.Add([]);
            impurities[^1].Add(block with { Name = name });
        }
        return [.. impurities.Select(all => all.ToArray())];
    }

    /// <summary>The number of each stem, if all are the same but for one number.</summary>
    private static double[]? Numbers(string[] stems)
    {
        string[][] parts = [.. stems.Select(stem => Digits().Split(stem))];
        if (parts.Any(one => one.Length != parts[0].Length))
            return null;
        int[] differing = [.. Enumerable.Range(0, parts[0].Length).Where(i => parts.Any(one => one[i] != parts[0][i]))];
        return differing is [var place] && place % 2 == 1 ? [.. parts.Select(one => Cells.Number(one[place])!.Value)] : null;
    }

    private StoredBlock[] BlocksOf(TextPiece piece, bool oneOfSeveral)
    {
        if (piece.Elements is not null)
        {
            (StoredBlock block, string? reading) = ElementBlock.Read(piece, options.Hints);
            Note(reading);
            int count = block.IndexNames.Length;
            Note($"a file for each element{(piece.Elements.Count < count * count ? ", and zero where there is none" : "")}");
            return [block];
        }

        ImmutableArray<StoredFunction> stored = GfFile.ReadStored(piece.File, options.Path, null, options.Hints).OrProblem();
        Note(stored[0].ReadAs);
        StoredBlock[] blocks = BlockLabels.Of(stored);
        bool isSpin = piece.Block is "up" or "down" or "ud";
        if (options.BlockNames is not null)
            return blocks;
        if (blocks is [{ Name: null } diagonal] && piece.IsNumbered && isSpin)
            blocks =
            [
                .. Enumerable
                    .Range(0, diagonal.Function.Rows)
                    .Select(i => diagonal.Picked(i) with { Name = Invariant($"{piece.Block}_{i}") }),
            ];
        else if (blocks is [{ Name: null } lone])
            blocks = [lone with { Name = piece.Block }];
        else if (BlockPlacement.IsUnnamed(blocks) && isSpin && !BothSpins().IsMatch(piece.Stem))
            blocks = [.. blocks.Select(block => block with { Name = $"{piece.Block}_{block.Name}" })];
        else
            blocks = [.. blocks.Select(block => block with { Name = BlockLabels.Usual(block.Name!) })];

        return oneOfSeveral && BlockPlacement.IsUnnamed(blocks)
            ? throw new FileProblem(
                $"{piece.File} is one of several files, so its {blocks.Length} blocks need names in a header, such as up and down."
            )
            : blocks;
    }

    private StoredBlock[][] ByImpurity((string Stem, StoredBlock[] Blocks)[] read, List<string> warnings)
    {
        StoredBlock[] all = [.. read.SelectMany(one => one.Blocks)];
        (string Stem, StoredBlock[] Blocks)[] groups =
        [
            .. read.GroupBy(one => one.Stem, (stem, same) => (stem, same.SelectMany(one => one.Blocks).ToArray())),
        ];
        double[]? numbers = groups.Length > 1 ? Numbers([.. groups.Select(group => group.Stem)]) : null;
        if (read.Length > 1 && all.Any(block => block.Name is null) && (numbers is null || all.Any(block => block.Name is not null)))
            throw new FileProblem(
                $"the name of {read.First(one => one.Blocks[0].Name is null).Stem} "
                    + "must end in the block that the file holds, as in sigma_up_0.dat."
            );
        if (groups.Length == 1 || all.DistinctBy(block => block.Name).Count() == all.Length)
        {
            if (all[0].Name is not null && !BlockPlacement.IsUnnamed(all))
                Note($"taken as {string.Join(", ", all.Select(block => block.Name))}");
            return [all];
        }

        if (numbers is not null)
            Array.Sort(numbers, groups);
        string order = string.Join(", ", groups.Select(group => group.Stem.TrimEnd('_', '-', '.', '/', '\\')));
        if (numbers is null)
            warnings.Add($"the names of the self-energies do not number the impurities, so these are taken in the order {order}.");
        Note($"the impurities in the order {order}");
        return [.. groups.Select(group => group.Blocks)];
    }

    private void Note(string? reading)
    {
        if (reading is not null)
            readings.Add(reading);
    }

    /// <summary>What stands before the last spin in a name such as <c>sigma_up_down.dat</c>, which is not of that spin alone.</summary>
    [GeneratedRegex(@"(?:^|[_./\\-])(up|down|dn|dw|do)[_.-](and[_.-])?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex BothSpins();

    [GeneratedRegex("([0-9]+)")]
    private static partial Regex Digits();
}
