namespace Gf.Typed.Molecules;

/// <summary>Nuclei, and the electrons of each spin. Molecules are equal when these are, with the atoms in the same order.</summary>
public sealed record Molecule
{
    /// <summary>In bohr. The shortest bond is fourteen times as long.</summary>
    private const double Coincident = 0.1;

    /// <summary>Creates a molecule.</summary>
    /// <param name="atoms">At least one.</param>
    /// <param name="charge">The electrons that are missing.</param>
    /// <param name="unpaired">2S, the excess of spin up; by default 0, or 1 for an odd number of electrons.</param>
    /// <exception cref="ArgumentException">Two atoms coincide, or no state has this charge and spin.</exception>
    public Molecule(IEnumerable<Atom> atoms, int charge = 0, int? unpaired = null)
    {
        (Atoms, Charge) = ([.. atoms], charge);
        if (Atoms.IsEmpty)
            throw new ArgumentException("A molecule needs an atom.", nameof(atoms));
        for (int a = 0; a < Atoms.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                double distance = Atoms[a].DistanceTo(Atoms[b]);
                NuclearRepulsion +=
                    distance >= Coincident
                        ? Atoms[a].Element.Number * Atoms[b].Element.Number / distance
                        : throw new ArgumentException(
                            Invariant(
                                $"Atoms {b} ({Atoms[b].Element}) and {a} ({Atoms[a].Element}), counted from 0, coincide: they are {distance * Atom.Bohr:G2} angstrom apart."
                            ),
                            nameof(atoms)
                        );
            }
        }

        int protons = Atoms.Sum(atom => atom.Element.Number);
        if (charge >= protons || charge < -2 * protons - 8)
            throw new ArgumentException(
                $"A charge of {charge} is impossible for {protons} protons: it leaves {(long)protons - charge} electrons.",
                nameof(charge)
            );
        (Electrons, Unpaired) = (protons - charge, unpaired ?? (protons - charge) % 2);
        if (Unpaired < 0 || Unpaired > Electrons || (Electrons - Unpaired) % 2 != 0)
            throw new ArgumentException(
                $"Of {Electrons} electrons, {Unpaired} cannot be unpaired: that number is 2S, not the multiplicity, and must be {(Electrons % 2 == 0 ? "even" : "odd")}, from {Electrons % 2} to {Electrons}.",
                nameof(unpaired)
            );
    }

    /// <summary>The nuclei.</summary>
    public ImmutableArray<Atom> Atoms { get; }

    /// <summary>Protons minus electrons.</summary>
    public int Charge { get; }

    /// <summary>The number of electrons.</summary>
    public int Electrons { get; }

    /// <summary>The electrons of spin up, minus those of spin down.</summary>
    public int Unpaired { get; }

    /// <summary>The Coulomb energy of the nuclei, in hartree.</summary>
    public double NuclearRepulsion { get; }

    /// <inheritdoc/>
    public bool Equals(Molecule? other) =>
        other is not null && (Charge, Unpaired) == (other.Charge, other.Unpaired) && Atoms.SequenceEqual(other.Atoms);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Electrons, Unpaired, Atoms[0]);

    /// <summary>The formula in Hill's order, with any charge and spin.</summary>
    public override string ToString()
    {
        bool organic = Atoms.Any(atom => atom.Element.Number == 6);
        return string.Concat(
                Atoms
                    .CountBy(atom => atom.Element.Symbol)
                    .OrderBy(kind => !(organic && (kind.Key is "C" or "H")))
                    .ThenBy(kind => kind.Key, StringComparer.Ordinal)
                    .Select(kind => kind.Value > 1 ? $"{kind.Key}{kind.Value}" : kind.Key)
            )
            + (Charge == 0 ? "" : Invariant($", charge {Charge}"))
            + (Unpaired == 0 ? "" : $", {Unpaired} unpaired");
    }
}
