namespace Gf.Typed.Numerics;

/// <summary>
/// A = Coefficients x Basis with orthonormal rows in Basis, by Gram-Schmidt with reorthogonalisation. The rows
/// <see cref="Pivots"/> of Coefficients form a lower triangle.
/// </summary>
internal sealed record RowBasis(Dense<double> Coefficients, Dense<double> Basis, int[] Pivots)
{
    public int Rank => Pivots.Length;

    /// <summary>Takes the rows in order, up to the first that depends on those before it.</summary>
    public static RowBasis InOrder(Dense<double> matrix) => Of(matrix, 0, pivoting: false);

    /// <summary>Takes the largest remaining row each time, until what is left of every row is below the tolerance.</summary>
    public static RowBasis Pivoted(Dense<double> matrix, double tolerance) => Of(matrix, tolerance, pivoting: true);

    /// <summary>Removes from <paramref name="vector"/> its part in the span of the basis, and returns that part's coordinates.</summary>
    public double[] ProjectOut(Span<double> vector)
    {
        double[] coordinates = new double[Rank];
        ProjectOut(Basis, vector, coordinates);
        ProjectOut(Basis, vector, coordinates);
        return coordinates;
    }

    /// <summary>One Gram-Schmidt sweep over orthonormal rows; adds what it removes to <paramref name="coordinates"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public static void ProjectOut(Dense<double> basis, Span<double> vector, Span<double> coordinates)
    {
        for (int k = 0; k < basis.Rows; k++)
        {
            double overlap = Vectors.Dot<double>(basis.Row(k), vector);
            Vectors.AddScaled<double>(-overlap, basis.Row(k), vector);
            coordinates[k] += overlap;
        }
    }

    [MethodImpl(Simd.Hot)]
    private static RowBasis Of(Dense<double> matrix, double tolerance, bool pivoting)
    {
        int most = Math.Min(matrix.Rows, matrix.Columns),
            rank = 0;
        Dense<double> rest = matrix.Copy(),
            coefficients = new(matrix.Rows, most),
            basis = new(most, matrix.Columns);
        int[] pivots = new int[most];
        double[] left = new double[matrix.Rows];
        for (int i = 0; i < rest.Rows; i++)
            left[i] = Vectors.NormSquared<double>(rest.Row(i));
        for (; rank < most; rank++)
        {
            int pivot = rank;
            for (int i = 0; pivoting && i < left.Length; i++)
                if (left[i] > left[pivot])
                    pivot = i;
            Span<double> direction = basis.Row(rank);
            rest.Row(pivot).CopyTo(direction);
            ProjectOut(basis.RowRange(0, rank), direction, coefficients.Row(pivot));
            double norm = Vectors.Norm<double>(direction);
            if (norm <= tolerance || norm <= 1e-15 * Vectors.Norm<double>(matrix.Row(pivot)))
                break;

            Vectors.Scale(direction, 1 / norm);
            (pivots[rank], coefficients[pivot, rank], left[pivot]) = (pivot, norm, -1);
            for (int i = 0; i < left.Length; i++)
            {
                if (left[i] < 0)
                    continue;
                Span<double> row = rest.Row(i);
                Vectors.AddScaled<double>(-(coefficients[i, rank] = Vectors.Dot<double>(direction, row)), direction, row);
                if (pivoting)
                    left[i] = Vectors.NormSquared<double>(row);
            }
        }
        return new(coefficients.Part(0, 0, matrix.Rows, rank), basis.RowRange(0, rank), pivots[..rank]);
    }
}
