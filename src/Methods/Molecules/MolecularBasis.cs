namespace Gf.Typed.Molecules;

/// <summary>The functions of a basis set on a molecule: atom by atom, and on each by rising l, as in PySCF.</summary>
public sealed class MolecularBasis
{
    internal MolecularBasis(Molecule molecule, ImmutableArray<ImmutableArray<Shell>> ofAtoms)
    {
        List<(int, int, Shell)> placed = [];
        foreach ((int atom, ImmutableArray<Shell> shells) in ofAtoms.Index())
        {
            foreach (Shell shell in shells)
            {
                placed.Add((atom, Size, shell));
                Size += shell.Size;
            }
        }
        (Molecule, Shells) = (molecule, [.. placed]);
    }

    /// <summary>The molecule.</summary>
    public Molecule Molecule { get; }

    /// <summary>Each shell with the number of its atom, and that of its first function.</summary>
    public ImmutableArray<(int Atom, int First, Shell Shell)> Shells { get; }

    /// <summary>The number of functions.</summary>
    public int Size { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Size} functions in {Shells.Length} shells on {Molecule}";
}
