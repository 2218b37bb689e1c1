using Gf.Typed.Molecules;

namespace Gf.Typed.Gw;

/// <summary>A molecule in the orbitals of its G0. All of it is real.</summary>
internal sealed class MolecularElectrons(Propagator g0) : IElectrons
{
    private readonly ImmutableArray<Orbitals> spins = g0.Field.Spins;

    private readonly (int First, int Second, Dense<double> B)[] pairs =
    [
        .. g0.Field.Spins.Select(
            (spin, s) =>
                (
                    s,
                    s,
                    g0.Interaction.Tensor.Transform(spin.Columns, spin.Columns)
                        .Copy()
                        .FirstTwoSwapped(g0.Interaction.AuxiliaryCount, g0.OrbitalCount)
                )
        ),
    ];

    public int Spins => spins.Length;

    public ImmutableArray<Matrix> Core { get; } =
    [.. g0.Levels.Select((_, s) => new Matrix(g0.InOrbitals(s, g0.Field.Core).Widened()) + g0.Offset)];

    public ImmutableArray<Matrix> Start { get; } =
    [.. g0.Levels.Select(levels => Matrix.Diagonal([.. levels.Select(level => (Complex)level)]))];

    public double Electrons => g0.Field.Basis.Molecule.Electrons;

    public double Constant => g0.Field.Basis.Molecule.NuclearRepulsion;

    public double Strength => 1;

    public string Subject => $"{g0.Field.Basis.Molecule}";

    public Matrix[] HartreeFock(Matrix[] densities)
    {
        Matrix[] inBasis =
        [
            .. spins.Select(
                (spin, s) => spin.Coefficients * new Matrix(densities[s].View.RealPart().Widened()) * spin.Coefficients.Adjoint()
            ),
        ];
        Matrix coulomb = g0.Field.Fitting.Coulomb(inBasis[0] + inBasis[^1]);
        return
        [
            .. spins.Select(
                (spin, s) =>
                    (spin.Coefficients.Adjoint() * (coulomb - g0.Field.Fitting.Exchange(inBasis[s])) * spin.Coefficients).HermitianPart()
            ),
        ];
    }

    public Gf<SparseTime<Fermion>>[] Correlation(Gf<SparseTime<Fermion>>[] g)
    {
        Gf<SparseTime<Boson>> w = FittedCorrelation.Screened(pairs, g, 2.0 / Spins);
        return [.. pairs.Select(pair => FittedCorrelation.SelfEnergy(pair.B, g[pair.First], w))];
    }
}
