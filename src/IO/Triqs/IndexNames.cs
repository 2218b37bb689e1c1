namespace Gf.Typed.IO;

/// <summary>
/// The names of the orbitals of a stored function. TRIQS has them in the member <c>indices</c> up to 3.1, and none later. Ours are an
/// attribute, since TRIQS fails on a member of a function that it does not know.
/// </summary>
internal static class IndexNames
{
    private const string Attribute = "gf_typed_index_names";

    /// <summary>One name for each row, or none.</summary>
    public static ImmutableArray<string> Read(Hdf5Node function, int rows)
    {
        Hdf5Node? indices = function.Find("indices"),
            ofRows = indices is { IsGroup: true } ? indices.Find("left") ?? indices.Find("r0") : null;
        string[] names =
            function.TextAttribute(Attribute) is { } own ? [.. own.Split(',').Select(Uri.UnescapeDataString)]
            : ofRows is { IsDataset: true, Content: Hdf5Content.Text } ? ofRows.Texts()
            : [];
        return names.Length == rows ? [.. names] : [];
    }

    /// <summary>Whether the names say more than the positions do.</summary>
    public static bool AreTelling(ImmutableArray<string> names) => names.Where((name, i) => name != Invariant($"{i}")).Any();

    /// <summary>Names that are not one for each row are left from another function, and are not written.</summary>
    public static void Write(Hdf5Tree function, StoredFunction stored)
    {
        if (stored.IndexNames.Length == stored.Function.Rows && AreTelling(stored.IndexNames))
            function.Attribute(Attribute, string.Join(',', stored.IndexNames.Select(OwnText.Escaped)));
    }
}
