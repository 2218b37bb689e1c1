namespace Gf.Typed.IO;

/// <summary>One TRIQS Gf group: its mesh axes, its target and its data.</summary>
internal sealed class TriqsFunction
{
    private readonly Hdf5Node group,
        data;
    private readonly Hdf5Node[] components;
    private readonly MeshInfo[] axes;
    private readonly int[] target;

    // Points at the start of the data that only unfold a positive-only mesh.
    private readonly int unfolded;

    public TriqsFunction(Hdf5Node group)
    {
        (this.group, data) = (group, group["data"]);
        Hdf5Node mesh = group["mesh"];
        components = mesh.Find("MeshComponent0") is null
            ? [mesh]
            : [.. TriqsLayout.InOrder(mesh.Children.Where(child => child.Name.StartsWith("MeshComponent", StringComparison.Ordinal)))];

        if (data.ValueShape.Length < components.Length)
            throw data.Problem($"the shape [{string.Join(", ", data.Shape)}] does not suit the mesh");
        target = data.ValueShape[components.Length..];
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

    public FunctionInfo Describe(string path, string? block) => FunctionInfo.Of(path, block, axes, target, Values(data));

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
            Complex[] values = source.ValueShape.SequenceEqual(data.ValueShape)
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
            IndexNames = target.Length == 2 ? IndexNames.Read(group, rows) : [],
        };
    }

    private Complex[] Values(Hdf5Node source) =>
        unfolded == 0 ? source.Complexes() : source.Complexes()[(unfolded * target.Aggregate(1, (a, b) => a * b))..];
}
