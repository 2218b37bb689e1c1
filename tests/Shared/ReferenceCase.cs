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

    /// <summary>A real number or a pair.</summary>
    public static Complex Number(this JsonNode? number) => number is JsonArray ? number.Pair() : number.Real();

    /// <summary>Asserts the tolerance of the case, number by number.</summary>
    public static void Expects(this JsonNode test, IEnumerable<Complex> expected, IEnumerable<Complex> found)
    {
        (Complex[] right, Complex[] ours) = ([.. expected], [.. found]);
        Assert.Equal(right.Length, ours.Length);
        Assert.NotEmpty(right);
        foreach ((int i, Complex value) in right.Index())
            Near.Equal(value, ours[i], test["tolerance"]!["abs"].Real() + test["tolerance"]!["rel"].Real() * value.Magnitude);
    }

    /// <summary>The same for a list of the case: its <c>expected</c>, or an entry of that.</summary>
    public static void Expects(this JsonNode test, IEnumerable<Complex> found, string? entry = null) =>
        test.Expects((entry is null ? test["expected"] : test["expected"]![entry]).Each(Number), found);

    public static void Expects(this JsonNode test, Complex found) => test.Expects([test["expected"].Number()], [found]);

    /// <summary>All complex numbers in lists of any depth.</summary>
    public static IEnumerable<Complex> AllPairs(this JsonNode? lists) =>
        lists![0] is JsonArray ? lists.AsArray().SelectMany(AllPairs) : [lists.Pair()];

    private static JsonNode[] Cases(string file) => JsonNode.Parse(File.ReadAllText(Places.Data(file)))!["cases"].Each(c => c);
}
