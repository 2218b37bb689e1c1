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

    /// <summary>The shells as the kernels take them.</summary>
    internal GaussianShell[] Gaussians
    {
        get
        {
            if (field is not null)
                return field;
            double[][] centres = [.. Molecule.Atoms.Select(atom => atom.Place)];
            return field = [
                .. Shells.Select(one => new GaussianShell(
                    one.Shell.AngularMomentum,
                    centres[one.Atom],
                    [.. one.Shell.Primitives.Select(p => p.Exponent)],
                    [.. one.Shell.Factors],
                    one.First
                )),
            ];
        }
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Size} functions in {Shells.Length} shells on {Molecule}";
}
