namespace Gf.Typed.IO;

/// <summary>Finds the groups of an open archive of dft_tools by their usual or their given names.</summary>
internal sealed class DftGroupFinder(Hdf5Node root, DftGroups names)
{
    public Hdf5Node Input => field ??= names.Input is null ? root.Find("dft_input") ?? throw NoInput() : Named(names.Input);

    public Hdf5Node CorrelatedSymmetries => Required(names.CorrelatedSymmetries, "symmcorr");

    public Hdf5Node PartialSymmetries => Required(names.PartialSymmetries, "symmpar");

    public Hdf5Node? PartialProjectors => Optional(names.PartialProjectors, "parproj");

    public Hdf5Node? Bands => Optional(names.Bands, "bands");

    public Hdf5Node? Transport => Optional(names.Transport, "transp");

    public Hdf5Node? Misc => Optional(names.Misc, "misc");

    private static bool HoldsBands(Hdf5Node group) =>
        group.IsGroup && group.LinkOf("hopping") is not null && group.LinkOf("corr_shells") is not null;

    private static string Advice(string key) => $"Name it with --groups {key}=NAME, or in a model file with lattice.groups.{key}.";

    private Hdf5Node Named(string path) =>
        root.At(path) is { IsGroup: true } group
            ? group
            : throw new FileProblem(
                $"there is no group {path}. The root holds {Selection.Listed([.. root.Links.Select(link => link.Name)])}."
            );

    private Hdf5Node? Optional(string? name, string key) =>
        name is null ? root.At(Input.Path[..(Input.Path.LastIndexOf('/') + 1)] + $"dft_{key}_input") : Named(name);

    private Hdf5Node Required(string? name, string key) =>
        Optional(name, key)
        ?? throw new FileProblem($"the k-points are reduced by symmetry, and the group dft_{key}_input is missing. {Advice(key)}");

    private FileProblem NoInput()
    {
        IEnumerable<Hdf5Node> groups = root.Children.Where(child => child.IsGroup);
        string[] likely = [.. groups.Concat(groups.SelectMany(group => group.Children)).Where(HoldsBands).Select(group => group.Path)];
        return new(
            likely is []
                ? "there is no group dft_input, so this is no archive of dft_tools."
                : $"there is no group dft_input, but there are bands in {Selection.Listed(likely)}. {Advice("input")}"
        );
    }
}
