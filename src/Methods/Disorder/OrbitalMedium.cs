namespace Gf.Typed.Disorder;

/// <summary>
/// The CPA for matrices. Its two halves are one operation: Sigma is the effective level of the species at z - Delta, and the new Delta
/// is that of all H(k) at z - Sigma.
/// </summary>
internal sealed class OrbitalMedium : Medium
{
    private readonly ResolventMean species,
        lattice;

    public OrbitalMedium(Alloy alloy, Gf<BrillouinZone> h)
        : base(alloy.Orbitals, alloy) =>
        (species, lattice) = (
            new(Size, Energies, Concentrations, Components),
            new(Size, h.Data, [.. Enumerable.Repeat(1.0 / h.Mesh.Size, h.Mesh.Size)])
        );

    public override bool Map(Complex z, ReadOnlySpan<Complex> delta, Span<Complex> image) =>
        species.EffectiveLevel(z, delta, Sigma) && lattice.EffectiveLevel(z, Sigma, image);

    public override void Jacobian(Span<Complex> jacobian) => Product.Of(lattice.Derivative(), species.Derivative()).Data.CopyTo(jacobian);
}
