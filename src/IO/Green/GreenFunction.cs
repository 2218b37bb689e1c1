namespace Gf.Typed.IO;

/// <summary>A function of a simulation file of Green, as it is stored: by time, spin, irreducible k, and two orbitals.</summary>
internal sealed class GreenFunction
{
    private readonly Hdf5Node data;

    public GreenFunction(Hdf5Node group)
    {
        (data, Times) = (group["data"], group["mesh"].Numbers());
        Shape = data.ValueShape;
        if (Shape is not [>= 3, > 0, > 0, > 0, > 0] || Shape[0] != Times.Length || Shape[3] != Shape[4])
            throw data.Problem(
                $"the shape [{string.Join(", ", Shape)}] is not that of {Times.Length} times, spins, k-points and two orbitals"
            );
        Mesh = Untyped.Checked(() => ImaginaryTime<Fermion>.Of(Times[^1], Times), group.Path);
    }

    public double[] Times { get; }

    public ImaginaryTime<Fermion> Mesh { get; }

    public int[] Shape { get; }

    private Complex[] Values => field ??= data.Complexes();

    public static bool Is(Hdf5Node group) =>
        group.Links.Count == 2
        && group.Children.All(child => child.IsDataset)
        && group.Children.Select(child => child.Name).Order(StringComparer.Ordinal).ToArray() is ["data", "mesh"]
        && group["mesh"].Shape is [_]
        && group["data"] is { Content: Hdf5Content.Complex, ValueShape.Length: 5 };

    public FunctionInfo Describe(string path) => FunctionInfo.Of(path, null, [MeshInfo.Of(Mesh)], Shape[1..], Values);

    /// <summary>At one spin and stored k.</summary>
    public Gf<ImaginaryTime<Fermion>> At(int spin, int k)
    {
        int area = Shape[3] * Shape[4];
        var values = new Complex[Times.Length * area];
        for (int i = 0; i < Times.Length; i++)
            Values.AsSpan(((i * Shape[1] + spin) * Shape[2] + k) * area, area).CopyTo(values.AsSpan(i * area));
        return Untyped.Checked(() => new Gf<ImaginaryTime<Fermion>>(Mesh, Shape[3], Shape[4], values), data.Path);
    }
}
