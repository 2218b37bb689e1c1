namespace Gf.Typed.Laws;

/// <summary>A Hermitian tight-binding model on a zone mesh, with its exact local Green's function.</summary>
/// <param name="Beta">The inverse temperature.</param>
/// <param name="Zone">The k-points, and with them the lattice.</param>
/// <param name="Levels">t(0), Hermitian.</param>
/// <param name="Bonds">t(R) for one of each pair R and -R; the other has the adjoint.</param>
public sealed record HoppingModel(double Beta, BrillouinZone Zone, Matrix Levels, ImmutableArray<(Cell R, Matrix Value)> Bonds)
    : ICase<HoppingModel>
{
    /// <inheritdoc/>
    public int Orbitals => Levels.Rows;

    /// <inheritdoc/>
    public double Reach => Local.Reach;

    /// <summary>All terms t(R), as a <c>LatticeFunction</c> takes them.</summary>
    public ImmutableArray<(Cell R, Matrix Value)> Hoppings =>
        [(default, Levels), .. Bonds, .. Bonds.Select(bond => (-bond.R, bond.Value.Adjoint()))];

    /// <summary>H(k) on the mesh, by the plain sum.</summary>
    public Gf<BrillouinZone> Hamiltonian =>
        Zone.Tabulate(k => Hoppings.Select(term => Zone.K(k).Phase(term.R) * term.Value).Aggregate((a, b) => a + b).HermitianPart());

    /// <summary>The mean of (z - H(k))^-1 over the mesh.</summary>
    public PoleSum Local
    {
        get
        {
            Gf<BrillouinZone> h = Hamiltonian;
            return new PoleSum(Beta, [.. Enumerable.Range(0, Zone.Size).SelectMany(k => PoleSum.Resolvent(Beta, h[k]).Poles)]).Times(
                1.0 / Zone.Size
            );
        }
    }

    /// <inheritdoc/>
    public HoppingModel InBasis(Matrix u) => Mapped(t => u.Adjoint() * t * u);

    /// <inheritdoc/>
    public HoppingModel Shifted(double energy) => this with { Levels = Levels + energy };

    /// <inheritdoc/>
    public HoppingModel Scaled(double factor) => Mapped(t => factor * t) with { Beta = Beta / factor };

    /// <inheritdoc/>
    public bool Equals(HoppingModel? other) =>
        other is not null && Beta == other.Beta && Zone == other.Zone && Hoppings.SequenceEqual(other.Hoppings);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Beta, Zone, Levels);

    /// <summary>Beta, the mesh and the hoppings.</summary>
    public override string ToString() =>
        Invariant($"beta {Beta:G6}, {Zone}, t(0) = {Text.Of(Levels)}")
        + string.Concat(Bonds.Select(bond => $", t{bond.R} = {Text.Of(bond.Value)}"));

    internal HoppingModel Mapped(Func<Matrix, Matrix> change) =>
        new(Beta, Zone, change(Levels), [.. Bonds.Select(bond => (bond.R, change(bond.Value)))]);
}
