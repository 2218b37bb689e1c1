using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;
using static Gf.Typed.IO.TriqsEntries;

namespace Gf.Typed.IO;

/// <summary>The value of a node, as the type that was asked for.</summary>
internal static class TriqsValueReader
{
    public static object Read(Hdf5Node node, Type wanted)
    {
        ArchiveEntry entry = Of(node);
        Type type = wanted == typeof(object) ? Natural(entry) : wanted;
        Type? open = type.IsGenericType ? type.GetGenericTypeDefinition() : null,
            item = type.IsSZArray ? type.GetElementType() : type.GenericTypeArguments.LastOrDefault();
        object? value = entry switch
        {
            _ when type == typeof(ArchiveEntry) => entry,
            _ when type.IsSZArray || open == typeof(ImmutableArray<>) => Generic(nameof(Sequence), item!, node, entry, type.IsSZArray),
            { Kind: Function } when !GreenFunction.Is(node) => FunctionOf(node, type),
            { Kind: TriqsEntries.Blocks } when open == typeof(Blocks<>) => Generic(nameof(BlocksOf), item!, node, entry),
            { Kind: TriqsEntries.Tail } when type == typeof(Tail) => TailOf(node),
            { Kind: TriqsEntries.Histogram } when type == typeof(Histogram) => HistogramOf(node),
            { Kind: TriqsEntries.Configuration } when type == typeof(Continuation.Configuration) => SomLayout.ConfigurationOf(node),
            { Kind: Pool } when type == typeof(Continuation.SolutionPool) => SomLayout.PoolOf(node),
            { Kind: MonteCarlo } when type == typeof(Impurity.MonteCarloSamples) => SamplesLayout.Of(node),
            { Kind: Group } when open == typeof(ImmutableDictionary<,>) => Generic(nameof(Members), item!, node),
            { Kind: "complex" } when node.IsGroup => new Complex(node["r"].Number(), node["i"].Number()),
            _ when !node.IsDataset => null,
            { Shape: [] or [1] } when Elements(node, type) is { } one => one.GetValue(0),
            { Shape: [> 0 and var rows, > 0 and var columns] }
                when type == typeof(Matrix) && Elements(node, typeof(Complex)) is Complex[] all => Checked(node, () =>
                new Matrix(all, rows, columns)
            ),
            _ when open == typeof(NumberArray<>) => Generic(nameof(Numbers), item!, node),
            _ => null,
        };
        if (type.IsInstanceOfType(value))
            return value;
        string found =
            value is IGf g ? $"a {g}"
            : node is { IsDataset: true, Content: Hdf5Content.Other } ? $"of the HDF5 type '{node.Type.Name}'"
            : $"{entry}";
        throw node.Problem($"this is {found}, which cannot be read as {NameOf(type)}");
    }

    private static Type Natural(ArchiveEntry entry) =>
        (entry.Kind, entry.Shape.Length) switch
        {
            (Function, _) => entry.Tag is null ? typeof(ArchiveEntry) : typeof(object),
            (TriqsEntries.Blocks, 1) => typeof(Blocks<object>),
            (TriqsEntries.Blocks, _) => typeof(Blocks<Blocks<object>>),
            (TriqsEntries.Tail, _) => typeof(Tail),
            (TriqsEntries.Histogram, _) => typeof(Histogram),
            (TriqsEntries.Configuration, _) => typeof(Continuation.Configuration),
            (Pool, _) => typeof(Continuation.SolutionPool),
            (MonteCarlo, _) => typeof(Impurity.MonteCarloSamples),
            (List, _) => typeof(ImmutableArray<object>),
            (Group, _) => typeof(ImmutableDictionary<string, object>),
            ("text", 0) => typeof(string),
            ("text", 1) => typeof(ImmutableArray<string>),
            ("bool", 0) => typeof(bool),
            ("integer" or "bool", var axes) => axes == 0 ? typeof(long) : typeof(NumberArray<long>),
            ("real", var axes) => axes == 0 ? typeof(double) : typeof(NumberArray<double>),
            ("complex", var axes) => axes == 0 ? typeof(Complex) : typeof(NumberArray<Complex>),
            _ => typeof(ArchiveEntry),
        };

    /// <summary>All elements of a dataset, or null if some would lose something in this type.</summary>
    private static Array? Elements(Hdf5Node node, Type type) =>
        node.Content switch
        {
            Hdf5Content.Text => type == typeof(string) ? node.Texts() : null,
            Hdf5Content.Other => null,
            _ when type == typeof(Complex) => node.Complexes(),
            Hdf5Content.Complex => null,
            _ when type == typeof(double) => node.Numbers(),
            Hdf5Content.Real => null,
            _ when type == typeof(long) => node.Integers(),
            _ when type == typeof(int) && node.Integers() is var all && all.All(n => n == (int)n) => Array.ConvertAll(all, n => (int)n),
            _ when type == typeof(bool) && node.Integers() is var all && all.All(n => n is 0 or 1) => Array.ConvertAll(all, n => n == 1),
            _ => null,
        };

    private static NumberArray<T>? Numbers<T>(Hdf5Node node)
        where T : unmanaged =>
        Elements(node, typeof(T)) is T[] all ? new([.. node.ValueShape], ImmutableCollectionsMarshal.AsImmutableArray(all)) : null;

    private static IEnumerable? Sequence<T>(Hdf5Node node, ArchiveEntry entry, bool mutable)
    {
        T[]? items =
            entry.Kind == List ? [.. TriqsLayout.Items(node).Select(item => (T)Read(item, typeof(T)))]
            : node.IsDataset && entry.Shape is [_] ? Elements(node, typeof(T)) as T[]
            : null;
        return items is null || mutable ? items : ImmutableCollectionsMarshal.AsImmutableArray(items);
    }

    private static ImmutableDictionary<string, T> Members<T>(Hdf5Node group) =>
        group
            .Descend()
            .Where(member => member.Path != "/" + TriqsLayout.ErrorsGroup)
            .Select(member => (member.Name, Value: Read(member, typeof(T))))
            .Concat(
                Unresolved(group)
                    .Select(link => (Name: link.Path.Split('/')[^1], Link: link))
                    .Select(each => (each.Name, Value: each.Link is T ? each.Link : (object)group[each.Name]))
            )
            .ToImmutableDictionary(member => member.Name, member => (T)member.Value);

    private static Blocks<T>? BlocksOf<T>(Hdf5Node node, ArchiveEntry entry)
    {
        if (entry.Shape.Length == 1)
            return Named<T>(node, TriqsReader.BlockNames(node), "");
        if (!typeof(T).IsGenericType || typeof(T).GetGenericTypeDefinition() != typeof(Blocks<>))
            return null;
        string[][] names = [.. TriqsLayout.PairNames.Select(list => TriqsReader.Names(node[list]))];
        return Checked(node, () =>
            Typed.Blocks.Of(
                names[0]
                    .Select(first => (first, (T)Generic(nameof(Named), typeof(T).GenericTypeArguments[0], node, names[1], first + "_")!))
            )
        );
    }

    private static Blocks<T> Named<T>(Hdf5Node node, string[] names, string prefix)
    {
        node.Descend();
        return Checked(node, () => Typed.Blocks.Of(names.Select(name => (name, (T)Read(node[prefix + name], typeof(T))))));
    }

    private static object? FunctionOf(Hdf5Node node, Type type)
    {
        StoredFunction stored = new TriqsFunction(node).Read(node.Path, null, null);
        return stored.TwoParticleShape is not { } shape ? stored.Function
            : type == typeof(IGf) ? null
            : Generic(nameof(FourIndices), stored.Function.Mesh.GetType(), stored.Function, shape);
    }

    private static TwoParticle<TMesh> FourIndices<TMesh>(Gf<TMesh> pairs, (int, int, int, int) shape)
        where TMesh : IMesh => TwoParticle.Of(pairs, shape);

    private static Histogram HistogramOf(Hdf5Node node) =>
        new(
            node.NumberAttribute("a"),
            node.NumberAttribute("b"),
            [.. node.Numbers()],
            (long)node.NumberAttribute("n_data_pts"),
            (long)node.NumberAttribute("n_lost_pts")
        );

    /// <summary>Slice j multiplies 1 / z^(omin + j). Early files give the last valid order, and later ones pad with NaN.</summary>
    private static Tail TailOf(Hdf5Node node)
    {
        (int rows, int columns) = node["data"].ValueShape switch
        {
            [_] => (1, 1),
            [_, > 0 and var a, > 0 and var b] => (a, b),
            _ => throw node.Problem("only the tail of a scalar or a matrix can be read"),
        };
        double lowest = node["omin"].Number(),
            highest = node.Find("mask")?.Numbers().DefaultIfEmpty().Min() ?? double.PositiveInfinity;
        Complex[][] slices =
        [
            .. node["data"].Complexes().Chunk(rows * columns).TakeWhile((slice, j) => lowest + j <= highest && slice.All(Complex.IsFinite)),
        ];
        if (lowest is not (>= -8 and <= 0) || slices.Length + lowest < 1)
            throw node.Problem("the tail holds no valid moment");
        if (slices[..(int)-lowest].Any(slice => slice.Any(z => z.Magnitude > 1e-10)))
            throw node.Problem("this tail grows with frequency. Read its 'data' as a NumberArray");
        return new(
            [.. slices[(int)-lowest..].Select(slice => new Matrix(slice, rows, columns))],
            [.. slices[(int)-lowest..].Select(_ => 0.0)]
        );
    }

    private static T Checked<T>(Hdf5Node node, Func<T> make) => Untyped.Checked(make, node.Path);

    private static object? Generic(string method, Type type, params object[] arguments) =>
        typeof(TriqsValueReader)
            .GetMethod(method, BindingFlags.Static | BindingFlags.NonPublic)!
            .MakeGenericMethod(type)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private static string NameOf(Type type) =>
        type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>" : type.Name;
}
