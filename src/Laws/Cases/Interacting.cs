namespace Gf.Typed.Laws;

/// <summary>A propagator, the same for both spins, and a Hubbard interaction on each orbital: the input of a self-energy method.</summary>
/// <param name="Green">The propagator.</param>
/// <param name="U">The interaction, in units of energy.</param>
public sealed record Interacting(PoleSum Green, double U) : ICase<Interacting>
{
    /// <inheritdoc/>
    public int Orbitals => Green.Orbitals;

    /// <summary>Three particles and the interaction together.</summary>
    public double Reach => 3 * Green.Reach + Math.Abs(U);

    /// <summary>The propagator on a mesh that reaches far past <see cref="Reach"/>.</summary>
    public Gf<Matsubara<Fermion>> Input => Green.OnFrequencies<Fermion>(PoleSum.Scalar(Green.Beta, (Reach, 1)).EnoughFrequencies);

    /// <summary>The exact first order: U n_aa on the diagonal.</summary>
    public Matrix Hartree =>
        Matrix.Diagonal([.. Enumerable.Range(0, Orbitals).Select(a => (Complex)(U * Green.Density<Fermion>()[a, a].Real))]);

    /// <summary>The exact second order, Sigma_ab(tau) = -U^2 G_ab(tau)^2 G_ba(-tau), as poles.</summary>
    public PoleSum SecondOrder
    {
        get
        {
            double Filled(double energy) => 1 / (Math.Exp(Green.Beta * energy) + 1);
            return new(
                Green.Beta,
                [
                    .. from p in Green.Poles
                    from q in Green.Poles
                    from r in Green.Poles
                    let phase = Filled(-p.Energy) * Filled(-q.Energy) * Filled(r.Energy)
                        + Filled(p.Energy) * Filled(q.Energy) * Filled(-r.Energy)
                    select (
                        p.Energy + q.Energy - r.Energy,
                        Matrix.Create(Orbitals, Orbitals, (a, b) => U * U * phase * p.Residue[a, b] * q.Residue[a, b] * r.Residue[b, a])
                    ),
                ]
            );
        }
    }

    /// <summary>The propagator in other orbitals. The interaction keeps its form only if they are the old ones, reordered and with phases.</summary>
    public Interacting InBasis(Matrix u) => new(Green.InBasis(u), U);

    /// <inheritdoc/>
    public Interacting Shifted(double energy) => new(Green.Shifted(energy), U);

    /// <inheritdoc/>
    public Interacting Scaled(double factor) => new(Green.Scaled(factor), factor * U);

    /// <summary>The interaction, beta and the formula.</summary>
    public override string ToString() => Invariant($"U = {U:G6}, beta {Green.Beta:G6}, G = {Green.Formula}");
}
