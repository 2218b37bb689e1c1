namespace Gf.Typed.IO;

/// <summary>One block of the self-energy of an impurity, as a file has it.</summary>
/// <param name="Name">
/// Such as <c>up</c> or <c>up_0</c>. It is null for a lone function, and a number for an unnamed block of a table.
/// </param>
/// <param name="Function">The values.</param>
/// <param name="Errors">Their error bars, if any.</param>
internal sealed record StoredBlock(string? Name, IGf Function, IGf? Errors = null)
{
    /// <summary>The names of its orbitals, if the file has any.</summary>
    public ImmutableArray<string> IndexNames { get; init; } = [];

    /// <summary>Whether the order of the orbitals is unknown, since each element was a file that has their names.</summary>
    public bool IsUnordered { get; init; }

    /// <summary>Whether the header of its table calls it by a word that is no spin.</summary>
    public bool HasWordForName { get; init; }

    public static StoredBlock Of(StoredFunction stored) => new(stored.Block, stored.Function, stored.Errors);

    /// <summary>The function on a mesh whose type is left open, on which it can be calculated with.</summary>
    public static Gf<IMesh> Open(IGf function) => function.Relabelled(function.Mesh);

    /// <summary>The blocks with those of spin down as those of spin up, if there are only the latter.</summary>
    public static StoredBlock[] WithSpinDown(StoredBlock[] blocks) =>
        blocks.All(block => block.Name?.StartsWith("up", StringComparison.Ordinal) == true)
            ? [.. blocks, .. blocks.Select(block => block with { Name = "down" + block.Name![2..] })]
            : blocks;

    /// <summary>Some of its orbitals, in this order.</summary>
    public StoredBlock Picked(params int[] orbitals) =>
        new(Name, Open(Function).Orbitals(orbitals), Errors is null ? null : Open(Errors).Orbitals(orbitals));
}
