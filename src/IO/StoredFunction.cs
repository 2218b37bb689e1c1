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

    /// <summary>For a function with four indices, their ranges; <see cref="Function"/> is then its matrix of pairs.</summary>
    public (int A, int B, int C, int D)? TwoParticleShape { get; init; }

    /// <summary>For a block of a Block2Gf, its two names; <see cref="Block"/> joins them with an underscore.</summary>
    public (string First, string Second)? BlockPair { get; init; }

    /// <summary>
    /// The names of the orbitals of a matrix, one for each row; empty if the file has none. An archive keeps them, and text does not.
    /// They take no part in equality.
    /// </summary>
    public ImmutableArray<string> IndexNames
    {
        get;
        init => field = value.IsDefault ? [] : value;
    } = [];

    /// <summary>
    /// For a function from a table, one sentence on how the table was understood: its mesh, the role of each column, and all that was
    /// assumed. Null for a function from an archive. It takes no part in equality.
    /// </summary>
    public string? ReadAs { get; init; }

    /// <summary>For one of several functions side by side in a table, what the header calls it. It also selects the block.</summary>
    internal string? Label { get; init; }

    /// <summary>The shape of a value in a file.</summary>
    internal ImmutableArray<int> Target =>
        ScalarTarget ? []
        : TwoParticleShape is var (a, b, c, d) ? [a, b, c, d]
        : [Function.Rows, Function.Columns];

    /// <summary>What <see cref="GfFile.List"/> would say about it.</summary>
    public FunctionInfo Describe() =>
        new(Path, Block, [.. Untyped.Axes(Function.Mesh).Select(MeshInfo.Of)], Target, Numerics.Vectors.Norm(Function.Values))
        {
            ReadAs = ReadAs,
        };

    /// <summary>Whether function, error bars, shape and place are equal, wherever each was read from.</summary>
    public bool Equals(StoredFunction? other) => other is not null && Identity.Equals(other.Identity);

    /// <inheritdoc/>
    public override int GetHashCode() => Identity.GetHashCode();

    /// <summary>With the opposite sign. A zero stays +0.</summary>
    internal StoredFunction Negated() =>
        this with
        {
            Function = Untyped.Function(
                Function.Mesh,
                Function.Rows,
                Function.Columns,
                [.. Function.Values.ToArray().Select(z => Complex.Zero - z)]
            ),
        };

    private (IGf, string, string?, IGf?, bool, (int, int, int, int)?, (string, string)?) Identity =>
        (Function, Path, Block, Errors, ScalarTarget, TwoParticleShape, BlockPair);
}
