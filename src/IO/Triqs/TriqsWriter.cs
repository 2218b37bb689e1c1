using static Gf.Typed.IO.TriqsLayout;

namespace Gf.Typed.IO;

/// <summary>Lays functions out as TRIQS 3.1 does, which TRIQS 3.0, 3.1 and 3.2 all read. The DLR needs 3.2.</summary>
internal static class TriqsWriter
{
    public static Hdf5Tree Add(Hdf5Tree root, StoredFunction[] functions)
    {
        foreach (IGrouping<string, StoredFunction> atPath in functions.GroupBy(stored => stored.Path))
        {
            if (atPath.Key == "/" || functions.Any(other => other.Path.StartsWith(atPath.Key + "/", StringComparison.Ordinal)))
                throw new FileProblem($"a function cannot be stored at {atPath.Key}, which is the root or holds another function.");
            if (atPath.First().Block is not null)
                WriteNames(root.Group(atPath.Key), [.. atPath]);
            foreach (StoredFunction stored in atPath)
            {
                string path = $"{stored.Path}/{stored.Block}";
                IGf full = Unfolded(stored.Function);
                int[] shape = [.. Untyped.Axes(full.Mesh).Select(axis => axis.Size), .. stored.Target];
                Hdf5Tree mesh = Tagged(root.Group(path), "Gf", stored).ComplexArray("data", full.Table.Data, shape).Group("mesh");
                TriqsMeshWriter.Write(mesh, full.Mesh);
                IndexNames.Write(root.Group(path), stored);
                if (MeshInfo.Of(stored.Function.Mesh).PositiveOnly == true)
                    mesh.Attribute(FoldAttribute, "1");
                if (stored.Errors is { } errors)
                    root.Group(ErrorsGroup + path)
                        .ComplexArray(
                            "data",
                            [.. Unfolded(errors).Values.ToArray().Select(e => new Complex(e.Real, Math.Abs(e.Imaginary)))],
                            shape
                        );
            }
        }
        return root;
    }

    /// <summary>What writing these functions over a node would lose: all that is not ours, or is not written anew. Else null.</summary>
    public static string? Lost(Hdf5Node existing, StoredFunction[] functions)
    {
        string?[] blocks = [.. functions.Where(stored => stored.Path == existing.Path).Select(stored => stored.Block)];
        if (!existing.HasAttribute(VersionAttribute))
            return existing.Path;
        if (blocks is [null] || Tag(existing) is not (BlocksTag or BlockPairsTag))
            return blocks is [null] && IsFunction(existing) ? null : existing.Path;
        return existing.Links.Select(link => link.Name).Except([.. blocks, BlockNamesMember, .. PairNames]).FirstOrDefault() is { } other
            ? $"{existing.Path}/{other}"
            : null;
    }

    /// <summary>TRIQS sees the tag of a group only if it can build all functions in the group.</summary>
    private static Hdf5Tree Tagged(Hdf5Tree group, string tag, params StoredFunction[] functions) =>
        functions.All(stored => TriqsMeshWriter.IsKnownToTriqs(stored.Function.Mesh))
            ? group.Attribute(TagAttribute, tag)
            : group.Attribute(OwnTagAttribute, tag).Attribute(VersionAttribute, OwnTagVersion);

    /// <summary>Blocks with two names make a Block2Gf if every pair of the names is there.</summary>
    private static void WriteNames(Hdf5Tree group, StoredFunction[] blocks)
    {
        string[] names = [.. blocks.Select(stored => stored.Block!)];
        if (
            Array.Find(
                names,
                name => name is "" or BlockNamesMember || PairNames.Contains(name) || name.Contains('/', StringComparison.Ordinal)
            ) is
            { } odd
        )
            throw new FileProblem($"'{odd}' cannot name a block in an archive.");
        (string First, string Second)[] pairs = [.. blocks.Select(stored => stored.BlockPair).OfType<(string, string)>()];
        string[] first = [.. pairs.Select(pair => pair.First).Distinct()],
            second = [.. pairs.Select(pair => pair.Second).Distinct()];
        bool paired = (from a in first from b in second select $"{a}_{b}")
            .Order()
            .SequenceEqual(names.Order());
        Tagged(group, paired ? BlockPairsTag : BlocksTag, blocks);
        foreach (
            (string member, string[] list) in paired ? [(PairNames[0], first), (PairNames[1], second)] : new[] { (BlockNamesMember, names) }
        )
            foreach ((int index, string name) in list.Index())
                group.Group(member).Attribute(TagAttribute, "List").Scalar(Invariant($"{index}"), name);
    }

    private static IGf Unfolded(IGf function) =>
        function switch
        {
            { Rows: var rows, Columns: var columns } when rows != columns && MeshInfo.Of(function.Mesh).PositiveOnly == true =>
                throw new FileProblem("a positive-only function must be square to be unfolded for an archive. Write it as text."),
            { Mesh: Matsubara<Fermion> mesh } => function.Relabelled(mesh).Unfolded(),
            { Mesh: Matsubara<Boson> mesh } => function.Relabelled(mesh).Unfolded(),
            _ => function,
        };
}
