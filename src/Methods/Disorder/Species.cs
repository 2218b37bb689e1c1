namespace Gf.Typed.Disorder;

/// <summary>One kind of atom in an alloy.</summary>
/// <param name="Concentration">Its share of the sites. With 0 it is a single impurity, which still gets its Green's function.</param>
/// <param name="Energy">Its on-site energy: a Hermitian matrix, with a row for each orbital.</param>
public sealed record Species(double Concentration, Matrix Energy)
{
    /// <summary>A species of one orbital.</summary>
    public Species(double concentration, double energy)
        : this(concentration, Matrix.Diagonal(Require.Finite(energy))) { }
}
