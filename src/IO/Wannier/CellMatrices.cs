using Gf.Typed.Lattices;

namespace Gf.Typed.IO;

/// <summary>
/// A square matrix on each of some cells, as a file of Wannier90 lists them: without a lattice, and with those that are zero.
/// </summary>
internal sealed class CellMatrices(int size)
{
    private readonly Dictionary<Cell, Complex[]> elements = [];

    /// <summary>The number of orbitals.</summary>
    public int Size => size;

    public IReadOnlyCollection<Cell> Cells => elements.Keys;

    /// <summary>The elements at a cell, row after row, to be read or written. A new cell starts as zero.</summary>
    public Complex[] At(Cell cell) => elements.TryGetValue(cell, out Complex[]? known) ? known : elements[cell] = new Complex[size * size];

    public bool Has(Cell cell) => elements.ContainsKey(cell);

    public LatticeFunction On(BravaisLattice lattice) =>
        new(lattice, elements.Select(cell => (cell.Key, new Matrix([.. cell.Value], size, size))));

    /// <summary>The mean of f(R) and the adjoint of f(-R).</summary>
    public LatticeFunction HermitianOn(BravaisLattice lattice) =>
        new(
            lattice,
            elements.SelectMany(cell =>
            {
                Matrix half = 0.5 * new Matrix([.. cell.Value], size, size);
                return new[] { (cell.Key, half), (-cell.Key, half.Adjoint()) };
            })
        );

    /// <summary>
    /// Null if the matrices are Hermitian as far as Wannier90 rounds them: both directions of a bond to six decimals on their own.
    /// </summary>
    public string? WhyNotHermitian() => TightBinding.WhyNotHermitian(On(BravaisLattice.SimpleCubic), 1e-5, 1e-5);

    /// <summary>The largest difference of an element from that of matrices of the same size.</summary>
    public double Distance(CellMatrices other)
    {
        LatticeFunction own = On(BravaisLattice.SimpleCubic);
        LatticeFunction theirs = other.On(BravaisLattice.SimpleCubic);
        return Cells.Union(other.Cells).Max(cell => (own[cell] - theirs[cell]).MaxNorm());
    }
}
