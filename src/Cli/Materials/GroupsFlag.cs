namespace Gf.Typed.Cli;

/// <summary>The flag for an archive of dft_tools whose groups have other names than the usual.</summary>
internal sealed class GroupsFlag
{
    public Option<string?> Option { get; } =
        new("--groups")
        {
            Description = $"Other names for the groups of the archive of the bands. The keys are {string.Join(", ", DftGroups.Keys)}.",
            HelpName = "input=NAME,..",
        };

    /// <summary>A name without a key is that of the group dft_input.</summary>
    public DftGroups Read(ParseResult call)
    {
        Dictionary<string, string> names = [];
        foreach (string item in call.GetValue(Option)?.Split(',') ?? [])
        {
            string[] parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            string key = parts.Length == 2 ? parts[0] : "input";
            if (!DftGroups.Keys.Contains(key) || parts[^1] == "" || !names.TryAdd(key, parts[^1]))
                throw new Refusal($"--groups takes KEY=NAME once for any of {string.Join(", ", DftGroups.Keys)}, not '{item}'.");
        }
        return DftGroups.Of(names.GetValueOrDefault);
    }
}
