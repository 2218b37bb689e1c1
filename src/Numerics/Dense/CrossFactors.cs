using System.Numerics;

namespace Gf.Typed.Numerics;

/// <summary>A = L R^H with as few columns as the rank, by elimination with full pivoting.</summary>
internal static class CrossFactors
{
    /// <summary>What is left out is below 1e-14 of the largest element.</summary>
    [MethodImpl(Simd.Hot)]
    public static (Dense<T> Left, Dense<T> Right) Of<T>(Dense<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        int most = Math.Min(matrix.Rows, matrix.Columns),
            rank = 0;
        Dense<T> rest = matrix.Copy(),
            left = new(matrix.Rows, most),
            right = new(most, matrix.Columns);
        for (double least = 1e-14 * Vectors.LargestModulus<T>(rest.Data); rank < most; rank++)
        {
            (int at, double largest) = (-1, least);
            for (int i = 0; i < rest.Data.Length; i++)
                if (Scalar.Abs(rest.Data[i]) is var size && size > largest)
                    (at, largest) = (i, size);
            if (at < 0)
                break;
            T pivot = rest.Data[at];
            rest.Row(at / rest.Columns).CopyTo(right.Row(rank));
            for (int i = 0; i < rest.Rows; i++)
                Vectors.AddScaled<T>(-(left[i, rank] = rest[i, at % rest.Columns] / pivot), right.Row(rank), rest.Row(i));
        }
        return (left.ColumnRange(0, rank), right.RowRange(0, rank).Adjoint());
    }
}
