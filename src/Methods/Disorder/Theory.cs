using LanguageExt;
using LanguageExt.Common;

namespace Gf.Typed.Disorder;

/// <summary>An alloy with the approximation that is made for it, and all that CPA and BEB do alike.</summary>
internal sealed class Theory
{
    private readonly Matrix? hopping;

    /// <summary>Bounds of the spectrum without self-energies.</summary>
    private readonly (double Min, double Max) spectrum;

    /// <summary>Without a hopping matrix it is the CPA.</summary>
    public Theory(Alloy alloy, Matrix? hopping = null)
    {
        (Alloy, this.hopping, (double min, double max)) = (alloy, hopping is null ? null : Checked(alloy, hopping), alloy.Band);
        if (this.hopping is not null)
        {
            max = Math.Max(-min, max) * this.hopping.Eigen().Values.Max(Math.Abs);
            min = -max;
        }
        double lowest = alloy.Species.Min(kind => kind.Energy.LowestEigenvalue()),
            highest = -alloy.Species.Min(kind => (-kind.Energy).LowestEigenvalue());
        spectrum = (min + lowest, max + highest);
        Scale = Math.Max(-min, max) + (highest - lowest) / 2 is > 0 and var size ? size : 1;
    }

    public Alloy Alloy { get; }

    /// <summary>An energy of the size of bandwidth and disorder.</summary>
    public double Scale { get; }

    /// <summary>The rows of the bath.</summary>
    public int Size => hopping?.Rows ?? Alloy.Orbitals;

    /// <summary>Roughly the operations for one frequency.</summary>
    public double Cost => 500.0 * Size * Size * Size + 20.0 * Size * Size * (Alloy.Hamiltonian?.Values.Length ?? 0);

    public Medium NewMedium() =>
        Alloy.Lattice is not { } lattice ? new OrbitalMedium(Alloy, Alloy.Hamiltonian!)
        : hopping is null ? new ScalarMedium(Alloy, lattice)
        : new BondMedium(Alloy, lattice, hopping);

    public Fin<Sweep<TMesh>> Solve<TMesh>(TMesh mesh, double mu, double eta)
        where TMesh : IFrequencyMesh => Sweep<TMesh>.Of(this, mesh, null, mu, eta);

    public Fin<Sweep<TMesh>> Solve<TMesh>(IReadOnlyList<SelfEnergy<TMesh>> selfEnergies, double mu, double eta)
        where TMesh : IFrequencyMesh
    {
        if (selfEnergies.Count != Alloy.Species.Length)
            throw new ArgumentException(
                $"There are {Alloy.Species.Length} species, but {selfEnergies.Count} self-energies.",
                nameof(selfEnergies)
            );
        foreach (SelfEnergy<TMesh> sigma in selfEnergies)
        {
            Agreement.OfMeshes(selfEnergies[0].Mesh, sigma.Mesh);
            Agreement.OfShapes((Alloy.Orbitals, Alloy.Orbitals), (sigma.Static.Rows, sigma.Static.Columns));
        }
        return Sweep<TMesh>.Of(this, selfEnergies[0].Mesh, selfEnergies, mu, eta);
    }

    /// <summary>The particles are summed over Padé frequencies, so the result is that of infinitely many Matsubara frequencies.</summary>
    public Fin<ChemicalPotential> ChemicalPotential(double beta, double occupation)
    {
        Tail weight = Tail.Of(Matrix.Identity(Alloy.Orbitals));
        return Searched(unwrap =>
            Typed.ChemicalPotential.OfStates(
                (mu, frequencies) => unwrap(Solve(frequencies, mu, 0).Map(sweep => sweep.Average.Density(weight).Trace().Real)),
                occupation,
                Alloy.Orbitals,
                spectrum,
                beta
            )
        );
    }

    public Fin<Sweep<TMesh>> AtOccupation<TMesh>(TMesh mesh, double occupation)
        where TMesh : IFrequencyMesh, IImaginaryMesh<Fermion> =>
        ChemicalPotential(mesh.Beta, occupation).Bind(found => Solve(mesh, found.Mu, 0));

    /// <summary>Self-energies are known on their own mesh only, so the particles are summed there.</summary>
    public Fin<Sweep<TMesh>> AtOccupation<TMesh>(IReadOnlyList<SelfEnergy<TMesh>> selfEnergies, double occupation)
        where TMesh : IFrequencyMesh, IImaginaryMesh<Fermion>
    {
        Typed.ChemicalPotential.InRange(occupation, Alloy.Orbitals);
        return from start in Solve(selfEnergies, 0, 0)
               from found in Searched(unwrap =>
                   Typed.ChemicalPotential.Find(
                       mu => unwrap(Solve(selfEnergies, mu, 0).Map(sweep => Typed.ChemicalPotential.Particles(sweep.Average))),
                       occupation,
                       start.MeanEnergy.Trace().Real / Alloy.Orbitals + (Alloy.Band.Min + Alloy.Band.Max) / 2
                   )
               )
               from sweep in Solve(selfEnergies, found.Mu, 0)
               select sweep;
    }

    /// <summary>Runs a search whose steps can fail. It sees NaN for them, and the first failure is the result.</summary>
    private static Fin<ChemicalPotential> Searched(Func<Func<Fin<double>, double>, Fin<ChemicalPotential>> search)
    {
        Error? first = null;
        Fin<ChemicalPotential> found = search(step =>
            step.IfFail(error =>
            {
                first ??= error;
                return double.NaN;
            })
        );
        return first ?? found;
    }

    private static Matrix Checked(Alloy alloy, Matrix hopping) =>
        alloy.Lattice is null
            ? throw new ArgumentException(
                "BEB takes an alloy on a model lattice. For one band on a k-mesh, use ModelLattice.Tabulated.",
                nameof(alloy)
            )
        : (hopping.Rows, hopping.Columns) != (alloy.Species.Length, alloy.Species.Length)
            ? throw new ArgumentException(
                $"The hopping is {hopping.Shape}, but needs a row and a column for each of the {alloy.Species.Length} species.",
                nameof(hopping)
            )
        : (hopping - hopping.Transpose()).MaxNorm() + hopping.ImaginaryPart().MaxNorm() > 1e-10 * hopping.MaxNorm()
            ? throw new ArgumentException($"The hopping must be real and symmetric, not {hopping}.", nameof(hopping))
        : Matrix.Create(hopping.Rows, hopping.Rows, (a, b) => (hopping[a, b] + hopping[b, a]).Real / 2);
}
