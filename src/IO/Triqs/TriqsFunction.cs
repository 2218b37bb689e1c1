using System.Runtime.InteropServices;
using Gf.Typed.Numerics;

namespace Gf.Typed.IO;

/// <summary>One TRIQS Gf group: its mesh axes, its target and its data.</summary>
internal sealed class TriqsFunction
{
    private readonly Hdf5Node group,
        data;
    private readonly MeshInfo[] axes;
    private readonly int[] target;
    private readonly bool complex;

    // Points at the start of the data that only unfold a positive-only mesh.
    private readonly int unfolded;

    public TriqsFunction(Hdf5Node group)
    {
        (this.group, data) = (group, group["data"]);
        Hdf5Node mesh = group["mesh"];
        Hdf5Node[] components = mesh.Find("MeshComponent0") is null
            ? [mesh]
            : [.. TriqsLayout.InOrder(mesh.Children.Where(child => child.Name.StartsWith("MeshComponent", StringComparison.Ordinal)))];

        // Without the attribute a last axis of two belongs to the target.
        bool lastAxisIsComplex = !data.IsCompound && data.HasAttribute("__complex__");
        complex = lastAxisIsComplex || data.IsCompound;
        if (data.Shape.Length < components.Length + (lastAxisIsComplex ? 1 : 0) || (lastAxisIsComplex && data.Shape[^1] != 2))
            throw data.Problem($"the shape [{string.Join(", ", data.Shape)}] does not suit the mesh");
        target = data.Shape[components.Length..^(lastAxisIsComplex ? 1 : 0)];
        axes = [.. components.Select((component, i) => Axis(component, data.Shape[i]))];
        if (axes is [{ PositiveOnly: false } full] && mesh.HasAttribute(TriqsLayout.FoldAttribute))
            (unfolded, axes[0]) = (full.Size / 2, full with { PositiveOnly = true, Size = full.Size - full.Size / 2 });
    }

    public FunctionInfo Describe(string path, string? block)
    {
        Complex[] values = Values(data);
        return new(
            path,
            block,
            [.. axes],
            [.. target],
            Vectors.IndexOfNonFinite<Complex>(values) < 0 ? Vectors.Norm<Complex>(values) : null
        );
    }

    public StoredFunction Read(string path, string? block, Hdf5Node? errors)
    {
        if (axes is not [var axis])
            throw group.Problem($"functions on a product of meshes ({string.Join(" x ", axes.Select(a => a.Kind))}) cannot be read");
        if (target is not ([] or [> 0, > 0]))
            throw group.Problem($"only scalar and matrix values can be read, and these have the shape [{string.Join(", ", target)}]");

        // TRIQS 1 has times at the centres (kind 0) or the starts (kind 2) of bins.
        double? offset = axis.Uniform == false ? (axis.HalfBins ? 0.5 : 0) : null;
        double[]? points = offset is { } shift
            ? [.. Enumerable.Range(0, axis.Size).Select(i => (i + shift) * axis.Beta!.Value / axis.Size)]
            : null;
        IGf Function(Hdf5Node source)
        {
            Complex[] values = source.Shape.SequenceEqual(data.Shape)
                ? Values(source)
                : throw source.Problem("the shape is not that of the function");
            try
            {
                return axis.Function(points, target.FirstOrDefault(1), target.LastOrDefault(1), values);
            }
            catch (FileProblem problem)
            {
                throw new FileProblem($"{source.Path}: {problem.Message}");
            }
        }
        return new(Function(data), path, block) { ScalarTarget = target.Length == 0, Errors = errors is null ? null : Function(errors) };
    }

    private Complex[] Values(Hdf5Node source)
    {
        double[] numbers = source.Numbers();
        Span<Complex> values = complex
            ? MemoryMarshal.Cast<double, Complex>(numbers.AsSpan())
            : Array.ConvertAll(numbers, x => new Complex(x, 0));
        return values[(unfolded * target.Aggregate(1, (a, b) => a * b))..].ToArray();
    }

    private MeshInfo Axis(Hdf5Node mesh, int size)
    {
        string tag = TriqsLayout.Tag(mesh) ?? TriqsLayout.Tag(group) ?? "";
        string kind =
            TriqsLayout.Meshes.FirstOrDefault(known => tag == "Mesh" + known.Tag || tag.Split('_')[0] == "Gf" + known.Tag).Kind ?? tag;
        if ((mesh.Find("size") ?? mesh.Find("n_tau"))?.Number() is { } stated && stated != size)
            throw mesh.Problem(Invariant($"the mesh has {stated} points, but the data have {size}"));

        Hdf5Node domain = mesh.Find("domain") ?? mesh;
        var axis = new MeshInfo(kind, size);
        if (kind is MeshInfo.MatsubaraKind or MeshInfo.ImaginaryTimeKind || domain.Find("statistic") is not null)
        {
            axis = axis with
            {
                Beta = Finite(domain["beta"]),
                Statistic = domain["statistic"].Text() switch
                {
                    "F" or "Fermion" => Statistic.Fermion,
                    "B" or "Boson" => Statistic.Boson,
                    var other => throw domain.Problem($"the statistic '{other}' is neither F nor B"),
                },
            };
        }
        return kind switch
        {
            MeshInfo.MatsubaraKind => axis with
            {
                PositiveOnly = ((mesh.Find("positive_freq_only") ?? mesh.Find("start_at_0"))?.Number() ?? 0) != 0,
            },
            MeshInfo.ImaginaryTimeKind => axis with
            {
                Uniform = (mesh.Find("kind")?.Number() ?? 1) == 1,
                HalfBins = mesh.Find("kind")?.Number() == 0,
            },
            MeshInfo.RealFrequencyKind or MeshInfo.RealTimeKind => axis with
            {
                Uniform = true,
                Min = Finite(mesh["min"]),
                Max = Finite(mesh["max"]),
            },
            _ => (mesh.Find("dims") ?? mesh.Find("periodization_matrix"))?.Numbers() switch
            {
                [var a, var b, var c] => axis with { Dims = ((int)a, (int)b, (int)c) },
                [var a, _, _, _, var b, _, _, _, var c] => axis with { Dims = ((int)a, (int)b, (int)c) },
                _ => axis,
            },
        };
    }

    private static double Finite(Hdf5Node node) =>
        node.Number() is var value && double.IsFinite(value) ? value : throw node.Problem("the value is NaN or infinite");
}
