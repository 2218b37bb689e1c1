namespace Gf.Typed.Electronic;

/// <summary>
/// Orbitals X with X^H S X = 1. Quantities like the Fock matrix and the self-energy change with X; those like the density matrix
/// and G change with its dual S X.
/// </summary>
public sealed class OrthonormalBasis
{
    internal const double DefaultThreshold = 1e-10;

    private OrthonormalBasis(Matrix coefficients, Matrix dual, IEnumerable<double> values) =>
        (Coefficients, Dual, Values) = (coefficients, dual, [.. values]);

    /// <summary>X: a column for each orbital.</summary>
    public Matrix Coefficients { get; }

    /// <summary>S X.</summary>
    public Matrix Dual { get; }

    /// <summary>The energies of molecular orbitals, the occupations of natural ones, and else the eigenvalues of S.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>Löwdin's orbitals, X = S^-1/2.</summary>
    /// <exception cref="ArgumentException">S is not Hermitian and positive definite.</exception>
    public static OrthonormalBasis Symmetric(Matrix overlap)
    {
        (ImmutableArray<double> s, Matrix v) = Eigen(overlap, "overlap");
        return s[0] > 1e-14 * s[^1]
            ? new(Scaled(v, s, -0.5) * v.Adjoint(), Scaled(v, s, 0.5) * v.Adjoint(), s)
            : throw new ArgumentException(Invariant($"The overlap is not positive definite: it has the eigenvalue {s[0]:G3}."));
    }

    /// <summary>X = V s^-1/2 from S = V s V^H.</summary>
    /// <param name="overlap">S.</param>
    /// <param name="threshold">Orbitals with a smaller s are nearly dependent on the others, and are dropped.</param>
    /// <exception cref="ArgumentException">S is not Hermitian, is negative beyond the threshold, or leaves no orbital.</exception>
    public static OrthonormalBasis Canonical(Matrix overlap, double threshold = DefaultThreshold)
    {
        (ImmutableArray<double> s, Matrix all) = Eigen(overlap, "overlap");
        double least = Math.Max(Require.NonNegative(threshold), 1e-14 * s[^1]);
        if (!(s[0] >= -least && s[^1] > least))
            throw new ArgumentException(
                Invariant($"The overlap has eigenvalues from {s[0]:G3} to {s[^1]:G3}. They must be positive, and one above the threshold.")
            );
        ImmutableArray<double> kept = s[s.Count(value => value <= least)..];
        Matrix v = LastColumns(all, kept.Length);
        return new(Scaled(v, kept, -0.5), Scaled(v, kept, 0.5), kept);
    }

    /// <summary>The solutions of F c = e S c, after dropping orbitals as <see cref="Canonical(Matrix, double)"/> does.</summary>
    public static OrthonormalBasis Molecular(Matrix overlap, Matrix fock, double threshold = DefaultThreshold) =>
        Canonical(overlap, threshold).ByEnergy(fock);

    /// <summary>The solutions of P S c = n c, after dropping orbitals as <see cref="Canonical(Matrix, double)"/> does.</summary>
    public static OrthonormalBasis Natural(Matrix overlap, Matrix density, double threshold = DefaultThreshold) =>
        Canonical(overlap, threshold).ByOccupation(density);

    /// <summary>X^H F X, for a Fock matrix or a self-energy.</summary>
    public Matrix OfFock(Matrix fock) => Coefficients.Adjoint() * fock * Coefficients;

    /// <summary>X^H S P S X, for a density matrix or a Green's function.</summary>
    public Matrix OfDensity(Matrix density) => Dual.Adjoint() * density * Dual;

    /// <summary>Only the last orbitals: of canonical ones, the least dependent.</summary>
    internal OrthonormalBasis Last(int count) => new(LastColumns(Coefficients, count), LastColumns(Dual, count), Values[^count..]);

    internal OrthonormalBasis ByEnergy(Matrix fock) => Rotated(OfFock(Hermitian(fock, "Fock matrix")), 1);

    internal OrthonormalBasis ByOccupation(Matrix density) => Rotated(OfDensity(Hermitian(density, "density matrix")), -1);

    /// <summary>The results of an iteration are Hermitian only as far as it converged.</summary>
    private static Matrix Hermitian(Matrix m, string name) =>
        m.Rows == m.Columns && m.ImaginaryPart().MaxNorm() <= 1e-4 * Math.Max(1, m.MaxNorm())
            ? m.HermitianPart()
            : throw new ArgumentException($"The {name} is not Hermitian.");

    private static (ImmutableArray<double> Values, Matrix Vectors) Eigen(Matrix m, string name) => Hermitian(m, name).Eigen();

    private static Matrix LastColumns(Matrix m, int count) => Matrix.Create(m.Rows, count, (i, j) => m[i, m.Columns - count + j]);

    private static Matrix Scaled(Matrix v, ImmutableArray<double> s, double power) =>
        v * Matrix.Diagonal([.. s.Select(value => (Complex)Math.Pow(value, power))]);

    private OrthonormalBasis Rotated(Matrix diagonalised, int direction)
    {
        (ImmutableArray<double> values, Matrix u) = (direction * diagonalised).HermitianPart().Eigen();
        return new(Coefficients * u, Dual * u, values.Select(value => direction * value));
    }
}
