namespace Gf.Typed.Gw;

/// <summary>A solution of the quasiparticle equation.</summary>
/// <param name="Energy">In the unit of the self-energy.</param>
/// <param name="Weight">Z, its share of the spectrum of the orbital.</param>
public readonly record struct Root(double Energy, double Weight);

/// <summary>The energy of one electron more or less in an orbital. Energies are in hartree.</summary>
/// <param name="Spin">0 for up or for both, and 1 for down.</param>
/// <param name="Orbital">Counted from 0.</param>
/// <param name="Occupied">Whether an electron is removed.</param>
/// <param name="MeanFieldEnergy">The level that the calculation started from.</param>
/// <param name="Energy">The root that was chosen.</param>
/// <param name="Weight">Its Z.</param>
/// <param name="OtherRoots">Those of notable weight, heaviest first.</param>
public sealed record Quasiparticle(
    int Spin,
    int Orbital,
    bool Occupied,
    double MeanFieldEnergy,
    double Energy,
    double Weight,
    ImmutableArray<Root> OtherRoots
)
{
    /// <summary>In a crystal, the number of its k-point; null in a molecule.</summary>
    public int? K { get; init; }

    /// <summary>Whether the choice is close: another root has a third of this weight or more, or this one less than half of all.</summary>
    public bool IsAmbiguous => Weight < 0.5 || OtherRoots.Any(root => 3 * root.Weight >= Weight);
}
