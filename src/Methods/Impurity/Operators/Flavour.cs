namespace Gf.Typed.Impurity;

/// <summary>A one-particle state: an orbital of a block of the Green's function. Flavours are equal when both parts are.</summary>
/// <param name="Block">The name of the block, such as <c>up</c>.</param>
/// <param name="Orbital">The row in that block, counted from 0.</param>
public readonly record struct Flavour(string Block, int Orbital = 0)
{
    /// <summary>As <c>up[0]</c>.</summary>
    public override string ToString() => Invariant($"{Block}[{Orbital}]");

    /// <summary>The flavours of blocks of these sizes, block after block.</summary>
    internal static ImmutableArray<Flavour> Of(Blocks<int> sizes) =>
        [.. from block in sizes from orbital in Enumerable.Range(0, block.Value) select new Flavour(block.Name, orbital)];
}
