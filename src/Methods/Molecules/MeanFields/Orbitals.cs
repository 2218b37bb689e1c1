namespace Gf.Typed.Molecules;

/// <summary>The real orbitals of one spin: the occupied ones by rising energy, and then the empty ones.</summary>
public sealed class Orbitals
{
    internal Orbitals(double[] energies, Dense<double> columns, int occupied) =>
        (Energies, Columns, Occupied) = ([.. energies], columns, occupied);

    /// <summary>In hartree.</summary>
    public ImmutableArray<double> Energies { get; }

    /// <summary>How many there are: fewer than functions if some of those are linearly dependent.</summary>
    public int Count => Energies.Length;

    /// <summary>How many hold an electron of this spin.</summary>
    public int Occupied { get; }

    /// <summary>A column for each orbital, and a row for each function of the basis.</summary>
    public Matrix Coefficients => field ??= new(Columns.Widened());

    /// <summary>The density matrix of this spin in the basis, C C^T of the occupied orbitals.</summary>
    public Matrix Density => field ??= new(RealDensity().Widened());

    internal Dense<double> Columns { get; }

    internal Dense<double> Filled => Columns.ColumnRange(0, Occupied);

    /// <inheritdoc/>
    public override string ToString() => $"{Count} orbitals, {Occupied} occupied";

    internal Dense<double> RealDensity() => Product.Of(Filled, Filled, ProductForm.TransposeRight);
}
