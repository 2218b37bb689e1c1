using System.Collections;
using System.Globalization;
using Tomlyn;
using Tomlyn.Model;
using Tomlyn.Parsing;

namespace Gf.Typed.IO;

/// <summary>A table of a TOML file. It notes which keys were asked for, so that a misspelt one is an error and not a silent default.</summary>
internal sealed class ModelTable(TomlTable table, string prefix, string folder)
{
    private const int Version = 1;

    private readonly SortedSet<string> asked = new(StringComparer.Ordinal);
    private readonly Dictionary<string, ModelTable> children = [];

    public IEnumerable<string> Keys => table.Keys;

    /// <summary>The files that were named in this table and below it, and those that were read with them.</summary>
    public IEnumerable<string> Files => OwnFiles.Concat(children.Values.SelectMany(child => child.Files));

    private List<string> OwnFiles { get; } = [];

    /// <summary>Makes a value of a file, all of whose keys must have been read by then.</summary>
    public static T Read<T>(string file, Func<ModelTable, T> read)
    {
        if (!System.IO.File.Exists(file))
            throw new FileProblem(Directory.Exists(file) ? "this is a folder." : "there is no such file.");
        if (Path.GetFileName(file).Split('_')[^1] is "hr.dat" or "tb.dat")
            throw new FileProblem(
                "this is a model of Wannier90. Name it in a TOML file, as lattice.wannier, with lattice.k, beta, U and electrons."
            );
        string text = string.Join('\n', TextLines.Read(file)).Replace('\u00A0', ' ');
        if (SyntaxParser.Parse(text).Diagnostics.FirstOrDefault() is { } fault)
            throw new FileProblem($"line {fault.Span.Start.Line + 1}: this is no TOML: {fault.Message.TrimEnd('.')}.");
        TomlTable top;
        try
        {
            top = TomlSerializer.Deserialize<TomlTable>(text)!;
        }
        catch (TomlException wrong)
        {
            throw new FileProblem($"this is no TOML: {wrong.Message}");
        }
        var root = new ModelTable(top, "", Path.GetDirectoryName(file) ?? "");
        if (root.Whole("version", 1, int.MaxValue) is > Version and var version)
            throw new FileProblem($"the model has version {version}, and this release reads version {Version}. Use a newer release.");
        T value = read(root);
        root.RefuseUnknown();
        return value;
    }

    public bool Has(string key) => Find(key) is not null;

    public bool IsTable(string key) => Find(key) is TomlTable;

    /// <summary>An empty table if there is none.</summary>
    public ModelTable Table(string key) =>
        children.TryGetValue(key, out ModelTable? known)
            ? known
            : children[key] = new(Get(key, "a table", value => value as TomlTable) ?? [], $"{prefix}{key}.", folder);

    public double? Number(string key) => Get<double?>(key, "a number", AsNumber);

    public double? Positive(string key) => Get<double?>(key, "a positive number", value => AsNumber(value) is > 0 and var x ? x : null);

    public int? Whole(string key, int least, int most) => (int?)Long(key, least, most);

    public long? Long(string key, long least, long most) =>
        Get<long?>(key, $"a whole number from {least} to {most}", value =>
            AsNumber(value) is { } x && double.IsInteger(x) && x >= least && x <= most ? (long)x : null
        );

    public bool? Flag(string key) => Get(key, "true or false", value => value as bool?);

    public string? Text(string key) => Get(key, "text in quotes", value => value as string);

    /// <summary>A name counts from the folder of the model.</summary>
    public string? File(string key)
    {
        if (Text(key) is not { } name)
            return null;
        OwnFiles.Add(Path.Combine(folder, name));
        return OwnFiles[^1];
    }

    /// <summary>Notes files that were read because a key names another beside them.</summary>
    public void AddFiles(IEnumerable<string> files) => OwnFiles.AddRange(files.Except(OwnFiles).ToArray());

    /// <summary>Rows of one to three real numbers, which are filled up with zeros.</summary>
    public Cartesian[]? Vectors(string key) =>
        Get(key, "a list of vectors of up to three numbers, as in [[0, 0, 0], [0.5, 0, 0]]", value =>
            Items<Cartesian>(value, row =>
                Items(row, AsNumber) is { Length: >= 1 and <= 3 } x ? new(x[0], x.ElementAtOrDefault(1), x.ElementAtOrDefault(2)) : null
            )
        );

    public T? Choice<T>(string key, params (string Word, T Value)[] choices)
        where T : struct => Get(key, $"one of {Words(choices)}", value => Chosen(value, choices));

    public T[]? Choices<T>(string key, params (string Word, T Value)[] choices)
        where T : struct =>
        Get(key, $"a list of some of {Words(choices)}", value =>
            Items(value is string ? new[] { value } : value, item => Chosen(item, choices))
        );

    public double[]? Numbers(string key) => Get(key, "a list of numbers", value => Items(value, AsNumber));

    /// <summary>A lone number is a list of one.</summary>
    public int[]? Wholes(string key, int least = 1) =>
        Get(key, $"a list of whole numbers from {least} on", value =>
            Items<int>(value is long ? new[] { value } : value, item => item is long n && n >= least && n <= 100_000 ? (int)n : null)
        );

    public (double Min, double Max)? Range(string key) =>
        Get<(double, double)?>(key, "two rising numbers, as in [5, 20]", value =>
            Items(value, AsNumber) is [var min, var max] && min < max ? (min, max) : null
        );

    /// <summary>Rows of one length, of which an entry is a number or [re, im]. They may be empty, and a lone number is a 1x1 matrix.</summary>
    public Complex[][]? Rows(string key) =>
        Get(
            key,
            "a matrix: a list of rows of one length, as in [[0.1, [0, 0.2]], [[0, -0.2], 0.3]], in which an entry is a number or [re, im]",
            value =>
                AsNumber(value) is { } lone
                    ?
                    [
                        [lone],
                    ]
                : (value as IEnumerable)?.Cast<object>().Select(row => Items(row, AsComplex)).ToArray() is [{ } first, ..] rows
                && rows.All(row => row?.Length == first.Length)
                    ? rows.OfType<Complex[]>().ToArray()
                : null
        );

    public Matrix? Square(string key) =>
        Rows(key) is not { } rows ? null
        : rows.Length == rows[0].Length ? Matrix.Of(rows)
        : throw Problem(key, $"must be square, and is {rows.Length}x{rows[0].Length}");

    /// <summary>The key with the tables that it is in.</summary>
    public string NameOf(string key) => prefix + key;

    public FileProblem Missing(string key, string meaning) => Problem(key, $"is missing: {meaning}{Likely(key)}");

    public FileProblem Problem(string key, string what) => new($"{prefix}{key} {what}.");

    /// <summary>Runs a constructor whose own checks name the cause.</summary>
    public T Checked<T>(Func<T> make) => Untyped.Checked(make, prefix == "" ? "the model" : $"[{prefix[..^1]}]");

    private static string Words<T>((string Word, T Value)[] choices) => string.Join(", ", choices.Select(choice => $"\"{choice.Word}\""));

    private static T? Chosen<T>(object value, (string Word, T Value)[] choices)
        where T : struct =>
        Array.FindIndex(choices, choice => choice.Word.Equals((value as string)?.Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
            is var index
                and >= 0
            ? choices[index].Value
            : null;

    private static double? AsNumber(object? value) =>
        value is long or double && Convert.ToDouble(value, CultureInfo.InvariantCulture) is var x && double.IsFinite(x) ? x : null;

    private static Complex? AsComplex(object value) =>
        AsNumber(value) is { } real ? real
        : Items(value, AsNumber) is [var re, var im] ? new Complex(re, im)
        : null;

    private static T[]? Items<T>(object? value, Func<object, T?> read)
        where T : struct =>
        value is IEnumerable list and not (string or TomlTable)
        && list.Cast<object>().Select(read).ToArray() is var items
        && items.All(item => item is not null)
            ? [.. items.OfType<T>()]
            : null;

    private string Likely(string key) =>
        Keys.FirstOrDefault(other => other.Equals(key, StringComparison.OrdinalIgnoreCase)) is { } other
            ? $". It is spelt {key}, not {other}"
            : "";

    private object? Find(string key)
    {
        asked.Add(key);
        return table.TryGetValue(key, out object? value) ? value : null;
    }

    private T? Get<T>(string key, string demand, Func<object, T?> read) =>
        Find(key) is not { } value
            ? default
            : read(value)
                ?? throw Problem(
                    key,
                    $"must be {demand}{(value is string ? $", not the text \"{value}\"" : value is IEnumerable ? "" : Invariant($", not {value}"))}"
                );

    private void RefuseUnknown()
    {
        if (Keys.FirstOrDefault(key => !asked.Contains(key)) is { } unknown)
            throw Problem(unknown, $"has no meaning here. The keys are {string.Join(", ", asked)}");
        foreach (ModelTable child in children.Values)
            child.RefuseUnknown();
    }
}
