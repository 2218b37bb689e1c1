namespace Gf.Typed.Continuation;

/// <summary>
/// Orthonormal Hermitian matrices E. The part Tr(E G) of a matrix function is a scalar function with the real spectrum Tr(E A), so
/// a matrix is as many scalar problems, joined only by being positive semidefinite.
/// </summary>
internal static class HermitianBasis
{
    /// <summary>The diagonal, then the real off-diagonal ones, then the imaginary ones.</summary>
    public static Matrix[] Of(int n) =>
        [.. Enumerable.Range(0, n).Select(a => Element(n, a, a, 1)), .. Pairs(n, Math.Sqrt(0.5)), .. Pairs(n, new(0, Math.Sqrt(0.5)))];

    /// <summary>The matrix with one value at (a, b), and its conjugate at (b, a).</summary>
    public static Matrix Element(int n, int a, int b, Complex value) =>
        Matrix.Create(
            n,
            n,
            (i, j) =>
                (i, j) == (a, b) ? value
                : (i, j) == (b, a) ? Complex.Conjugate(value)
                : 0
        );

    /// <summary>A row for each matrix.</summary>
    public static Dense<Complex> Rows(IReadOnlyList<Matrix> matrices) =>
        new([.. matrices.SelectMany(e => e.Data)], matrices.Count, matrices[0].Data.Length);

    public static Matrix Sum(IReadOnlyList<Matrix> basis, IEnumerable<double> coefficients) =>
        new(Rows(basis).CombineRows([.. coefficients.Select(c => (Complex)c)]), basis[0].Rows, basis[0].Rows);

    /// <summary>What takes the elements of M to those of U^H M U.</summary>
    public static Dense<Complex> Rotation(Matrix u) =>
        Matrix
            .Create(
                u.Rows * u.Rows,
                u.Columns * u.Columns,
                (ab, cd) => Complex.Conjugate(u[ab / u.Rows, cd / u.Columns]) * u[ab % u.Rows, cd % u.Columns]
            )
            .View;

    private static IEnumerable<Matrix> Pairs(int n, Complex value) =>
        from a in Enumerable.Range(0, n)
        from b in Enumerable.Range(a + 1, n - a - 1)
        select Element(n, a, b, value);
}
