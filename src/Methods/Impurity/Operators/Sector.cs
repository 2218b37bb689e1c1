namespace Gf.Typed.Impurity;

/// <summary>A block of a many-body Hamiltonian, which each creator and annihilator takes into at most one other.</summary>
public sealed class Sector
{
    internal Sector(int[] states, double[] energies, Matrix vectors) => (States, Energies, Vectors) = ([.. states], [.. energies], vectors);

    /// <summary>The Fock states, with bit k set if flavour k is occupied; the creator of the first flavour stands leftmost.</summary>
    public ImmutableArray<int> States { get; }

    /// <summary>The eigenvalues, rising.</summary>
    public ImmutableArray<double> Energies { get; }

    /// <summary>The eigenvectors as columns, with a row for each of the states.</summary>
    public Matrix Vectors { get; }

    /// <summary>The number of states.</summary>
    public int Size => States.Length;
}
