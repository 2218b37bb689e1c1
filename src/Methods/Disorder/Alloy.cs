using Gf.Typed.Lattices;

namespace Gf.Typed.Disorder;

/// <summary>A lattice whose sites are taken by several species at random, and independently of each other.</summary>
public sealed class Alloy
{
    /// <summary>Species of one orbital on a model lattice.</summary>
    /// <exception cref="ArgumentException">A concentration is negative, or their sum is not 1 to six digits.</exception>
    public Alloy(ModelLattice lattice, params IEnumerable<Species> species)
    {
        (Lattice, Orbitals, Band) = (lattice, 1, (lattice.Min, lattice.Max));
        Species = Checked([.. species]);
    }

    /// <summary>Species of any number of orbitals on a k-mesh. Their energies are added to H(k).</summary>
    /// <exception cref="ArgumentException">A concentration is negative, their sum is not 1 to six digits, or H(k) is not Hermitian.</exception>
    public Alloy(Gf<BrillouinZone> h, params IEnumerable<Species> species)
    {
        Bands<BrillouinZone> bands = h.Bands();
        (Hamiltonian, Orbitals, Band) = (h, h.Rows, (bands.Min, bands.Max));
        Species = Checked([.. species]);
    }

    /// <summary>The species, with concentrations that sum to 1 exactly.</summary>
    public ImmutableArray<Species> Species { get; }

    /// <summary>The number of orbitals on a site.</summary>
    public int Orbitals { get; }

    internal ModelLattice? Lattice { get; }

    internal Gf<BrillouinZone>? Hamiltonian { get; }

    /// <summary>The energies of the clean lattice.</summary>
    internal (double Min, double Max) Band { get; }

    internal double[] Concentrations => [.. Species.Select(kind => kind.Concentration)];

    /// <inheritdoc/>
    public override string ToString() => $"alloy of {Species.Length} species on {(object?)Lattice ?? Hamiltonian!.Mesh}";

    private ImmutableArray<Species> Checked(Species[] species)
    {
        foreach ((int a, Species kind) in species.Index())
        {
            if (!(kind.Concentration >= 0))
                throw new ArgumentException(
                    Invariant($"The concentrations must not be negative, but that of species {a} is {kind.Concentration}."),
                    nameof(species)
                );
            if ((kind.Energy.Rows, kind.Energy.Columns) != (Orbitals, Orbitals))
                throw new ArgumentException(
                    $"The energy of species {a} is {kind.Energy.Shape}, but the lattice has {Orbitals} orbital(s).{(Lattice is null ? "" : " Several orbitals need an H(k).")}",
                    nameof(species)
                );
            if (kind.Energy.ImaginaryPart().MaxNorm() > 1e-10 * kind.Energy.MaxNorm())
                throw new ArgumentException(
                    $"The energy of species {a} is not Hermitian. Pass a damping as a self-energy.",
                    nameof(species)
                );
        }
        double sum = species.Sum(kind => kind.Concentration);
        return Math.Abs(sum - 1) <= 1.001e-6
            ? [.. species.Select(kind => new Species(kind.Concentration / sum, kind.Energy.HermitianPart()))]
            : throw new ArgumentException(Invariant($"The concentrations must sum to 1, not to {sum:G10}."), nameof(species));
    }
}
