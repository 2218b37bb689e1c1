namespace Gf.Typed.IO;

/// <summary>Chooses among the functions of a file by path and block. Where the choice is open or misses, the error lists what there is.</summary>
internal static class Selection
{
    private const int MostListed = 20;

    public static string[] Parts(string path) => path.Split('/', StringSplitOptions.RemoveEmptyEntries);

    public static string Normalised(string path) => "/" + string.Join('/', Parts(path));

    /// <summary>The functions at one path: all its blocks, or the one asked for. A block can also be named as the last part of the path.</summary>
    public static List<T> Of<T>(IReadOnlyList<T> all, Func<T, (string Path, string? Block)> place, string? path, string? block)
    {
        if (all.Count == 0)
            throw new FileProblem("there is no Green's function in this file.");
        string[] paths = [.. all.Select(item => place(item).Path).Distinct()];
        if (path is null && paths.Length > 1)
            throw new FileProblem($"there are several functions. Choose a path (--path): {Listed(paths)}.");

        string wanted = path is null ? paths[0] : Normalised(path);
        List<T> chosen =
        [
            .. all.Where(item =>
                place(item) is var (at, name) && (at == wanted || (name is not null && Normalised($"{at}/{name}") == wanted))
            ),
        ];
        if (chosen.Count == 0)
            throw new FileProblem($"there is no function at {wanted}. The paths are: {Listed(paths)}.");
        if (block is null)
            return chosen;

        string[] names = [.. chosen.Select(item => place(item).Block).OfType<string>()];
        return names.Contains(block)
            ? chosen.FindAll(item => place(item).Block == block)
            : throw new FileProblem(
                $"{wanted} has no block '{block}'. " + (names.Length == 0 ? "It is a lone function." : $"Its blocks are: {Listed(names)}.")
            );
    }

    public static string Listed(string[] names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Length > MostListed ? $" and {names.Length - MostListed} more" : "");
}
