namespace Gf.Typed;

/// <summary>What the types cannot hold (beta, size, orbital count, block names), checked for every binary operation.</summary>
internal static class Agreement
{
    public static void Of(IGf a, IGf b)
    {
        OfMeshes(a.Mesh, b.Mesh);
        OfShapes((a.Rows, a.Columns), (b.Rows, b.Columns));
    }

    public static void OfMeshes(IMesh a, IMesh b)
    {
        if (!a.Equals(b))
            throw new ArgumentException($"The meshes differ: {a} and {b}.");
    }

    public static void OfTemperatures(IThermalMesh a, IThermalMesh b)
    {
        if (a.Beta != b.Beta)
            throw new ArgumentException($"The meshes differ in beta: {a} and {b}. Resample changes the temperature.");
    }

    public static void OfShapes((int Rows, int Columns) a, (int Rows, int Columns) b)
    {
        if (a != b)
            throw new ArgumentException($"The shapes differ: {a.Rows}x{a.Columns} and {b.Rows}x{b.Columns}.");
    }

    public static void OfFactors((int Rows, int Columns) a, (int Rows, int Columns) b)
    {
        if (a.Columns != b.Rows)
            throw new ArgumentException($"The shapes do not fit a product: {a.Rows}x{a.Columns} times {b.Rows}x{b.Columns}.");
    }

    public static void OfNames(ImmutableArray<string> a, ImmutableArray<string> b)
    {
        if (!a.ToHashSet().SetEquals(b))
            throw new ArgumentException($"The block names differ: {string.Join(", ", a)} and {string.Join(", ", b)}.");
    }
}
