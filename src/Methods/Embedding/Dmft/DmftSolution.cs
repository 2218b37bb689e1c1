using Gf.Typed.Impurity;

namespace Gf.Typed.Embedding;

/// <summary>One impurity after DMFT. All is given as whole spins in its local frame.</summary>
/// <param name="SelfEnergy">Sigma, without the double counting.</param>
/// <param name="Errors">Its error bars in the last iteration, if the solver has any.</param>
/// <param name="Green">The local Green's function of the lattice.</param>
/// <param name="DoubleCounting">The potential that the lattice takes off Sigma.</param>
/// <param name="Structure">The blocks that the solver was given.</param>
/// <param name="Solution">What the solver last returned, in those blocks, unless it gives only Sigma.</param>
public sealed record DmftImpurity(
    Blocks<SelfEnergy<Matsubara<Fermion>>> SelfEnergy,
    Blocks<Gf<Matsubara<Fermion>>>? Errors,
    Blocks<Gf<Matsubara<Fermion>>> Green,
    Blocks<Matrix> DoubleCounting,
    BlockStructure Structure,
    ImpuritySolution? Solution
)
{
    /// <summary>
    /// The energy of the double counting of one shell, at the density that gave its potential; 0 without a double counting.
    /// </summary>
    public double DoubleCountingEnergy { get; init; }

    /// <summary>The density matrix of <see cref="Green"/>.</summary>
    public Blocks<Matrix> Density => Green.Map(Charges.OfUnitWeight);

    /// <summary>Z = 1 / (1 - Im Sigma(iw_0) / w_0) for each orbital. In a cold metal 1 / Z is the mass enhancement; in an insulator Z is nearly 0.</summary>
    public Blocks<ImmutableArray<double>> QuasiparticleWeight =>
        SelfEnergy.Map(sigma =>
            Enumerable
                .Range(0, sigma.Static.Rows)
                .Select(a => 1 / (1 - sigma.Dynamic.AtIndex(0)[a, a].Imaginary / sigma.Mesh.Frequency(0)))
                .ToImmutableArray()
        );
}

/// <summary>The state at the end of DMFT.</summary>
/// <param name="Mu">The chemical potential that goes with these self-energies.</param>
/// <param name="Electrons">Of both spins in a cell.</param>
/// <param name="Impurities">Each impurity.</param>
/// <param name="Residuals">Of every iteration.</param>
public sealed record DmftSolution(double Mu, double Electrons, ImmutableArray<DmftImpurity> Impurities, ImmutableArray<double> Residuals)
{
    /// <summary>The checks of the solver in the last iteration.</summary>
    public ImmutableArray<Check> Checks => [.. Impurities.SelectMany(impurity => impurity.Solution?.Checks ?? [])];

    /// <summary>The error bars of all self-energies, if the solver has any.</summary>
    public IReadOnlyList<Blocks<Gf<Matsubara<Fermion>>>>? Errors =>
        Impurities.All(impurity => impurity.Errors is not null) ? [.. Impurities.Select(impurity => impurity.Errors!)] : null;

    /// <summary>These self-energies on the bands that they were found for, or on the same model with other k-points.</summary>
    public LanguageExt.Fin<CorrelatedBands<Matsubara<Fermion>>> On(ProjectedBands bands, double field = 0) =>
        bands
            .With([.. Impurities.Select(impurity => impurity.SelfEnergy)])
            .Map(lattice =>
                lattice with
                {
                    Mu = Mu,
                    Field = field,
                    DoubleCounting = [.. Impurities.Select(impurity => impurity.DoubleCounting)],
                }
            );
}
