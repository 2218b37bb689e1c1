namespace Gf.Typed.Lattices;

/// <summary>An impurity with a bath of discrete levels, and no interaction.</summary>
public sealed class AndersonModel
{
    /// <summary>One level, and for each bath site its energy and its hopping to that level.</summary>
    public AndersonModel(double level, params IReadOnlyList<(double Energy, double Hopping)> bath)
        : this(Matrix.Diagonal(level), [.. bath.Select(site => (site.Energy, Matrix.Diagonal(site.Hopping)))]) { }

    /// <summary>Hermitian levels, and for each bath site its energy and a column of hoppings to the orbitals.</summary>
    public AndersonModel(Matrix levels, params IReadOnlyList<(double Energy, Matrix Hoppings)> bath)
    {
        int n = levels.SquareSize("An impurity");
        if (levels.ImaginaryPart().MaxNorm() > 1e-10 * levels.MaxNorm())
            throw new ArgumentException("The levels of an impurity must be Hermitian.", nameof(levels));
        foreach ((_, Matrix hoppings) in bath)
            Agreement.OfShapes((n, 1), (hoppings.Rows, hoppings.Columns));

        Matrix local = levels.HermitianPart();
        Complex Upper(int i, int j) =>
            j < n ? local[i, j]
            : i < n ? bath[j - n].Hoppings[i, 0]
            : i == j ? bath[j - n].Energy
            : 0;
        Hamiltonian = Matrix.Create(n + bath.Count, n + bath.Count, (i, j) => i <= j ? Upper(i, j) : Complex.Conjugate(Upper(j, i)));
        Hybridization = new(Matrix.Zero(n, n), bath.Select(site => ((Complex)site.Energy, site.Hoppings * site.Hoppings.Adjoint())));
        Green = Poles.Resolvent(Hamiltonian, [.. Enumerable.Range(0, n)]);
    }

    /// <summary>The one-body matrix, with the impurity first and then the bath.</summary>
    public Matrix Hamiltonian { get; }

    /// <summary>Delta(z) = sum V V^H / (z - e).</summary>
    public Poles Hybridization { get; }

    /// <summary>G(z) of the impurity. In real time, see its <c>Retarded</c>, <c>Lesser</c> and <c>Greater</c>.</summary>
    public Poles Green { get; }
}
