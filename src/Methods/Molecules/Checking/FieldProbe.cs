namespace Gf.Typed.Molecules;

/// <summary>
/// The elements of a potential by which a mean field is tested: those between an occupied orbital and any low orbital, which fix the
/// density and the occupied levels, and the diagonal of a few empty orbitals, which shows a level shift.
/// </summary>
internal sealed class FieldProbe
{
    /// <summary>
    /// The empty orbitals of spin up whose diagonal is probed. The potential of spin down is wild where that spin is absent.
    /// </summary>
    private const int EmptyRows = 4;

    /// <summary>Empty orbitals reach into thin density, where functionals differ most.</summary>
    private const double EmptyWeight = 0.2;

    private readonly (int Spin, int Row, int Column, double Weight)[] elements;

    public FieldProbe(MeanField field)
    {
        Field = field;
        Orbitals = [.. field.Spins.Select(spin => spin.Columns.ColumnRange(0, Math.Min(spin.Count, 2 * spin.Occupied + 10)))];

        // For one electron PySCF gives the empty levels of the bare nuclei.
        int empty = field.Basis.Molecule.Electrons > 1 ? EmptyRows : 0;
        Rows = [.. field.Spins.Select((spin, s) => Math.Min(spin.Count, spin.Occupied + (s == 0 ? empty : 0)))];
        elements = [.. field.Spins.SelectMany((_, spin) => ElementsOf(spin))];

        ProbedTerm levels = Of((spin, row, column) => row == column ? field.Spins[spin].Energies[row] : 0);
        ProbedTerm hartree = InBasis(_ => field.Core.Copy().Add(1, field.Coulomb));
        double exchangeEnergy = field.ExchangeEnergy;
        Claimed = (levels + -1 * hartree) with { Energy = field.Energy - (field.HartreeFockEnergy - exchangeEnergy) };
        ExactExchange = (-1 * InBasis(spin => field.Exchanges[spin])) with { Energy = exchangeEnergy };
    }

    public MeanField Field { get; }

    /// <summary>For each spin the low orbitals as columns: the occupied ones, and ten more empty ones than those.</summary>
    public Dense<double>[] Orbitals { get; }

    /// <summary>For each spin, how many of the lowest orbitals have probed elements in their row.</summary>
    public int[] Rows { get; }

    /// <summary>The exchange and correlation that the levels and the total energy imply.</summary>
    public ProbedTerm Claimed { get; }

    public ProbedTerm ExactExchange { get; }

    public double MisfitOf(ProbedTerm term) => Vectors.LargestModulus<double>((Claimed + -1 * term).Elements);

    /// <summary>A potential by its element for a spin and two orbitals.</summary>
    public ProbedTerm Of(Func<int, int, int, double> element) =>
        new([.. elements.Select(at => at.Weight * element(at.Spin, at.Row, at.Column))]);

    /// <summary>A potential by its matrix in the basis for each spin.</summary>
    public ProbedTerm InBasis(Func<int, Dense<double>> matrix)
    {
        Dense<double>[] blocks = [.. Orbitals.Select((_, spin) => Between(spin, matrix(spin)))];
        return Of((spin, row, column) => blocks[spin][row, column]);
    }

    /// <summary>A matrix of the basis between the low orbitals of a spin.</summary>
    public Dense<double> Between(int spin, Dense<double> matrix) =>
        Product.Of(Orbitals[spin], Product.Of(matrix, Orbitals[spin]), ProductForm.TransposeLeft);

    /// <summary>The weight 1 / sqrt(1 + |e|) of each orbital keeps the errors of grids in deep levels from counting.</summary>
    private IEnumerable<(int, int, int, double)> ElementsOf(int spin)
    {
        Orbitals own = Field.Spins[spin];
        double Weight(int orbital) => 1 / Math.Sqrt(1 + Math.Abs(own.Energies[orbital]));
        for (int row = 0; row < own.Occupied; row++)
            for (int column = 0; column < Orbitals[spin].Columns; column++)
                yield return (spin, row, column, Weight(row) * Weight(column));
        for (int row = own.Occupied; row < Rows[spin]; row++)
            yield return (spin, row, row, EmptyWeight * Weight(row) * Weight(row));
    }
}
