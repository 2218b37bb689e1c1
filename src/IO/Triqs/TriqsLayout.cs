namespace Gf.Typed.IO;

/// <summary>The names that the reader and the writer of TRIQS archives share, and our additions to that layout.</summary>
internal static class TriqsLayout
{
    public const string TagAttribute = "Format",
        BlocksTag = "BlockGf",
        BlockPairsTag = "Block2Gf",
        BlockNamesMember = "block_names";

    /// <summary>On the root of a new file, and on all that is added to one: the version of our additions.</summary>
    public const string VersionAttribute = "gf_typed_version",
        Version = "1";

    /// <summary>
    /// Takes the place of <see cref="TagAttribute"/> on a function with a mesh that TRIQS lacks, and on the blocks around one. TRIQS
    /// fails on a list or a dictionary if it cannot build one member, and takes a group without a tag as it is.
    /// </summary>
    public const string OwnTagAttribute = "gf_typed_format";

    /// <summary>The version of a group with <see cref="OwnTagAttribute"/>, which release 1.0 would not know for a function.</summary>
    public const string OwnTagVersion = "2";

    /// <summary>
    /// On a Matsubara mesh that was positive-only. It is stored unfolded, because TRIQS would unfold it without the transpose.
    /// </summary>
    public const string FoldAttribute = "gf_typed_positive_only";

    /// <summary>
    /// A root group that repeats the path of each function with error bars. TRIQS allows no further member in the function itself.
    /// </summary>
    public const string ErrorsGroup = "gf_typed_errors";

    /// <summary>Members of our own meshes: the sampling points of a basis, and the shift of a zone.</summary>
    public const string TimesMember = "sampling_times",
        IndicesMember = "sampling_indices",
        ShiftMember = "shift";

    /// <summary>In front of the kind, the tag of a mesh that TRIQS lacks.</summary>
    private const string OwnPrefix = "GfTyped:";

    /// <summary>Mesh tags without their prefix, which is <c>Mesh</c>, or <c>Gf</c> on the function in TRIQS 1.</summary>
    private static readonly ImmutableArray<(string Tag, string Kind)> Meshes =
    [
        ("ImFreq", MeshInfo.MatsubaraKind),
        ("ImTime", MeshInfo.ImaginaryTimeKind),
        ("ReFreq", MeshInfo.RealFrequencyKind),
        ("ReTime", MeshInfo.RealTimeKind),
        ("Legendre", StoredBasis.Legendre),
        ("DLR", StoredBasis.Dlr),
        ("DLRImTime", "dlr-imaginary-time"),
        ("DLRImFreq", "dlr-matsubara"),
        ("BrillouinZone", MeshInfo.ZoneKind),
        ("CyclicLattice", MeshInfo.LatticeKind),
    ];

    public static ImmutableArray<string> PairNames { get; } = ["block_names1", "block_names2"];

    public static Hdf5Node[] Items(Hdf5Node list) =>
        InOrder(list.Descend()).ToArray() is var items
        && items.Length == list.Links.Count
        && items.Index().All(item => Cells.Number(item.Item.Name) == item.Index)
            ? items
            : throw list.Problem("the items of the list are not numbered from 0 without a gap");

    public static Hdf5Node OfKnownVersion(Hdf5Node node)
    {
        string known = node.HasAttribute(OwnTagAttribute) ? OwnTagVersion : Version;
        return node.TextAttribute(VersionAttribute) is { } version && version != known
            ? throw node.Problem($"this is of format version {version}, and this release reads version {known}. Use a newer release")
            : node;
    }

    public static bool IsList(Hdf5Node node) =>
        Tag(node) is { } tag
        && (tag is "List" or "Tuple" or "PythonListWrap" or "PythonTupleWrap" || tag.StartsWith("std::vector", StringComparison.Ordinal));

    /// <summary>The kind of mesh of a tag, or the tag itself if it is unknown.</summary>
    public static string KindOf(string tag) =>
        IsOwn(tag)
            ? tag[OwnPrefix.Length..]
            : Meshes.FirstOrDefault(known => tag == "Mesh" + known.Tag || tag.Split('_')[0] == "Gf" + known.Tag).Kind ?? tag;

    public static string TagOf(string kind, bool own) =>
        !own && Meshes.FirstOrDefault(known => known.Kind == kind).Tag is { } tag ? "Mesh" + tag : OwnPrefix + kind;

    public static bool IsOwn(string tag) => tag.StartsWith(OwnPrefix, StringComparison.Ordinal);

    public static string? Tag(Hdf5Node node) =>
        node.TextAttribute(TagAttribute) ?? node.TextAttribute("TRIQS_HDF5_data_scheme") ?? node.TextAttribute(OwnTagAttribute);

    public static bool IsFunction(Hdf5Node node) =>
        Tag(node) is { } tag
        && tag.StartsWith("Gf", StringComparison.Ordinal)
        && tag is not ("GfIndices" or CheckpointFile.Format or CrystalFile.Format)
        && !IsOwn(tag);

    /// <summary>The items of a list are named by numbers, padded or not.</summary>
    public static IEnumerable<Hdf5Node> InOrder(IEnumerable<Hdf5Node> items) =>
        items.OrderBy(item => item.Name.Length).ThenBy(item => item.Name, StringComparer.Ordinal);
}
