namespace Gf.Typed.Embedding;

/// <summary>Some orbitals of one atom.</summary>
/// <param name="Atom">The number of the atom.</param>
/// <param name="Sort">Equal for atoms that are equivalent by symmetry.</param>
/// <param name="L">The angular momentum.</param>
/// <param name="Size">The number of orbitals; with spin-orbit coupling, of both spins.</param>
public sealed record LocalShell(int Atom, int Sort, int L, int Size)
{
    /// <summary>The unitary R whose columns are the orbitals of the local frame, in which equivalent atoms look alike.</summary>
    public Matrix Rotation { get; init; } = Matrix.Identity(Size);

    /// <summary>Whether the local frame is also reversed in time.</summary>
    public bool IsTimeReversed { get; init; }

    /// <summary>A row for each orbital with its coefficients in the Y_lm, if they are known.</summary>
    public Matrix? Harmonics { get; init; }

    /// <summary>R^H X R, of the transpose if time is reversed.</summary>
    public Matrix ToLocal(Matrix x) => Rotation.Adjoint() * (IsTimeReversed ? x.Transpose() : x) * Rotation;

    /// <summary>The inverse of <see cref="ToLocal"/>.</summary>
    public Matrix ToGlobal(Matrix x) => Rotation * x * Rotation.Adjoint() is var turned && IsTimeReversed ? turned.Transpose() : turned;
}
