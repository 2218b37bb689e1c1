namespace Gf.Typed.Laws;

/// <summary>Functions of Hermitian matrices.</summary>
internal static class Hermitian
{
    public static double Lowest(Matrix matrix) => matrix.Rows == 1 ? matrix[0, 0].Real : matrix.HermitianPart().Eigen().Values[0];

    /// <summary>Eigenvalues that are only rounding count as zero.</summary>
    public static Matrix Power(Matrix matrix, double power) => Apply(matrix, x => x > 1e-14 * matrix.MaxNorm() ? Math.Pow(x, power) : 0);

    public static Matrix Apply(Matrix matrix, Func<double, Complex> function)
    {
        (ImmutableArray<double> values, Matrix u) = matrix.HermitianPart().Eigen();
        return u * Matrix.Diagonal([.. values.Select(function)]) * u.Adjoint();
    }
}
