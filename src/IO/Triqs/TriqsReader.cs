using System.Text.RegularExpressions;
using static Gf.Typed.IO.TriqsLayout;

namespace Gf.Typed.IO;

/// <summary>Finds the functions of an archive of any TRIQS generation, or of Green. One file can mix them, so each group decides for itself.</summary>
internal static partial class TriqsReader
{
    public static ImmutableArray<FunctionInfo> List(string file) =>
        Hdf5Node.Open<ImmutableArray<FunctionInfo>>(
            file,
            root =>
                [
                    .. Holders(root)
                        .SelectMany(group =>
                            GreenFunction.Is(group)
                                ? [new GreenFunction(group).Describe(group.Path)]
                                : Members(group).Select(member => new TriqsFunction(member.Group).Describe(group.Path, member.Block))
                        ),
                ]
        );

    /// <summary>A path that leads to functions is followed, and nothing beside it is opened.</summary>
    public static List<StoredFunction> Read(string file, string? path, string? block) =>
        Hdf5Node.Open(
            file,
            root =>
            {
                Hdf5Node? named = OfKnownVersion(root);
                foreach (string name in Selection.Parts(path ?? ""))
                    named = named is null || Holds(named) ? named : named.Find(name);
                IEnumerable<Hdf5Node> groups = named is not null && Holds(named) ? [named] : Holders(root);
                return Selection
                    .Of([.. groups.SelectMany(group => Readers(root, group))], entry => (entry.Path, entry.Block), path, block)
                    .ConvertAll(entry => entry.Read());
            }
        );

    private static bool Holds(Hdf5Node node) =>
        OfKnownVersion(node).IsGroup && (Tag(node) is BlocksTag or BlockPairsTag || IsFunction(node) || GreenFunction.Is(node));

    private static IEnumerable<Hdf5Node> Holders(Hdf5Node group) =>
        Holds(group)
            ? [group]
            : group.Descend().Where(child => child.IsGroup).OrderBy(child => child.Name, StringComparer.Ordinal).SelectMany(Holders);

    private static IEnumerable<(string? Block, (string, string)? Pair, Hdf5Node Group)> Members(Hdf5Node group) =>
        Tag(group) switch
        {
            BlocksTag => BlockNames(group).Select(name => ((string?)name, ((string, string)?)null, group[name])),
            BlockPairsTag => from first in Names(@group[PairNames[0]])
                             from second in Names(@group[PairNames[1]])
                             select ((string?)$"{first}_{second}", ((string, string)?)(first, second), @group[$"{first}_{second}"]),
            _ => [(null, null, group)],
        };

    private static IEnumerable<(string Path, string? Block, Func<StoredFunction> Read)> Readers(Hdf5Node root, Hdf5Node group)
    {
        (string, string?, Func<StoredFunction>) Reader(string? block, Func<StoredFunction> read) => (group.Path, block, read);
        if (GreenFunction.Is(group) && new GreenFunction(group) is var green)
            return from spin in Enumerable.Range(0, green.Shape[1])
                   from k in Enumerable.Range(0, green.Shape[2])
                   let name = Invariant($"spin{spin}_k{k}")
                   select Reader(name, () => new(green.At(spin, k), @group.Path, name));
        return Members(group)
            .Select(member =>
                Reader(
                    member.Block,
                    () =>
                        new TriqsFunction(member.Group).Read(
                            group.Path,
                            member.Block,
                            root.At($"{ErrorsGroup}{member.Group.Path}/data")
                        ) with
                        {
                            BlockPair = member.Pair,
                        }
                )
            );
    }

    /// <summary>Files from 2014 have the names as one Python literal.</summary>
    public static string[] BlockNames(Hdf5Node group) =>
        group.Find(BlockNamesMember) is null && group.Find("indices") is { IsGroup: false } literal
            ? [.. PythonItem().Matches(literal.Text()).Select(match => match.Groups["name"].Value)]
            : Names(group[BlockNamesMember]);

    public static string[] Names(Hdf5Node list) =>
        (list.IsGroup ? [.. InOrder(list.Children).Select(item => item.Text())] : list.Texts()) is var names
        && names.Distinct().Count() == names.Length
            ? names
            : throw list.Problem("a block name is repeated");

    [GeneratedRegex("""'(?<name>[^']*)'|"(?<name>[^"]*)"|(?<name>-?\d+)""")]
    private static partial Regex PythonItem();
}
