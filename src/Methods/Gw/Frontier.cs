using Gf.Typed.Molecules;

namespace Gf.Typed.Gw;

/// <summary>The orbitals next to the gap.</summary>
public static class Frontier
{
    private const int EachSide = 5;

    /// <summary>The levels of a mean field as quasiparticles of weight 1; by default the five highest occupied and five lowest empty ones of each spin.</summary>
    public static ImmutableArray<Quasiparticle> States(this MeanField field, Range? orbitals = null) =>
        [
            .. from spin in field.Spins.Index()
            let range = Propagator.Bounds(orbitals ?? Of(spin.Item, 0, spin.Item.Count), spin.Item.Count)
            from p in Enumerable.Range(range.First, range.End - range.First)
            select new Quasiparticle(spin.Index, p, p < spin.Item.Occupied, spin.Item.Energies[p], spin.Item.Energies[p], 1, []),
        ];

    internal static Range Of(Orbitals spin, int first, int end) => Of(spin.Occupied, first, end);

    internal static Range Of(int occupied, int first, int end) => Math.Max(first, occupied - EachSide)..Math.Min(end, occupied + EachSide);
}
