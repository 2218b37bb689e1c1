namespace Gf.Typed.Electronic;

/// <summary>The ways to make orthonormal orbitals from ones that overlap.</summary>
public enum OrbitalKind
{
    /// <summary>Löwdin's S^-1/2, the nearest to the given orbitals, and the only kind that stays localised.</summary>
    Symmetric,

    /// <summary>The eigenvectors of S, by rising eigenvalue.</summary>
    Canonical,

    /// <summary>The eigenvectors of the Fock matrix, by rising energy.</summary>
    Molecular,

    /// <summary>The eigenvectors of the density matrix, by falling occupation.</summary>
    Natural,
}
