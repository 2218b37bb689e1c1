namespace Gf.Typed.IO;

/// <summary>The names that the reader and the writer of TRIQS archives share, and our additions to that layout.</summary>
internal static class TriqsLayout
{
    public const string TagAttribute = "Format";

    /// <summary>On the root: the version of our additions.</summary>
    public const string VersionAttribute = "gf_typed_version",
        Version = "1";

    /// <summary>On a Matsubara mesh that was positive-only. It is stored unfolded, because TRIQS would unfold it without the transpose.</summary>
    public const string FoldAttribute = "gf_typed_positive_only";

    /// <summary>A root group that repeats the path of each function with error bars. TRIQS allows no further member in the function itself.</summary>
    public const string ErrorsGroup = "gf_typed_errors";

    /// <summary>Mesh tags without their prefix, which is <c>Mesh</c>, or <c>Gf</c> on the function in TRIQS 1.</summary>
    public static readonly ImmutableArray<(string Tag, string Kind)> Meshes =
    [
        ("ImFreq", MeshInfo.MatsubaraKind),
        ("ImTime", MeshInfo.ImaginaryTimeKind),
        ("ReFreq", MeshInfo.RealFrequencyKind),
        ("ReTime", MeshInfo.RealTimeKind),
        ("Legendre", "legendre"),
        ("DLR", "dlr"),
        ("DLRImTime", "dlr-imaginary-time"),
        ("DLRImFreq", "dlr-matsubara"),
        ("BrillouinZone", "brillouin-zone"),
        ("CyclicLattice", "lattice"),
    ];

    public static string? Tag(Hdf5Node node) => node.TextAttribute(TagAttribute) ?? node.TextAttribute("TRIQS_HDF5_data_scheme");

    public static bool IsFunction(Hdf5Node node) =>
        Tag(node) is { } tag && tag.StartsWith("Gf", StringComparison.Ordinal) && tag != "GfIndices";

    /// <summary>The items of a list are named by numbers, padded or not.</summary>
    public static IEnumerable<Hdf5Node> InOrder(IEnumerable<Hdf5Node> items) =>
        items.OrderBy(item => item.Name.Length).ThenBy(item => item.Name, StringComparer.Ordinal);
}
