using System.Text.RegularExpressions;
using Entry = (string Path, string? Block, Gf.Typed.IO.Hdf5Node Group);

namespace Gf.Typed.IO;

/// <summary>Finds the functions of an archive of any TRIQS generation. One file can mix generations, so each group decides for itself.</summary>
internal static partial class TriqsReader
{
    /// <summary>Links can form a circle.</summary>
    private const int DeepestGroup = 40;

    public static ImmutableArray<FunctionInfo> List(string file) =>
        Hdf5Node.Open<ImmutableArray<FunctionInfo>>(
            file,
            root => [.. Entries(root).Select(entry => new TriqsFunction(entry.Group).Describe(entry.Path, entry.Block))]
        );

    public static List<StoredFunction> Read(string file, string? path, string? block) =>
        Hdf5Node.Open(
            file,
            root =>
                Selection
                    .Of(Entries(root), entry => (entry.Path, entry.Block), path, block)
                    .ConvertAll(entry =>
                    {
                        Hdf5Node? errors = entry
                            .Group.Path.Split('/', StringSplitOptions.RemoveEmptyEntries)
                            .Aggregate(root.Find(TriqsLayout.ErrorsGroup), (node, name) => node?.Find(name));
                        return new TriqsFunction(entry.Group).Read(entry.Path, entry.Block, errors?.Find("data"));
                    })
        );

    private static List<Entry> Entries(Hdf5Node root) =>
        root.TextAttribute(TriqsLayout.VersionAttribute) is { } version and not TriqsLayout.Version
            ? throw new FileProblem(
                $"the archive is of format version {version}, and this release reads version {TriqsLayout.Version}. Use a newer release."
            )
            : [.. Below(root, 0)];

    private static IEnumerable<Entry> Below(Hdf5Node group, int depth) =>
        TriqsLayout.Tag(group) switch
        {
            "BlockGf" => BlockNames(group).Select(name => (group.Path, (string?)name, group[name])),
            "Block2Gf" => from first in Names(@group["block_names1"])
                          from second in Names(@group["block_names2"])
                          select (@group.Path, (string?)$"{first}_{second}", @group[$"{first}_{second}"]),
            _ when TriqsLayout.IsFunction(group) => [(group.Path, null, group)],
            _ when depth < DeepestGroup => group
                .Children.Where(child => child.IsGroup)
                .OrderBy(child => child.Name, StringComparer.Ordinal)
                .SelectMany(child => Below(child, depth + 1)),
            _ => throw group.Problem("the groups are nested without end"),
        };

    /// <summary>Files from 2014 have the names as one Python literal.</summary>
    private static string[] BlockNames(Hdf5Node group) =>
        group.Find("block_names") is null && group.Find("indices") is { IsGroup: false } literal
            ? [.. PythonItem().Matches(literal.Text()).Select(match => match.Groups["name"].Value)]
            : Names(group["block_names"]);

    private static string[] Names(Hdf5Node list) =>
        (list.IsGroup ? [.. TriqsLayout.InOrder(list.Children).Select(item => item.Text())] : list.Texts()) is var names
        && names.Distinct().Count() == names.Length
            ? names
            : throw list.Problem("a block name is repeated");

    [GeneratedRegex("""'(?<name>[^']*)'|"(?<name>[^"]*)"|(?<name>-?\d+)""")]
    private static partial Regex PythonItem();
}
