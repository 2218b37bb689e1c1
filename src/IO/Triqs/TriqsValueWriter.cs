using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Gf.Typed.IO.TriqsLayout;

namespace Gf.Typed.IO;

/// <summary>Lays out any value that <see cref="Archive"/> takes.</summary>
internal static class TriqsValueWriter
{
    public static Hdf5Tree Tree(params IEnumerable<(string Path, object Value)> values)
    {
        var root = new Hdf5Tree();
        foreach ((string path, object value) in values)
            Add(
                root,
                path == "/" ? throw new FileProblem("a value cannot be stored at the root. Give it a name.") : Selection.Parts(path),
                value
            );
        return root;
    }

    private static void Add(Hdf5Tree root, string[] parts, object? value)
    {
        (string path, string name) = ("/" + string.Join('/', parts), parts[^1]);
        if (parts.Length > Hdf5Node.DeepestGroup - 4 || name == "" || name.Contains('/', StringComparison.Ordinal))
            throw new FileProblem($"{path}: the name is empty or holds a slash, or the values are nested too deeply.");
        Hdf5Tree parent = root.Group(string.Join('/', parts[..^1]));
        switch (value)
        {
            case int or long:
                parent.Scalar(name, Convert.ToInt64(value, null));
                break;
            case double or bool or string:
                parent.Scalar(name, value);
                break;
            case Complex z:
                parent.ComplexArray(name, [z], []);
                break;
            case Matrix m:
                parent.ComplexArray(name, m.Data, [m.Rows, m.Columns]);
                break;
            case NumberArray<double>
            or NumberArray<long>
            or NumberArray<Complex> when Property(value, "Shape") is ImmutableArray<int> { IsEmpty: true }:
                Add(root, parts, ((IList)Property(value, "Values"))[0]);
                break;
            case NumberArray<double> array:
                parent.Array(name, [.. array.Values], [.. array.Shape]);
                break;
            case NumberArray<long> array:
                parent.Array(name, [.. array.Values], [.. array.Shape]);
                break;
            case NumberArray<Complex> array:
                parent.ComplexArray(name, ImmutableCollectionsMarshal.AsArray(array.Values)!, [.. array.Shape]);
                break;
            case IEnumerable<double> numbers:
                parent.Array(name, [.. numbers]);
                break;
            case IEnumerable<int> or IEnumerable<long>:
                parent.Array(name, [.. ((IEnumerable)value).Cast<object>().Select(n => Convert.ToInt64(n, null))]);
                break;
            case IEnumerable<Complex> numbers when numbers.ToArray() is var all:
                parent.ComplexArray(name, all, [all.Length]);
                break;
            case Histogram h:
                parent
                    .Array(name, [.. h.Counts])
                    .Find(name)!
                    .Attribute(TagAttribute, "Histogram")
                    .Attribute("a", h.Min)
                    .Attribute("b", h.Max)
                    .Attribute("n_bins", (long)h.Counts.Length)
                    .Attribute("n_data_pts", checked((ulong)h.Inside))
                    .Attribute("n_lost_pts", checked((ulong)h.Outside));
                break;
            case Continuation.Configuration configuration:
                SomLayout.Add(parent, name, configuration);
                break;
            case Continuation.SolutionPool pool:
                SomLayout.Add(root.Group(path), pool);
                break;
            case Impurity.MonteCarloSamples samples:
                SamplesLayout.Add(root.Group(path), samples);
                break;
            case var _ when Functions(value, path) is { } functions:
                TriqsWriter.Add(root, functions);
                break;
            case IDictionary members when members.Keys.Cast<object>().All(key => key is string):
                root.Group(path).Attribute(TagAttribute, "Dict");
                foreach (string key in members.Keys.Cast<string>().Order(StringComparer.Ordinal))
                    Add(root, [.. parts, key], members[key]);
                break;
            case IEnumerable items and not (IDictionary or Array { Rank: > 1 }):
                root.Group(path).Attribute(TagAttribute, "List");
                foreach ((int index, object? item) in items.Cast<object?>().Index())
                    Add(root, [.. parts, Invariant($"{index}")], item);
                break;
            default:
                throw new FileProblem($"{path}: {(value is null ? "null" : $"a {value.GetType().Name}")} cannot be stored in an archive.");
        }
    }

    /// <summary>A function, blocks of functions, blocks of those, or an estimate of any of these; else null.</summary>
    private static StoredFunction[]? Functions(object? value, string path)
    {
        if (value is IGf g)
            return [new(g, path)];
        Type? open = value?.GetType() is { IsGenericType: true } type ? type.GetGenericTypeDefinition() : null;
        if (open == typeof(TwoParticle<>))
            return [new((IGf)Property(value!, "Pairs"), path) { TwoParticleShape = ((int, int, int, int))Property(value!, "Shape") }];
        if (open == typeof(Impurity.Estimate<>) && Functions(Property(value!, "Error"), path) is { } errors)
            return [.. Functions(Property(value!, "Value"), path)!.Select((stored, i) => stored with { Errors = errors[i].Function })];
        if (open != typeof(Blocks<>))
            return null;
        return
        [
            .. from ITuple block in (IEnumerable)value!
            let name = (string)block[0]!
            from inner in Functions(block[1], path) is { } held && held.All(stored => stored.BlockPair is null)
                ? held
                : throw new FileProblem($"{path}: blocks in an archive hold functions, or blocks of functions. Store a dictionary.")
            select inner.Block is null
                ? inner with
                {
                    Block = name,
                }
                : inner with
                {
                    Block = $"{name}_{inner.Block}",
                    BlockPair = (name, inner.Block),
                },
        ];
    }

    private static object Property(object value, string name) => value.GetType().GetProperty(name)!.GetValue(value)!;
}
