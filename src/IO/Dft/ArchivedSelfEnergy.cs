using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>
/// Finds the self-energy in an archive. The names of those of several impurities end in <c>_0</c>, <c>_1</c> and so on, or are a list.
/// </summary>
internal static partial class ArchivedSelfEnergy
{
    /// <summary>The path of the self-energy of each impurity.</summary>
    /// <param name="entries">All that the archive holds.</param>
    /// <param name="path">The function or its group, if the caller has named it.</param>
    public static string[] Chosen(ImmutableArray<ArchiveEntry> entries, string? path)
    {
        string[] all = [.. entries.Where(entry => entry.Kind is TriqsEntries.Function or TriqsEntries.Blocks).Select(entry => entry.Path)];
        bool IsNamed(string one) =>
            path is null or "/" || one == path || Stem(one) == path || one.StartsWith(path + "/", StringComparison.Ordinal);
        IGrouping<string, string>[] sets = [.. all.Where(IsNamed).GroupBy(Stem)];

        void Prefer(Func<string, bool> test) => sets = sets.Any(set => test(set.Key)) ? [.. sets.Where(set => test(set.Key))] : sets;
        HashSet<string> paths = [.. entries.Select(entry => entry.Path)];
        Prefer(stem => stem.Split('/')[^1].Contains("sigma", StringComparison.OrdinalIgnoreCase));
        Prefer(stem => !stem.Split('/')[^1].StartsWith("G_aux", StringComparison.Ordinal));
        Prefer(stem => SelfEnergyParameters.MuNames.Any(name => paths.Contains(GroupOf(stem) + name)));
        Prefer(stem => !SolidDmftRun.Holds(stem) || stem.StartsWith(SolidDmftRun.LastIteration, StringComparison.Ordinal));
        if (sets is [var only])
            return [.. only.OrderBy(one => one.Length).ThenBy(one => one, StringComparer.Ordinal)];
        throw new FileProblem(
            all is []
                ? "the archive holds no function."
                : $"name the self-energy with --path, as one of {Selection.Listed(sets is [] ? all : [.. sets.Select(set => set.Key)])}."
        );
    }

    /// <summary>The group that holds a self-energy or the list of them, with a slash at its end.</summary>
    public static string GroupOf(string path) => Stem(path)[..(Stem(path).LastIndexOf('/') + 1)];

    /// <summary>
    /// Whether a group is the result of our own DMFT, whose self-energy is in whole spins whatever else the archive holds.
    /// </summary>
    public static bool IsOwnResult(Hdf5Node group) => group.LinkOf("version") is not null && group.LinkOf("residuals") is not null;

    private static string Stem(string path) => ImpurityInName().Replace(path, "");

    [GeneratedRegex(@"[_/]\d+$")]
    private static partial Regex ImpurityInName();
}
