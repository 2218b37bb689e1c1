using System.Text.Json.Nodes;

namespace Gf.Typed.Tests;

/// <summary>The files of expected values. Each names its source and its conventions.</summary>
internal static class ReferenceCase
{
    public static TheoryData<string> Names(string file, string prefix) =>
        [.. Cases(file).Select(c => (string)c["name"]!).Where(name => name.StartsWith(prefix, StringComparison.Ordinal))];

    public static JsonNode Named(string file, string name) => Cases(file).Single(c => (string)c["name"]! == name);

    public static T[] Each<T>(this JsonNode? list, Func<JsonNode, T> read) => [.. list!.AsArray().Select(item => read(item!))];

    public static double Real(this JsonNode? number) => (double)number!;

    public static Complex Pair(this JsonNode? pair) => new(pair![0].Real(), pair[1].Real());

    public static Matrix Rows(this JsonNode? rows) => Matrix.Of(rows.Each(row => row.Each(Pair)));

    private static JsonNode[] Cases(string file) => JsonNode.Parse(File.ReadAllText(Places.Data(file)))!["cases"].Each(c => c);
}
