using LanguageExt;

namespace Gf.Typed.Disorder;

/// <summary>
/// The coherent potential approximation (Soven, Phys. Rev. 156, 809): the Sigma(z) for which the clean lattice at z + mu - Sigma has the
/// mean G of the species, G = sum_a c_a (G^-1 + Sigma - e_a)^-1. On the real axis, an eta below 1e-12 of bandwidth and disorder counts as that.
/// </summary>
public static class Cpa
{
    /// <summary>The alloy at z + mu + i eta.</summary>
    public static Fin<CpaSolution<TMesh>> Solve<TMesh>(TMesh mesh, Alloy alloy, double mu = 0, double eta = 0)
        where TMesh : IFrequencyMesh => Result(new Theory(alloy).Solve(mesh, mu, eta));

    /// <summary>The same with a self-energy added to the energy of each species, as in DMFT.</summary>
    public static Fin<CpaSolution<TMesh>> Solve<TMesh>(
        IReadOnlyList<SelfEnergy<TMesh>> selfEnergies,
        Alloy alloy,
        double mu = 0,
        double eta = 0
    )
        where TMesh : IFrequencyMesh => Result(new Theory(alloy).Solve(selfEnergies, mu, eta));

    /// <summary>The alloy at the mu that puts <paramref name="occupation"/> fermions of one spin on a site.</summary>
    public static Fin<CpaSolution<TMesh>> AtOccupation<TMesh>(TMesh mesh, Alloy alloy, double occupation)
        where TMesh : IFrequencyMesh, IImaginaryMesh<Fermion> => Result(new Theory(alloy).AtOccupation(mesh, occupation));

    /// <summary>The same with self-energies, which stay as they are while mu changes. Their mesh must reach past the spectrum.</summary>
    public static Fin<CpaSolution<TMesh>> AtOccupation<TMesh>(IReadOnlyList<SelfEnergy<TMesh>> selfEnergies, Alloy alloy, double occupation)
        where TMesh : IFrequencyMesh, IImaginaryMesh<Fermion> => Result(new Theory(alloy).AtOccupation(selfEnergies, occupation));

    /// <summary>That mu alone, for use on any mesh. The occupation lies strictly between 0 and the number of orbitals.</summary>
    public static Fin<ChemicalPotential> ChemicalPotential(Alloy alloy, double beta, double occupation) =>
        new Theory(alloy).ChemicalPotential(beta, occupation);

    private static Fin<CpaSolution<TMesh>> Result<TMesh>(Fin<Sweep<TMesh>> solved)
        where TMesh : IFrequencyMesh => solved.Map(sweep => new CpaSolution<TMesh>(sweep));
}
