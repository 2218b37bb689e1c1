using Gf.Typed.Embedding;

namespace Gf.Typed.IO;

/// <summary>How far the blocks of a file say where they belong.</summary>
internal enum BlockForm
{
    /// <summary>Each has the size of what it is named for, as in an archive.</summary>
    Exact,

    /// <summary>They are tables, of which a scalar serves every orbital of its spin.</summary>
    Tables,

    /// <summary>They are the files of a pattern with <c>{i}</c> alone, which counts orbitals or impurities.</summary>
    Numbered,
}

/// <summary>
/// Gives the blocks of a stored self-energy the names that some bands have, where the files leave that open, and says how.
/// </summary>
internal sealed record BlockPlacement(StoredBlock[][] Impurities, BlockForm Form)
{
    /// <summary>The blocks of each impurity under names that <c>bands.With</c> takes, and what had to be assumed for that.</summary>
    public (StoredBlock[][] Impurities, string[] Assumed) On(ProjectedBands bands)
    {
        List<string> assumed = [];
        StoredBlock[][] impurities = Impurities;
        if (NumbersTheImpuritiesOf(bands))
        {
            impurities = ByNumber(Impurities[0]);
            assumed.Add("{i} counts the impurities");
        }
        else if (Impurities is [var columns] && IsUnnamed(columns))
        {
            impurities = [Named(columns, bands, assumed)];
        }

        // A wrong number of impurities is left to bands.With, which names both sides.
        int OrbitalsOf(int impurity) => bands.Impurities.ElementAtOrDefault(impurity)?.Size ?? 1;
        bool spreads = Form != BlockForm.Exact;
        StoredBlock[][] placed = [.. impurities.Select((blocks, i) => Filled(blocks, bands, OrbitalsOf(i), assumed, spreads))];
        return (placed, [.. assumed.Distinct()]);
    }

    /// <summary>Whether the blocks are those of a table without names, which the reader of tables counts from 0.</summary>
    public static bool IsUnnamed(IReadOnlyList<StoredBlock> blocks) =>
        blocks.Count > 1 && blocks.Index().All(block => block.Item.Name == Invariant($"{block.Index}"));

    /// <summary>The diagonal of a lone matrix, or the blocks up_i and down_i, as a scalar of each spin for each i.</summary>
    private static StoredBlock[][] ByNumber(StoredBlock[] blocks) =>
        blocks is [{ Name: null } lone]
            ? [.. Enumerable.Range(0, lone.Function.Rows).Select(i => new[] { lone.Picked(i) })]
            :
            [
                .. blocks
                    .GroupBy(block => block.Name!.Split('_')[^1], block => block with { Name = block.Name!.Split('_')[0] })
                    .Select(same => same.ToArray()),
            ];

    /// <summary>
    /// Every way to see the blocks of a table as the spins and orbitals of one impurity, with the names that it gives them.
    /// </summary>
    private static List<(string Meaning, string[] Names)> Readings(StoredBlock[] columns, ImmutableArray<string> spins, int orbitals)
    {
        bool scalars = columns.All(column => column.Function.Rows == 1);
        IEnumerable<int> all = Enumerable.Range(0, orbitals);
        List<(string Meaning, string[] Names)> readings = [];
        if (columns.Length == spins.Length && (scalars || columns.All(column => column.Function.Rows == orbitals)))
            readings.Add(("the spins", [.. spins]));
        if (scalars && columns.Length == orbitals)
            readings.Add(("the orbitals", [.. all.Select(a => Invariant($"{spins[0]}_{a}"))]));
        if (scalars && orbitals > 1 && spins.Length == 2 && columns.Length == 2 * orbitals)
        {
            readings.Add(("all orbitals of one spin first", [.. from spin in spins from a in all select Invariant($"{spin}_{a}")]));
            readings.Add(("both spins of one orbital first", [.. from a in all from spin in spins select Invariant($"{spin}_{a}")]));
        }
        return readings;
    }

    /// <summary>The blocks of a table with the names of their spins and orbitals, if all readings give the same self-energy.</summary>
    private static StoredBlock[] Named(StoredBlock[] columns, ProjectedBands bands, List<string> assumed)
    {
        int orbitals = bands.Impurities[0].Size;
        List<(string Meaning, string[] Names)> readings = Readings(columns, bands.Spins, orbitals);

        // Two of several orbitals, with their names above them, must not pass for the spins.
        bool contradictsHeader =
            orbitals > 1 && readings.Count == 1 && columns.Length != orbitals && columns.Any(column => column.HasWordForName);
        if (readings.Count == 0 || contradictsHeader || bands.Impurities.Length > 1)
            throw new FileProblem(
                $"the table has {columns.Length} blocks without the names of spins, "
                    + $"and the bands have the spins {string.Join(" and ", bands.Spins)} with impurities of "
                    + $"{string.Join(", ", bands.Impurities.Select(shell => shell.Size))} orbitals. "
                    + "Name the blocks with --blocks, as in up_0,down_0; "
                    + "a name that comes again starts the next impurity."
            );

        StoredBlock[] Taken(string[] names) => [.. columns.Zip(names, (column, name) => column with { Name = name })];
        Blocks<Gf<IMesh>> Result(string[] names) =>
            Blocks.Of(
                Filled(Taken(names), bands, orbitals, [], spreads: true).Select(block => (block.Name!, StoredBlock.Open(block.Function)))
            );
        if (readings.Any(reading => !Result(reading.Names).Equals(Result(readings[0].Names))))
            throw new FileProblem(
                $"the {columns.Length} blocks of the table can be "
                    + string.Join(" or ", readings.Select(reading => $"{reading.Meaning} (--blocks {string.Join(',', reading.Names)})"))
                    + ". Say which, by that flag or by a header."
            );
        assumed.Add($"its {columns.Length} blocks are {readings[0].Meaning}: {string.Join(", ", readings[0].Names)}");
        return Taken(readings[0].Names);
    }

    /// <summary>
    /// The blocks with those of the spins that they leave out, and if it <paramref name="spreads"/>, a scalar on each orbital.
    /// </summary>
    private static StoredBlock[] Filled(StoredBlock[] blocks, ProjectedBands bands, int orbitals, List<string> assumed, bool spreads)
    {
        if (blocks is [{ Name: null } lone])
        {
            blocks = [.. bands.Spins.Select(spin => lone with { Name = spin })];
            spreads = true;
            if (bands.Spins.Length > 1)
                assumed.Add("one function serves both spins");
        }
        else if (StoredBlock.WithSpinDown(blocks) is var both && both.Length > blocks.Length)
        {
            blocks = both;
            assumed.Add("spin down is as spin up");
        }
        if (!spreads || orbitals == 1 || !blocks.All(block => block.Function.Rows == 1 && bands.Spins.Contains(block.Name!)))
            return blocks;
        assumed.Add($"a scalar serves all {orbitals} orbitals");
        return
        [
            .. from block in blocks from a in Enumerable.Range(0, orbitals) select block with { Name = Invariant($"{block.Name}_{a}") },
        ];
    }

    /// <summary>Whether a pattern has one file for each of several impurities, so that it cannot count the orbitals of one.</summary>
    private bool NumbersTheImpuritiesOf(ProjectedBands bands) =>
        Form == BlockForm.Numbered
        && Impurities.Length == 1
        && bands.Impurities.Length > 1
        && ByNumber(Impurities[0]).Length == bands.Impurities.Length;
}
