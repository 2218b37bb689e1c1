using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;

namespace Gf.Typed.Impurity;

/// <summary>
/// From sums in cells of time to frequencies and Legendre coefficients. A cell holds the sum of the samples and their first moment, so the error
/// is the product of the curvatures of G and of the basis function in a cell, and the cost of a sample does not grow with the mesh.
/// </summary>
internal sealed class CellTransforms
{
    private readonly int frequencies;

    /// <summary>What the sum and the moment of the first cell add to each frequency, from the most negative on.</summary>
    private readonly Dense<Complex> firstCell;

    /// <summary>The same for each Legendre coefficient and every cell.</summary>
    private readonly Dense<double> legendre;

    public CellTransforms(Diagrams diagrams)
    {
        frequencies = diagrams.Problem.Mesh.Count;
        double scale = diagrams.Problem.Levels.Values.Max(h => h.MaxNorm()) + diagrams.Problem.Interaction.MaxNorm();
        Bits = (int)Math.Ceiling(Math.Log2(Math.Max(2 * frequencies - 2, Math.Clamp(8 * diagrams.Problem.Beta * scale, 1024, 1 << 16))));
        firstCell = new(2 * frequencies, 2);
        for (int n = -frequencies; n < frequencies; n++)
        {
            Span<Complex> row = firstCell.Row(frequencies + n);
            LegendrePolynomials.Fourier(2 * n + 1, 0, 1.0 / Cells, row);
            (row[0], row[1]) = (Cells * row[0], 3 * Cells * row[1]);
        }
        legendre = Projections(diagrams.Options.LegendreCount, Cells);
    }

    public int Bits { get; }

    public int Cells => 1 << Bits;

    /// <summary>A row for each coefficient, from a row for each cell that has the sum and the moment of each function side by side.</summary>
    [MethodImpl(Simd.Hot)]
    public Dense<Complex> ToLegendre(Dense<Complex> cells)
    {
        var apart = new Dense<double>(2 * Cells, cells.Columns);
        for (int c = 0; c < Cells; c++)
            for (int k = 0; k < cells.Columns; k++)
                (apart[2 * c + k % 2, k & ~1], apart[2 * c + k % 2, k | 1]) = (cells[c, k].Real, cells[c, k].Imaginary);
        Dense<double> sums = Product.Of(legendre, apart);
        return new(
            [.. System.Runtime.InteropServices.MemoryMarshal.Cast<double, Complex>(sums.Data.AsSpan(0, sums.Rows * sums.Columns))],
            sums.Rows,
            sums.Columns / 2
        );
    }

    /// <summary>The same for the frequencies of both signs. It overwrites the cells.</summary>
    [MethodImpl(Simd.Hot)]
    public Dense<Complex> ToFrequencies(Dense<Complex> cells)
    {
        GridFft.Along(cells.Data, Cells, cells.Columns, 1, 1, 0, 0.5);
        var values = new Dense<Complex>(2 * frequencies, cells.Columns / 2);
        for (int n = 0; n < values.Rows; n++)
        {
            ReadOnlySpan<Complex> sums = cells.Row((n - frequencies) & (Cells - 1));
            for (int k = 0; k < values.Columns; k++)
                values[n, k] = firstCell[n, 0] * sums[2 * k] + firstCell[n, 1] * sums[2 * k + 1];
        }
        return values;
    }

    [MethodImpl(Simd.Hot)]
    private static Dense<double> Projections(int count, int cells)
    {
        var rule = new GaussLegendreRule(-1, 1, 3 + (int)(2 * count / Math.Sqrt(cells)));
        (var table, double[] values) = (new Dense<double>(2 * cells, count), new double[count]);
        for (int c = 0; c < cells; c++)
            for (int q = 0; q < rule.Order; q++)
            {
                LegendrePolynomials.OnUnitInterval((c + (1 + rule.GetAbscissa(q)) / 2) / cells, values);
                Vectors.AddScaled<double>(rule.GetWeight(q) / 2, values, table.Row(2 * c));
                Vectors.AddScaled<double>(1.5 * rule.GetWeight(q) * rule.GetAbscissa(q), values, table.Row(2 * c + 1));
            }
        table = table.Transposed();
        for (int l = 0; l < count; l++)
            Vectors.Scale(table.Row(l), Math.Sqrt(2 * l + 1));
        return table;
    }
}
