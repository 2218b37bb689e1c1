namespace Gf.Typed.IO;

/// <summary>The hybridisation or the Weiss field in the file that the table [bath] of a model names.</summary>
/// <param name="Blocks">Its blocks.</param>
/// <param name="ReadAs">How a table was understood; null for an archive.</param>
internal sealed record BathFile(Blocks<IGf> Blocks, string? ReadAs)
{
    public static BathFile Read(ModelTable model, ModelTable bath, string key)
    {
        string file = bath.File(key)!;
        string? path = bath.Text("path");
        var keys = new TableKeys(bath);
        string[]? names = keys.BlockNames;
        if (
            path is null
            && keys.Read(model.Positive("beta"), hints => GfFile.List(file, hints)).Select(one => one.Path).Distinct().ToArray()
                is [_, _, ..] paths
        )
            throw bath.Missing("path", $"one of {Selection.Listed(paths)}");
        ImmutableArray<StoredFunction> stored = keys.Read(model.Positive("beta"), hints => GfFile.ReadStored(file, path, null, hints));
        bath.AddFiles(ElementFiles.Expand(file));

        (StoredBlock[] blocks, string? assumed) = names is null
            ? Recognised(BlockLabels.Of(stored), model, bath)
            : Renamed(stored, names, bath);
        string? readAs = stored[0].ReadAs is { } reading ? keys.InTermsOfKeys(assumed is null ? reading : $"{reading}; {assumed}") : null;
        return new(Typed.Blocks.Of(blocks.Select(block => (block.Name!, block.Function))), readAs);
    }

    private static (StoredBlock[], string?) Renamed(ImmutableArray<StoredFunction> stored, string[] names, ModelTable bath)
    {
        if (names.Length != stored.Length)
            throw bath.Problem("blocks", $"has {names.Length} names, and the file has {stored.Length} blocks");
        StoredBlock[] blocks = StoredBlock.WithSpinDown([.. stored.Zip(names, (one, name) => StoredBlock.Of(one) with { Name = name })]);
        return (blocks, blocks.Length > names.Length ? "spin down is as spin up" : null);
    }

    /// <summary>A lone function stands for both spins, and two blocks without names are the spins.</summary>
    private static (StoredBlock[], string?) Recognised(StoredBlock[] blocks, ModelTable model, ModelTable bath)
    {
        if (blocks is [{ Name: null } lone])
            return ([lone with { Name = "up" }, lone with { Name = "down" }], "one function serves both spins");
        string[] levels = [.. model.Table("h").Keys];
        if (!BlockPlacement.IsUnnamed(blocks) || levels.Contains("0"))
            return (blocks, null);
        if (blocks is [var up, var down])
            return (
                levels.Contains("up") ? [up with { Name = "up" }, down with { Name = levels.Contains("dn") ? "dn" : "down" }] : blocks,
                "its two blocks are the spins (bath.blocks = \"up_0,up_1\" if they are orbitals)"
            );
        return model.Number("U") == 0 && levels is []
            ? (blocks, null)
            : throw bath.Missing(
                "blocks",
                $"the spin and orbital of each of the {blocks.Length} blocks of the table, as in \"up_0,down_0,up_1,down_1\""
            );
    }
}
