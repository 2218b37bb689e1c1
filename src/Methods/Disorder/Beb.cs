using LanguageExt;

namespace Gf.Typed.Disorder;

/// <summary>
/// The CPA for random hoppings (Blackman, Esterling and Berk, Phys. Rev. B 4, 2412). A bond between the species a and b is that of the
/// model lattice times hopping[a, b], a real symmetric matrix of any rank. With all its elements 1 this is <see cref="Cpa"/>.
/// </summary>
public static class Beb
{
    /// <summary>The alloy at z + mu + i eta.</summary>
    public static Fin<BebSolution<TMesh>> Solve<TMesh>(TMesh mesh, Alloy alloy, Matrix hopping, double mu = 0, double eta = 0)
        where TMesh : IFrequencyMesh => Result(new Theory(alloy, hopping).Solve(mesh, mu, eta));

    /// <summary>The same with a self-energy added to the energy of each species, as in DMFT.</summary>
    public static Fin<BebSolution<TMesh>> Solve<TMesh>(
        IReadOnlyList<SelfEnergy<TMesh>> selfEnergies,
        Alloy alloy,
        Matrix hopping,
        double mu = 0,
        double eta = 0
    )
        where TMesh : IFrequencyMesh => Result(new Theory(alloy, hopping).Solve(selfEnergies, mu, eta));

    /// <summary>The alloy at the mu that puts <paramref name="occupation"/> fermions of one spin on a site.</summary>
    public static Fin<BebSolution<TMesh>> AtOccupation<TMesh>(TMesh mesh, Alloy alloy, Matrix hopping, double occupation)
        where TMesh : IFrequencyMesh, IImaginaryMesh<Fermion> => Result(new Theory(alloy, hopping).AtOccupation(mesh, occupation));

    /// <summary>The same with self-energies, which stay as they are while mu changes. Their mesh must reach past the spectrum.</summary>
    public static Fin<BebSolution<TMesh>> AtOccupation<TMesh>(
        IReadOnlyList<SelfEnergy<TMesh>> selfEnergies,
        Alloy alloy,
        Matrix hopping,
        double occupation
    )
        where TMesh : IFrequencyMesh, IImaginaryMesh<Fermion> => Result(new Theory(alloy, hopping).AtOccupation(selfEnergies, occupation));

    /// <summary>That mu alone, for use on any mesh. The occupation lies strictly between 0 and 1.</summary>
    public static Fin<ChemicalPotential> ChemicalPotential(Alloy alloy, Matrix hopping, double beta, double occupation) =>
        new Theory(alloy, hopping).ChemicalPotential(beta, occupation);

    private static Fin<BebSolution<TMesh>> Result<TMesh>(Fin<Sweep<TMesh>> solved)
        where TMesh : IFrequencyMesh => solved.Map(sweep => new BebSolution<TMesh>(sweep));
}
