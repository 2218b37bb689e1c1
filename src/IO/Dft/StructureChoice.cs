namespace Gf.Typed.IO;

/// <summary>
/// Finds the block structure that a self-energy is in. One that is named, or stored with the function, must have its blocks. Any other in
/// the archives is taken if it has them, and gives a warning if none has.
/// </summary>
internal sealed class StructureChoice(StoredBlock[][] impurities, List<string> warnings)
{
    private const string Advice = "Choose with --block-structure /GROUP/NAME, or take the blocks as they are with --block-structure none.";

    /// <summary>Whether the blocks are whole spins, as those of the bands are. A solver seldom has these names.</summary>
    private bool AreWholeSpins => impurities.All(blocks => blocks.All(block => block.Name is null or "up" or "down" or "ud"));

    /// <summary>The structure at a path that the caller has named, in the first archive that has the path.</summary>
    public Found Named(IReadOnlyList<string> archives, string path)
    {
        foreach (string archive in archives)
            if (Archive.Reading(archive, "/", root => root.At(path) is not null).OrProblem())
                return Suiting(Read(archive, path)) ?? throw Unsuited(Read(archive, path));
        throw new FileProblem(
            $"there is no block structure {path} in {(archives.Count == 0 ? "any archive" : string.Join(" or ", archives))}."
        );
    }

    /// <summary>
    /// The structure that is stored with the function. Null if the function is in whole spins, and so no longer in the basis of the solver.
    /// </summary>
    public Found? Own(string archive, string path)
    {
        (string File, StoredStructure Structure) own = Read(archive, path);
        if (Suiting(own) is { } found)
            return found;
        if (!AreWholeSpins)
            throw Unsuited(own);
        WarnOfUnused([own]);
        return null;
    }

    /// <summary>The structure with these blocks in the first archive that has one.</summary>
    public Found? Any(IReadOnlyList<string> archives)
    {
        List<(string File, StoredStructure Structure)> unused = [];
        foreach (string archive in archives)
        {
            (string File, StoredStructure Structure)[] all = [.. PathsIn(archive).Select(path => Read(archive, path))];
            Found[] suiting = [.. all.Select(Suiting).OfType<Found>()];
            if (suiting.Any(other => !other.Structure.ActsLike(suiting[0].Structure)))
                throw new FileProblem(
                    $"{archive} has different block structures with these blocks: "
                        + $"{Selection.Listed([.. suiting.Select(one => one.Structure.Path)])}. {Advice}"
                );
            if (suiting is [var first, ..])
                return first;
            unused.AddRange(all);
        }
        WarnOfUnused(unused);
        return null;
    }

    private static (string File, StoredStructure Structure) Read(string archive, string path) =>
        Archive
            .Reading(archive, path, group =>
                StoredStructure.Is(group)
                    ? (archive, new StoredStructure(group))
                    : throw group.Problem("this is no block structure of dft_tools")
            )
            .IfFail(failure => throw new FileProblem($"{failure.Message} {Advice}"));

    /// <summary>
    /// People save a structure at the root, in a group, or in a group for each iteration. The long lists of the bands are not searched.
    /// </summary>
    private static string[] PathsIn(string archive)
    {
        static IEnumerable<string> Below(Hdf5Node group, int depth) =>
            StoredStructure.Is(group) ? [group.Path]
            : depth == 0 || !group.IsGroup || TriqsLayout.IsList(group) ? []
            : group.Children.SelectMany(child => Below(child, depth - 1));
        return Archive.Reading(archive, "/", root => Below(root, depth: 3).Order(StringComparer.Ordinal).ToArray()).OrProblem();
    }

    private Found? Suiting((string File, StoredStructure Structure) one) =>
        one.Structure.Completed(impurities) is { } blocks ? new(one.File, one.Structure, blocks) : null;

    private string Blocks() =>
        string.Join(
            "; ",
            impurities.Select(blocks => string.Join(", ", blocks.Select(b => $"{b.Name} ({b.Function.Rows}x{b.Function.Rows})".Trim())))
        );

    private FileProblem Unsuited((string File, StoredStructure Structure) one) =>
        new($"the self-energy has the blocks {Blocks()}, and the block structure {one.Structure.Path} has {one.Structure}. {Advice}");

    private void WarnOfUnused(List<(string File, StoredStructure Structure)> unused)
    {
        // Whole spins are what a structure that only cuts the shell into blocks would give anyway.
        foreach (
            (string file, StoredStructure structure) in unused.Where(one => !AreWholeSpins || one.Structure.Bases.Any(b => b.MixesOrbitals))
        )
            warnings.Add(
                $"the block structure {structure.Path} of {file} is not applied: "
                    + $"it has the blocks {structure}, and the self-energy {Blocks()}. "
                    + "The self-energy is taken to be in the local frame of the bands."
            );
    }

    /// <summary>A structure, its archive, and the blocks of each impurity as it has them.</summary>
    public sealed record Found(string File, StoredStructure Structure, StoredBlock[][] Blocks);
}
