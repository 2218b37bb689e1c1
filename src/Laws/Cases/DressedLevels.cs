namespace Gf.Typed.Laws;

/// <summary>Levels with a causal self-energy, and the exact solution of Dyson's equation for them.</summary>
/// <param name="Levels">The Hermitian h of G0 = (z - h)^-1.</param>
/// <param name="Static">The Hermitian static part of the self-energy.</param>
/// <param name="Dynamic">Its dynamic part, with positive semidefinite residues; this holds beta.</param>
public sealed record DressedLevels(Matrix Levels, Matrix Static, PoleSum Dynamic) : ICase<DressedLevels>
{
    /// <inheritdoc/>
    public int Orbitals => Levels.Rows;

    /// <inheritdoc/>
    public double Reach => Math.Max(Math.Max(Free.Reach, Dynamic.Reach), Green.Reach);

    /// <summary>G0.</summary>
    public PoleSum Free => PoleSum.Resolvent(Dynamic.Beta, Levels);

    /// <summary>G. Each pole of the self-energy is a bath with the coupling sqrt(residue), so G is a corner of a larger resolvent.</summary>
    public PoleSum Green
    {
        get
        {
            int n = Orbitals;
            Matrix top = Levels + Static;
            Matrix[] couplings = [.. Dynamic.Poles.Select(pole => Hermitian.Power(pole.Residue, 0.5))];
            Complex Element(int i, int j) =>
                (i < n, j < n) switch
                {
                    (true, true) => top[i, j],
                    (true, false) => couplings[j / n - 1][i, j % n],
                    (false, true) => couplings[i / n - 1][i % n, j],
                    _ => i == j ? Dynamic.Poles[i / n - 1].Energy : 0,
                };
            return PoleSum.Resolvent(
                Dynamic.Beta,
                Matrix.Create(n + n * couplings.Length, n + n * couplings.Length, Element).HermitianPart(),
                n
            );
        }
    }

    /// <summary>A mesh that reaches far past all poles.</summary>
    public Matsubara<Fermion> Mesh => new(Dynamic.Beta, PoleSum.Scalar(Dynamic.Beta, (Reach, 1)).EnoughFrequencies);

    /// <summary>The self-energy on that mesh.</summary>
    public SelfEnergy<Matsubara<Fermion>> Sigma => SelfEnergy.Of(Static, Dynamic.On(Mesh));

    /// <inheritdoc/>
    public DressedLevels InBasis(Matrix u) => new(u.Adjoint() * Levels * u, u.Adjoint() * Static * u, Dynamic.InBasis(u));

    /// <inheritdoc/>
    public DressedLevels Shifted(double energy) => new(Levels + energy, Static, Dynamic.Shifted(energy));

    /// <inheritdoc/>
    public DressedLevels Scaled(double factor) => new(factor * Levels, factor * Static, Dynamic.Scaled(factor).Times(factor * factor));

    /// <summary>Beta and the formulas.</summary>
    public override string ToString() =>
        Invariant($"beta {Dynamic.Beta:G6}, h = {Text.Of(Levels)}, Sigma = {Text.Of(Static)} + {Dynamic.Formula}");
}
