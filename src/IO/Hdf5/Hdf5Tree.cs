using PureHDF;

namespace Gf.Typed.IO;

/// <summary>A group to be written. Every value gets a new PureHDF object, because one instance used twice becomes a hard link.</summary>
internal sealed class Hdf5Tree
{
    private readonly Dictionary<string, Hdf5Tree> groups = [];
    private readonly Dictionary<string, H5Dataset> datasets = [];
    private readonly Dictionary<string, string> attributes = [];

    /// <summary>The group at a path below this one, made if need be.</summary>
    public Hdf5Tree Group(string path) =>
        path.Split('/', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(
                this,
                (parent, name) => parent.groups.TryGetValue(name, out Hdf5Tree? child) ? child : parent.groups[parent.Unused(name)] = new()
            );

    public Hdf5Tree Attribute(string name, string value)
    {
        attributes[name] = value;
        return this;
    }

    /// <summary>A number or a string, in a scalar dataspace.</summary>
    public Hdf5Tree Scalar(string name, object value)
    {
        datasets[Unused(name)] = new H5Dataset(value);
        return this;
    }

    /// <summary>A copy of real or whole numbers, by default along one axis.</summary>
    public Hdf5Tree Array<T>(string name, T[] values, params int[] shape)
        where T : unmanaged
    {
        datasets[Unused(name)] = new H5Dataset(
            values.ToArray(),
            fileDims: [.. shape.DefaultIfEmpty(values.Length).Select(length => (ulong)length)]
        );
        return this;
    }

    /// <summary>Complex numbers in the manner of TRIQS: a last axis of two, and an attribute that says so.</summary>
    public Hdf5Tree ComplexArray(string name, ReadOnlySpan<Complex> values, int[] shape)
    {
        datasets[Unused(name)] = new H5Dataset(
            Numerics.Vectors.Doubles(values).ToArray(),
            fileDims: [.. shape.Select(length => (ulong)length), 2]
        )
        {
            Attributes = { ["__complex__"] = new H5Attribute("1") },
        };
        return this;
    }

    public void Write(Stream stream) => Fill(new H5File()).Write(stream);

    private string Unused(string name) =>
        name == "." || groups.ContainsKey(name) || datasets.ContainsKey(name)
            ? throw new FileProblem($"the name '{name}' is already taken in its group.")
            : name;

    private T Fill<T>(T group)
        where T : H5Group
    {
        foreach ((string name, string value) in attributes)
            group.Attributes[name] = new H5Attribute(value);
        foreach ((string name, H5Dataset dataset) in datasets)
            group[name] = dataset;
        foreach ((string name, Hdf5Tree child) in groups)
            group[name] = child.Fill(new H5Group());
        return group;
    }
}
