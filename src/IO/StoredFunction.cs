namespace Gf.Typed.IO;

/// <summary>A function with its place in a file.</summary>
/// <param name="Function">The function; match it against a <see cref="Gf{TMesh}"/>.</param>
/// <param name="Path">The path of the function in an archive, or of the blocks that it is one of.</param>
/// <param name="Block">Its name among those blocks; null for a lone function.</param>
public sealed record StoredFunction(IGf Function, string Path = "/G", string? Block = null)
{
    /// <summary>Error bars of the same mesh and shape, if any: the real part for the real part, the imaginary for the imaginary.</summary>
    public IGf? Errors { get; init; }

    /// <summary>Whether a 1x1 function is stored without orbital indices, which TRIQS tells apart.</summary>
    public bool ScalarTarget { get; init; }

    /// <summary>What <see cref="GfFile.List"/> would say about it.</summary>
    public FunctionInfo Describe() =>
        new(
            Path,
            Block,
            [MeshInfo.Of(Function.Mesh)],
            ScalarTarget ? [] : [Function.Rows, Function.Columns],
            Numerics.Vectors.Norm(Function.Values)
        );
}
