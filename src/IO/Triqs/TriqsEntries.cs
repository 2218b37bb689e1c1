using static Gf.Typed.IO.TriqsLayout;

namespace Gf.Typed.IO;

/// <summary>Says what the nodes of an archive are, without reading their data.</summary>
internal static class TriqsEntries
{
    public const string Function = "function",
        Blocks = "blocks",
        Tail = "tail",
        Histogram = "histogram",
        Configuration = "configuration",
        Pool = "pool",
        MonteCarlo = "samples",
        List = "list",
        Group = "group";

    public static ArchiveEntry Of(Hdf5Node node)
    {
        string? tag = Tag(OfKnownVersion(node));
        ArchiveEntry Entry(string kind, params int[] shape) => new(node.Path, kind, [.. shape], tag);
        return tag switch
        {
            "Histogram" when node.IsDataset => Entry(Histogram, node.Shape),
            SomLayout.ConfigurationTag when node.IsDataset => Entry(Configuration, [.. node.Shape.Take(1)]),
            SomLayout.PoolTag when node.IsGroup => Entry(Pool, node["chi_squared"].Shape),
            SamplesLayout.Tag when node.IsGroup => Entry(MonteCarlo, [.. node["batches"].Shape.Take(1)]),
            _ when node.IsDataset => Entry(node.Content.ToString().ToLowerInvariant(), node.ValueShape),
            _ when !node.IsGroup => Entry("other"),
            BlocksTag => Entry(Blocks, TriqsReader.BlockNames(node).Length),
            BlockPairsTag => Entry(Blocks, [.. PairNames.Select(list => TriqsReader.Names(node[list]).Length)]),
            _ when IsFunction(node) || GreenFunction.Is(node) => Entry(Function, node["data"].ValueShape),
            _ when node.LinkOf("omin") is not null && node.LinkOf("data") is not null => Entry(Tail, node["data"].ValueShape),
            _ when node.Links is [{ Name: "i" }, { Name: "r" }] or [{ Name: "r" }, { Name: "i" }]
                    && node.Children.All(part => part is { IsDataset: true, Content: Hdf5Content.Real, Shape: [] }) => Entry("complex"),
            _ => Entry(IsList(node) ? List : Group, node.Links.Count),
        };
    }

    public static IEnumerable<ArchiveEntry> Below(Hdf5Node node, int depth, bool named = true)
    {
        ArchiveEntry entry = Of(node);
        if (depth == 0 || !node.IsGroup || !(named || entry.Kind is List or Group))
            return [entry];
        IReadOnlyList<Hdf5Node> children = node.Descend();
        return
        [
            entry,
            .. (entry.Kind == List ? InOrder(children) : children.OrderBy(child => child.Name, StringComparer.Ordinal)).SelectMany(child =>
                Below(child, depth - 1, named: false)
            ),
            .. Unresolved(node),
        ];
    }

    public static IEnumerable<ArchiveEntry> Unresolved(Hdf5Node group) =>
        group
            .Links.Select(link => link.Name)
            .Except(group.Children.Select(child => child.Name))
            .Select(name => new ArchiveEntry(Selection.Normalised($"{group.Path}/{name}"), "link", [], null));
}
