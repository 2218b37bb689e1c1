using Gf.Typed.Numerics;

namespace Gf.Typed;

/// <summary>A = Right diag(Values) Left, from <c>matrix.Decompose()</c>. It gives any function of A for the price of one product.</summary>
public sealed class SpectralDecomposition
{
    /// <summary>Beyond this the eigenvectors are so nearly parallel that fewer than eleven digits are left.</summary>
    private const double WorstCondition = 1e5;

    private SpectralDecomposition(ImmutableArray<Complex> values, Matrix right, Matrix left) =>
        (Values, Right, Left) = (values, right, left);

    /// <summary>The eigenvalues, by rising real part.</summary>
    public ImmutableArray<Complex> Values { get; }

    /// <summary>The right eigenvectors as columns; unitary for a Hermitian matrix.</summary>
    public Matrix Right { get; }

    /// <summary>The left eigenvectors as rows: the inverse of <see cref="Right"/>.</summary>
    public Matrix Left { get; }

    /// <summary>f(A).</summary>
    public Matrix Apply(Func<Complex, Complex> function)
    {
        Dense<Complex> scaled = Left.View.Copy();
        for (int i = 0; i < Values.Length; i++)
            Vectors.Scale(scaled.Row(i), function(Values[i]));
        return new(Product.Of(Right.View, scaled));
    }

    /// <summary>The projector on one eigenvector, counted as in <see cref="Values"/>.</summary>
    public Matrix Projector(int index) => Matrix.Create(Right.Rows, Right.Rows, (a, b) => Right[a, index] * Left[index, b]);

    /// <summary>Null for a matrix that is defective, or too nearly so.</summary>
    internal static SpectralDecomposition? Of(Matrix a, double worstCondition = WorstCondition)
    {
        int n = a.SquareSize("Diagonalisation");
        if (a.ImaginaryPart().MaxNorm() <= 1e-15 * a.MaxNorm())
        {
            (ImmutableArray<double> energies, Matrix vectors) = a.Eigen();
            return new([.. energies.Select(energy => (Complex)energy)], vectors, vectors.Adjoint());
        }

        // Without its mean a matrix such as z - h keeps all its digits at large z.
        Complex mean = a.Trace() / n;
        Matrix rest = a - mean;
        double scale = Math.Max(rest.MaxNorm(), 1e-300);
        var eigen = new GeneralEigen(n);
        if (!eigen.Decompose((rest / scale).Data) || !(eigen.Condition <= worstCondition))
            return null;
        int[] order = [.. Enumerable.Range(0, n).OrderBy(i => eigen.Values[i].Real).ThenBy(i => eigen.Values[i].Imaginary)];
        return new(
            [.. order.Select(i => mean + scale * eigen.Values[i])],
            Matrix.Create(n, n, (i, j) => eigen.Right[i * n + order[j]]),
            Matrix.Create(n, n, (i, j) => eigen.Left[order[i] * n + j])
        );
    }

    /// <summary>
    /// f(A). At an exceptional point it is the mean of f(A + E) and f(A - E), where a small E pulls the eigenvectors apart
    /// and cancels to first order (Davies, SIAM J. Matrix Anal. Appl. 29, 1051).
    /// </summary>
    internal static Matrix Function(Matrix a, Func<Complex, Complex> function)
    {
        if (Of(a) is { } direct)
            return direct.Apply(function);
        double size = 1e-7 * (a - a.Trace() / a.Rows).MaxNorm();
        Matrix e = Matrix.Create(a.Rows, a.Rows, (i, j) => Complex.FromPolarCoordinates(size, (i + 1) * (j + 2) * (i + j + 1)));
        return Of(a + e, 1e9) is { } above && Of(a - e, 1e9) is { } below
            ? 0.5 * (above.Apply(function) + below.Apply(function))
            : throw new ArithmeticException("The matrix cannot be diagonalised.");
    }
}
