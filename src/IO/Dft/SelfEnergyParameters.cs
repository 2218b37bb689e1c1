namespace Gf.Typed.IO;

/// <summary>What a DMFT run stores with its self-energy, under the names of dft_tools or those of solid_dmft.</summary>
/// <param name="Group">The path of their group; null if there is none.</param>
/// <param name="Mu">The chemical potential.</param>
/// <param name="Field">The magnetic field.</param>
/// <param name="DoubleCounting">The potential of each correlated shell, in its local frame.</param>
/// <param name="Energies">The energy of the double counting of each correlated shell.</param>
internal sealed record SelfEnergyParameters(
    string? Group,
    double? Mu,
    double? Field,
    ImmutableArray<Blocks<Matrix>> DoubleCounting,
    ImmutableArray<double> Energies
)
{
    /// <summary>The second is that of solid_dmft after the solver has run, which goes with the stored self-energy.</summary>
    public static ImmutableArray<string> MuNames { get; } = ["chemical_potential", "chemical_potential_post"];

    public static SelfEnergyParameters None { get; } = new(null, null, null, [], []);

    /// <summary>The names of those that are there, for a message.</summary>
    public IEnumerable<string> Present =>
        new[]
        {
            Mu is null ? null : "mu",
            Field is null or 0 ? null : Invariant($"field {Field}"),
            DoubleCounting.IsEmpty && Energies.IsEmpty ? null : "double counting",
        }
            .OfType<string>()
            .DefaultIfEmpty("no field");

    public static SelfEnergyParameters In(Hdf5Node group)
    {
        Hdf5Node? potentials = group.Find("dc_imp") ?? group.Find("DC_pot");
        Hdf5Node? energies = group.Find("dc_energ") ?? group.Find("DC_energ");
        var found = new SelfEnergyParameters(
            group.Path,
            MuNames.Select(group.Find).LastOrDefault(member => member is not null) is { } mu ? Finite(mu) : null,
            group.Find("h_field") is { } field ? Finite(field) : null,
            potentials is null ? [] : [.. DftShells.Items(potentials, 1).Select(Potential)],
            energies is null ? [] : [.. energies.IsGroup ? DftShells.Items(energies, 0).Select(RealPart) : energies.Numbers()]
        );
        if (!found.Energies.All(double.IsFinite))
            throw energies!.Problem("a number is NaN or infinite");
        return found is { Mu: null, Field: null, DoubleCounting: [], Energies: [] } ? None : found;
    }

    private static double Finite(Hdf5Node node) =>
        RealPart(node) is var number && double.IsFinite(number) ? number : throw node.Problem("this must be a finite number");

    /// <summary>What Python has worked out from complex matrices is often stored as complex.</summary>
    private static double RealPart(Hdf5Node node) =>
        node.Complexes() is [var only] ? only.Real : throw node.Problem("one number is expected here");

    private static Blocks<Matrix> Potential(Hdf5Node spins) =>
        Untyped.Checked(
            () => Blocks.Of([.. spins.Children.Select(spin => (spin.Name, DftShells.Square(spin, spin.ValueShape.FirstOrDefault(1))))]),
            spins.Path
        );
}
