using Gf.Typed.Impurity;

namespace Gf.Typed.IO;

/// <summary>Our own layout of the raw sums of a Monte Carlo run, and of the diagram in which each chain ended.</summary>
internal static class SamplesLayout
{
    public const string Tag = "GfTyped:MonteCarloSamples";

    public static void Add(Hdf5Tree group, MonteCarloSamples samples)
    {
        group
            .Attribute(TriqsLayout.TagAttribute, Tag)
            .Array("signature", [.. samples.Signature])
            .ComplexArray("batches", [.. samples.Batches.SelectMany(row => row)], [samples.Batches.Length, samples.Batches[0].Length]);
        foreach ((string name, double[] sums) in samples.Sums)
            group.Group("sums").Array(name, sums);
        foreach ((int c, (int seed, int index, Tuning tuning, Vertex[] vertices)) in samples.Chains.Index())
            group
                .Group(Invariant($"chains/{c}"))
                .Array<long>("stream", [seed, index])
                .Array<double>("tuning", [tuning.CycleLength, tuning.Reach, tuning.OneWorm, tuning.TwoWorms])
                .Array<long>(
                    "vertices",
                    [.. vertices.SelectMany(vertex => new[] { vertex.Time, vertex.Code, vertex.IsWorm ? 1 : 0 })],
                    vertices.Length,
                    3
                );
    }

    public static MonteCarloSamples Of(Hdf5Node group)
    {
        (double[] signature, Hdf5Node batches, Hdf5Node chains) = (Finite(group["signature"]), group["batches"], group["chains"]);
        if (signature is not [>= 1 and <= ManyBodySpectrum.MostFlavours and var flavours, ..] || chains.Links.Count == 0)
            throw group.Problem("the samples name no flavours or no chain");
        Complex[][] rows = batches is { Content: Hdf5Content.Complex, ValueShape: [> 0, > Layout.CyclesAt and var length] }
            ? [.. batches.Complexes().Chunk(length)]
            : [];
        if (rows.Length == 0 || rows.Any(row => !row.All(Complex.IsFinite) || row[Layout.CyclesAt].Real < 1))
            throw batches.Problem("this must be a table of finite complex numbers, with the cycles of each batch in its second column");
        return new(
            [.. signature],
            [.. chains.Links.Select((_, c) => Chain(chains[Invariant($"{c}")], (int)flavours))],
            [.. rows],
            group["sums"].Children.ToImmutableSortedDictionary(node => node.Name, Finite, StringComparer.Ordinal)
        );
    }

    private static double[] Finite(Hdf5Node node) =>
        node.Numbers() is var numbers && numbers.All(double.IsFinite) ? numbers : throw node.Problem("a number is NaN or infinite");

    private static ChainState Chain(Hdf5Node chain, int flavours)
    {
        long[][] vertices = [.. chain["vertices"].Integers().Chunk(3)];
        bool InOrder(long[] vertex, int v) =>
            vertex is [< Vertex.Period and var time, >= 0 and var code, 0 or 1]
            && code < 2 * flavours
            && time > (v == 0 ? -1 : vertices[v - 1][0]);
        return
            chain["stream"].Integers() is [var seed, >= 0 and < int.MaxValue / 2 and var index]
            && Finite(chain["tuning"]) is [>= 1 and <= int.MaxValue and var moves, > 0 and var reach, > 0 and var one, > 0 and var two]
            && vertices.Select(InOrder).All(holds => holds)
            ? new(
                (int)seed,
                (int)index,
                new((int)moves, reach, one, two),
                [.. vertices.Select(vertex => new Vertex(vertex[0], 0, (short)vertex[1], vertex[2] == 1))]
            )
            : throw chain.Problem("this is not the state of a chain");
    }
}
