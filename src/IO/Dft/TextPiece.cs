using System.Text.RegularExpressions;

namespace Gf.Typed.IO;

/// <summary>The text of one block of a self-energy, or of a table with several, as the names of its files tell it.</summary>
/// <param name="Stem">What stands before the block in the name, with the folder. It tells the impurities apart.</param>
/// <param name="Block">The block in the name, such as <c>up_0</c>, or null.</param>
/// <param name="File">The table, or the pattern. For elements it is their folder, or what their names start with.</param>
internal sealed partial record TextPiece(string Stem, string? Block, string File)
{
    private const string Spin = "(?<spin>up|down|dn|dw|do|ud)";

    /// <summary>For a block with a file for each element, each file under the rest of its name, such as <c>0_1</c>. Else null.</summary>
    public IReadOnlyDictionary<string, string>? Elements { get; init; }

    /// <summary>Whether this is a pattern with <c>{i}</c> alone.</summary>
    public bool IsNumbered => ElementFiles.IsPattern(File) && !File.Contains("{j}", StringComparison.Ordinal);

    /// <summary>
    /// The pieces that some names stand for. A name is a table, a pattern, the folder of one block, a folder with any of those whose names
    /// end in their block, or what the names of those start with.
    /// </summary>
    public static TextPiece[] Of(IEnumerable<string> names)
    {
        TextPiece[] all = [.. names.SelectMany(name => Expanded(Path.TrimEndingDirectorySeparator(name)))];

        // The files of elements may have been named one by one.
        return
        [
            .. all.GroupBy(piece => (piece.File, IsElements: piece.Elements is not null))
                .SelectMany(same => same.Key.IsElements ? [Joined(same)] : same.ToArray()),
        ];
    }

    private static TextPiece Joined(IEnumerable<TextPiece> same) =>
        same.First() with
        {
            Elements = ByName(same.SelectMany(piece => piece.Elements!.Values), same.First().File.Length + 1),
        };

    private static TextPiece[] Expanded(string name)
    {
        if (System.IO.File.Exists(name) || ElementFiles.IsPattern(name))
            return [OfFile(name)];
        if (OfFolder(name) is { } block)
            return [block];

        bool isFolder = Directory.Exists(name);
        string folder = isFolder ? name : Path.GetDirectoryName(name) ?? "";
        string start = isFolder ? "" : Path.GetFileName(name) + "_";
        TextPiece[] found =
        [
            .. Entries(folder)
                .Where(entry => Path.GetFileName(entry).StartsWith(start, StringComparison.Ordinal))
                .Select(OfEntry)
                .OfType<TextPiece>(),
        ];
        if (found.Length > 0)
            return found;
        throw new FileProblem(
            isFolder
                ? $"the folder {name} has nothing named as a block of a self-energy, such as name_up/0_0.dat or name_up_0.dat."
                : $"there is no such file as {name}."
        );
    }

    /// <summary>The piece of a file or a folder that was not named itself, or null if its name does not end in a block.</summary>
    private static TextPiece? OfEntry(string entry)
    {
        if (Directory.Exists(entry))
            return OfFolder(entry);
        return IsTable(entry) && OfFile(entry) is { Block: not null } piece ? piece : null;
    }

    /// <summary>What a folder holds, without hidden files. The empty name is the current folder.</summary>
    private static IEnumerable<string> Entries(string folder)
    {
        var directory = new DirectoryInfo(folder == "" ? "." : folder);
        IEnumerable<string> names = directory.Exists ? directory.GetFileSystemInfos().Select(entry => entry.Name) : [];
        return names.Where(name => !name.StartsWith('.')).Order(StringComparer.Ordinal).Select(name => Path.Combine(folder, name));
    }

    private static bool IsTable(string file) => TableExtension().IsMatch(file);

    private static string WithoutExtension(string file) =>
        IsTable(file) ? TableExtension().Replace(file, "") : Path.ChangeExtension(file, null);

    private static TextPiece OfFile(string file)
    {
        string name = WithoutExtension(file);
        if (ElementFiles.IsPattern(file))
        {
            // In name_up/{i}_{j}.dat the folder names the block.
            Match inPattern = BlockAtEnd().Match(Path.TrimEndingDirectorySeparator(Placeholder().Replace(name, "")));
            return inPattern.Success ? Named(inPattern, file) : new(name, null, file);
        }
        if (BlockAndElement().Match(name) is { Success: true } element)
            return Named(element, name[..(element.Groups["element"].Index - 1)]) with
            {
                Elements = new Dictionary<string, string> { [element.Groups["element"].Value] = file },
            };
        return BlockAtEnd().Match(name) is { Success: true } block ? Named(block, file) : new(name, null, file);
    }

    /// <summary>The piece of a folder that is named for its block and holds its elements, or null.</summary>
    private static TextPiece? OfFolder(string folder)
    {
        if (!Directory.Exists(folder) || BlockAtEnd().Match(folder) is not { Success: true } block)
            return null;
        string[] files =
        [
            .. Entries(folder).Where(file => IsTable(file) && Path.GetFileName(file).Contains('_', StringComparison.Ordinal)),
        ];
        return files.Length > 0
            ? Named(block, folder) with
            {
                Elements = ByName(files, folder.Length + 1),
            }
            : throw new FileProblem($"the folder {folder} has no file of an element, such as 0_0.dat.");
    }

    private static Dictionary<string, string> ByName(IEnumerable<string> files, int start)
    {
        Dictionary<string, string> elements = [];
        foreach (string file in files.Distinct())
            if (WithoutExtension(file)[start..] is var element && !elements.TryAdd(element, file))
                throw new FileProblem($"{elements[element]} and {file} are the same element.");
        return elements;
    }

    private static TextPiece Named(Match match, string file) =>
        new(match.Groups["stem"].Value, BlockLabels.Usual(match.Groups["spin"].Value + match.Groups["number"].Value), file);

    [GeneratedRegex(@"^(?<stem>|.*[_./\\-])" + Spin + @"(?<number>_\d+)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex BlockAtEnd();

    /// <summary>
    /// As TRIQS writes a block to text: <c>name_up_0_1</c> is an element of <c>up</c>, and <c>name_up_2_0_1</c> of <c>up_2</c>.
    /// </summary>
    [GeneratedRegex(
        @"^(?<stem>|.*[_./\\-])" + Spin + @"(?<number>_\d+)?[_/\\](?<element>\d+_\d+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex BlockAndElement();

    [GeneratedRegex(@"[_.-]?\{[ij]\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"\.(dat|txt|csv|npy)(\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TableExtension();
}
