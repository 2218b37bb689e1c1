using System.Runtime.InteropServices;
using Gf.Typed.Numerics;

namespace Gf.Typed.IO;

/// <summary>One TRIQS Gf group: its mesh axes, its target and its data.</summary>
internal sealed class TriqsFunction
{
    private readonly Hdf5Node group,
        data;
    private readonly Hdf5Node[] components;
    private readonly MeshInfo[] axes;
    private readonly int[] target;
    private readonly bool complex;

    // Points at the start of the data that only unfold a positive-only mesh.
    private readonly int unfolded;

    public TriqsFunction(Hdf5Node group)
    {
        (this.group, data) = (group, group["data"]);
        Hdf5Node mesh = group["mesh"];
        components = mesh.Find("MeshComponent0") is null
            ? [mesh]
            : [.. TriqsLayout.InOrder(mesh.Children.Where(child => child.Name.StartsWith("MeshComponent", StringComparison.Ordinal)))];

        // Without the attribute a last axis of two belongs to the target.
        bool lastAxisIsComplex = !data.IsCompound && data.HasAttribute("__complex__");
        complex = lastAxisIsComplex || data.IsCompound;
        if (data.Shape.Length < components.Length + (lastAxisIsComplex ? 1 : 0) || (lastAxisIsComplex && data.Shape[^1] != 2))
            throw data.Problem($"the shape [{string.Join(", ", data.Shape)}] does not suit the mesh");
        target = data.Shape[components.Length..^(lastAxisIsComplex ? 1 : 0)];
        axes =
        [
            .. components.Select(
                (component, i) =>
                    TriqsMeshReader.Describe(component, TriqsLayout.Tag(component) ?? TriqsLayout.Tag(group) ?? "", data.Shape[i])
            ),
        ];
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
        (int rows, int columns) = target switch
        {
            [] => (1, 1),
            [> 0 and var a, > 0 and var b] => (a, b),
            [> 0 and var a, > 0 and var b, > 0 and var c, > 0 and var d] => (a * b, c * d),
            _ => throw group.Problem(
                $"only values with no, two or four indices can be read, and these have the shape [{string.Join(", ", target)}]"
            ),
        };
        IMesh mesh = Untyped.Product([.. components.Select((component, i) => TriqsMeshReader.Read(component, axes[i]))]);
        IGf Function(Hdf5Node source)
        {
            Complex[] values = source.Shape.SequenceEqual(data.Shape)
                ? Values(source)
                : throw source.Problem("the shape is not that of the function");
            try
            {
                return Untyped.Function(mesh, rows, columns, values);
            }
            catch (FileProblem problem)
            {
                throw new FileProblem($"{source.Path}: {problem.Message}");
            }
        }
        return new(Function(data), path, block)
        {
            ScalarTarget = target.Length == 0,
            TwoParticleShape = target.Length == 4 ? (target[0], target[1], target[2], target[3]) : null,
            Errors = errors is null ? null : Function(errors),
        };
    }

    private Complex[] Values(Hdf5Node source)
    {
        double[] numbers = source.Numbers();
        Span<Complex> values = complex
            ? MemoryMarshal.Cast<double, Complex>(numbers.AsSpan())
            : Array.ConvertAll(numbers, x => new Complex(x, 0));
        return values[(unfolded * target.Aggregate(1, (a, b) => a * b))..].ToArray();
    }
}
