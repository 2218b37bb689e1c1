namespace Gf.Typed.IO;

/// <summary>What a file holds in one place.</summary>
/// <param name="Path">The path of the function in an archive, or of the blocks that it is one of.</param>
/// <param name="Block">Its name among those blocks; null for a lone function.</param>
/// <param name="Mesh">One entry for each axis.</param>
/// <param name="Target">The shape of a value; empty for a scalar.</param>
/// <param name="Norm">The root of the sum of the squared moduli of the stored values; null if some are NaN or infinite.</param>
public sealed record FunctionInfo(string Path, string? Block, ImmutableArray<MeshInfo> Mesh, ImmutableArray<int> Target, double? Norm)
{
    /// <summary>For a function from a table, one sentence on how the table was understood; null for one from an archive.</summary>
    public string? ReadAs { get; init; }

    /// <summary>Whether all but <see cref="ReadAs"/> is equal.</summary>
    public bool Equals(FunctionInfo? other) =>
        other is not null && (Path, Block, Mesh, Target, Norm).Equals((other.Path, other.Block, other.Mesh, other.Target, other.Norm));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Path, Block, Mesh, Target, Norm);

    internal static FunctionInfo Of(string path, string? block, MeshInfo[] axes, int[] target, ReadOnlySpan<Complex> values) =>
        new(path, block, [.. axes], [.. target], Numerics.Vectors.IndexOfNonFinite(values) < 0 ? Numerics.Vectors.Norm(values) : null);
}
