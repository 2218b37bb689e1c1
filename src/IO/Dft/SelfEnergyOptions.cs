namespace Gf.Typed.IO;

/// <summary>What the caller knows about a stored self-energy. All is optional.</summary>
public sealed record SelfEnergyOptions
{
    /// <summary>
    /// The function or its group in an archive. By default it is the one with Sigma in its name that has a chemical potential beside it.
    /// </summary>
    public string? Path { get; init; }

    /// <summary>How to read text.</summary>
    public AxisHints? Hints { get; init; }

    /// <summary>
    /// The names of the blocks of one table, in their order, such as <c>up_0, down_0, up_1, down_1</c>. A name that comes again starts the
    /// next impurity. By default the header names them, or their number tells whether they are spins or orbitals.
    /// </summary>
    public IReadOnlyList<string>? BlockNames { get; init; }

    /// <summary>
    /// The archive of the bands, in which the block structure and <see cref="ParameterGroup"/> are looked for after that of the
    /// self-energy.
    /// </summary>
    public string? BandsArchive { get; init; }

    /// <summary>
    /// The path of the <c>block_structure</c> of the solver. By default it is the one beside the function, or else any that has its blocks.
    /// </summary>
    public string? BlockStructure { get; init; }

    /// <summary>
    /// Whether to take the self-energy as it is in the local frame of the bands, whatever block structure is stored. By default it is not.
    /// </summary>
    public bool IgnoreBlockStructure { get; init; }

    /// <summary>
    /// The group with the chemical potential, the double counting and the field. By default it is that of the function, or if that has none
    /// of them, <c>user_data</c> of the same archive.
    /// </summary>
    public string? ParameterGroup { get; init; }
}
