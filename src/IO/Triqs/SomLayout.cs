using Gf.Typed.Continuation;

namespace Gf.Typed.IO;

/// <summary>A configuration as SOM 2 stores it, a row of centre, width and height for each rectangle; and our own layout of a pool.</summary>
internal static class SomLayout
{
    public const string ConfigurationTag = "SomConfiguration",
        PoolTag = "GfTyped:SolutionPool";

    public static void Add(Hdf5Tree parent, string name, Configuration configuration) =>
        AddRectangles(parent, name, configuration).Find(name)!.Attribute(TriqsLayout.TagAttribute, ConfigurationTag);

    public static void Add(Hdf5Tree group, SolutionPool pool)
    {
        long[] Each(Func<ParticularSolution, long> of) => [.. pool.Solutions.Select(of)];
        AddRectangles(group, "rectangles", new(pool.Solutions.SelectMany(one => one.Configuration)))
            .Attribute(TriqsLayout.TagAttribute, PoolTag)
            .Scalar("kind", $"{pool.Kernel.Kind}")
            .Scalar("statistic", $"{pool.Kernel.Statistic}")
            .Scalar("data_hash", pool.Origin.Data)
            .Scalar("noise", pool.Origin.Noise)
            .Array<double>("given_support", pool.Origin.Support is var (min, max) ? [min, max] : [])
            .Array<double>("given_norm", pool.Origin.Norm is { } norm ? [norm] : [])
            .Array("chi_squared", [.. pool.Solutions.Select(one => one.ChiSquared)])
            .Array("count", Each(one => one.Configuration.Count))
            .Array("global_updates", Each(one => one.GlobalUpdates))
            .Array("seed", Each(one => one.Seed))
            .Array("index", Each(one => one.Index));
    }

    public static Configuration ConfigurationOf(Hdf5Node node) => new(RectanglesOf(node));

    public static SolutionPool PoolOf(Hdf5Node group)
    {
        (Rectangle[] rectangles, double[] chi2) = (RectanglesOf(group["rectangles"]), group["chi_squared"].Numbers());
        int[] Each(string name, int least) =>
            group[name] is { Content: Hdf5Content.Integer } node
            && node.Integers() is var all
            && all.Length == chi2.Length
            && all.All(n => n >= least && n <= int.MaxValue)
                ? Array.ConvertAll(all, n => (int)n)
                : throw group[name].Problem($"there must be one whole number from {least} on for each of the {chi2.Length} solutions");
        T Word<T>(string name)
            where T : struct, Enum =>
            Enum.GetNames<T>().Contains(group[name].Text())
                ? Enum.Parse<T>(group[name].Text())
                : throw group[name].Problem($"this must be one of {string.Join(", ", Enum.GetNames<T>())}");

        (int[] counts, int[] updates, int[] seeds, int[] indices) = (
            Each("count", 1),
            Each("global_updates", 0),
            Each("seed", int.MinValue),
            Each("index", 0)
        );
        if (chi2.Length == 0 || counts.Sum(count => (long)count) != rectangles.Length)
            throw group.Problem($"the {chi2.Length} solutions do not account for the {rectangles.Length} rectangles");
        long hash = group["data_hash"] is { Content: Hdf5Content.Integer, Shape: [] } stored
            ? stored.Integers()[0]
            : throw group["data_hash"].Problem("one whole number is expected here");
        double[]? Given(string name, int count) =>
            group[name].Numbers() is not { Length: > 0 } numbers ? null
            : numbers.Length == count ? numbers
            : throw group[name].Problem($"this must hold {count} numbers or none");
        ((double, double)? support, double? norm) = (
            Given("given_support", 2) is [var min, var max] ? (min, max) : null,
            Given("given_norm", 1)?[0]
        );
        return Untyped.Checked(
            () =>
            {
                var solutions = new ParticularSolution[chi2.Length];
                for (int j = 0, first = 0; j < chi2.Length; first += counts[j++])
                    solutions[j] = new(new(rectangles[first..(first + counts[j])]), chi2[j], updates[j], seeds[j], indices[j]);
                SomKernel kernel = SomKernel.Of(Word<SomKind>("kind"), Word<Statistic>("statistic"));
                return new SolutionPool(new(kernel, hash, Require.Positive(group["noise"].Number(), "noise"), support, norm), solutions);
            },
            group.Path
        );
    }

    private static Hdf5Tree AddRectangles(Hdf5Tree parent, string name, Configuration rectangles) =>
        parent.Array(name, [.. rectangles.SelectMany(one => new[] { one.Centre, one.Width, one.Height })], rectangles.Count, 3);

    private static Rectangle[] RectanglesOf(Hdf5Node node) =>
        node is { IsDataset: true, Content: Hdf5Content.Real, Shape: [_, 3] }
            ? Untyped.Checked(() => node.Numbers().Chunk(3).Select(row => new Rectangle(row[0], row[1], row[2])).ToArray(), node.Path)
            : throw node.Problem("rectangles are rows of three real numbers: centre, width and height");
}
