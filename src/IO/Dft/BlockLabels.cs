using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>Makes the names of blocks, such as <c>down_1</c>, of what a header or a caller calls them, such as <c>yz_dn</c>.</summary>
internal static partial class BlockLabels
{
    /// <summary>
    /// The blocks of a table, named by its header if that gives the spin of each. Orbitals go by their numbers, or as they come.
    /// </summary>
    public static StoredBlock[] Of(IReadOnlyList<StoredFunction> functions)
    {
        StoredBlock[] blocks = [.. functions.Select(StoredBlock.Of)];
        string[] labels = [.. functions.Select(stored => stored.Label ?? "")];
        if (labels.Any(label => Spin().Count(label) != 1))
            return [.. blocks.Zip(labels, (block, label) => block with { HasWordForName = label.Any(char.IsLetter) })];

        string[] rests = [.. labels.Select(label => Spin().Replace(label, "").Trim(' ', '_', '.', ',', '-'))];
        List<string> orbitals = [.. rests.Distinct()];
        if (orbitals.All(rest => Cells.Number(rest) is not null))
            orbitals = [.. orbitals.OrderBy(Cells.Number)];
        string Name(int i) => SpinOf(labels[i]) + (orbitals.Count == 1 ? "" : Invariant($"_{orbitals.IndexOf(rests[i])}"));
        return [.. blocks.Select((block, i) => block with { Name = Name(i) })];
    }

    /// <summary>The name as the bands have it: <c>down_1</c> for <c>DN_1</c> or <c>Sigma_dn_1</c>. Any other name stays.</summary>
    public static string Usual(string name) =>
        Spin().Match(name) is { Success: true } spin && name[(spin.Index + spin.Length)..] is var rest && Number().IsMatch(rest)
            ? SpinOf(name) + rest
            : name;

    private static string SpinOf(string label) =>
        Spin().Match(label).Value.ToLowerInvariant() switch
        {
            "up" or "↑" => "up",
            "ud" => "ud",
            _ => "down",
        };

    [GeneratedRegex(@"(?<!\p{L})(?:up|down|dn|dw|do|ud)(?!\p{L})|[↑↓]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Spin();

    [GeneratedRegex(@"^(_\d+)?$")]
    private static partial Regex Number();
}
