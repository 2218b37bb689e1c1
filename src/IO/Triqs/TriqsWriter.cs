using static Gf.Typed.IO.TriqsLayout;

namespace Gf.Typed.IO;

/// <summary>Lays functions out as TRIQS 3.1 does, which TRIQS 3.0, 3.1 and 3.2 all read. The DLR needs 3.2.</summary>
internal static class TriqsWriter
{
    public static Hdf5Tree Tree(StoredFunction[] functions)
    {
        Hdf5Tree root = new Hdf5Tree().Attribute(VersionAttribute, TriqsLayout.Version);
        foreach (IGrouping<string, StoredFunction> atPath in functions.GroupBy(stored => stored.Path))
        {
            if (atPath.Key == "/" || functions.Any(other => other.Path.StartsWith(atPath.Key + "/", StringComparison.Ordinal)))
                throw new FileProblem($"a function cannot be stored at {atPath.Key}, which is the root or holds another function.");
            foreach ((int index, StoredFunction stored) in atPath.Index())
            {
                if (stored.Block is { } name)
                {
                    if (name is "" or "block_names" || name.Contains('/', StringComparison.Ordinal))
                        throw new FileProblem($"'{name}' cannot name a block in an archive.");
                    root.Group(stored.Path)
                        .Attribute(TagAttribute, "BlockGf")
                        .Group("block_names")
                        .Attribute(TagAttribute, "List")
                        .Scalar(Invariant($"{index}"), name);
                }

                string path = $"{stored.Path}/{stored.Block}";
                IGf full = Unfolded(stored.Function);
                int[] shape = [.. Untyped.Axes(full.Mesh).Select(axis => axis.Size), .. stored.Target];
                Hdf5Tree mesh = root.Group(path).Attribute(TagAttribute, "Gf").ComplexArray("data", full.Values, shape).Group("mesh");
                TriqsMeshWriter.Write(mesh, full.Mesh);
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

    /// <summary>The path of the first thing in an existing archive that none of the functions replaces, or null.</summary>
    public static string? FirstLost(Hdf5Node existing, StoredFunction[] functions)
    {
        string[] places = [.. functions.Select(stored => Selection.Normalised($"{stored.Path}/{stored.Block}"))];
        string? Below(Hdf5Node node) =>
            (places.Contains(node.Path) && IsFunction(node))
            || node.Path == "/" + ErrorsGroup
            || functions.Any(stored => stored.Block is not null && node.Path == $"{stored.Path}/block_names")
                ? null
            : node.IsGroup && (node.Path == "/" || places.Any(place => place.StartsWith(node.Path + "/", StringComparison.Ordinal)))
                ? node.Children.Select(Below).FirstOrDefault(path => path is not null)
            : node.Path;
        return Below(existing);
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
