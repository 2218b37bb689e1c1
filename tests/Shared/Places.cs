namespace Gf.Typed.Tests;

/// <summary>Where the tests find files.</summary>
internal static class Places
{
    public static string? CorpusFolder { get; } =
        Environment.GetEnvironmentVariable("GFT_CORPUS") is { Length: > 0 } folder ? folder : null;

    public static string? WhyNoCorpus => CorpusFolder is null ? "GFT_CORPUS does not name the folder of third-party data files." : null;

    public static string Corpus(string name) => Path.Combine(CorpusFolder!, name);

    public static string Repository(string name)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Gf.Typed.sln")))
            folder = folder.Parent!;
        return Path.Combine(folder.FullName, name);
    }

    public static string Crystal(string name) =>
        name == "diamond-311" ? Repository($"examples/data/{name}.h5") : Data($"crystals/{name}.h5");

    public static string Data(string name) => Repository("tests/Reference/Data/" + name);
}

public sealed class CorpusFactAttribute : FactAttribute
{
    public CorpusFactAttribute() => Skip = Places.WhyNoCorpus;
}

public sealed class CorpusTheoryAttribute : TheoryAttribute
{
    public CorpusTheoryAttribute() => Skip = Places.WhyNoCorpus;
}

/// <summary>A folder that is deleted with all in it.</summary>
internal sealed class TemporaryFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("gft").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string With(string name, string content)
    {
        File.WriteAllText(this[name], content);
        return this[name];
    }

    /// <summary>Copies the files of a folder of the repository.</summary>
    public void CopyFrom(string source, string into = "")
    {
        Directory.CreateDirectory(this[into]);
        foreach (string file in Directory.GetFiles(Places.Repository(source)))
            File.Copy(file, this[Path.Combine(into, Path.GetFileName(file))]);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
