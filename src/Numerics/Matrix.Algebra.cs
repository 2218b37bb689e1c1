using Gf.Typed.Numerics;

namespace Gf.Typed;

public sealed partial class Matrix
{
    /// <summary>The sum of two matrices of one shape.</summary>
    public static Matrix operator +(Matrix a, Matrix b) => a.Plus(1, b);

    /// <summary>The difference of two matrices of one shape.</summary>
    public static Matrix operator -(Matrix a, Matrix b) => a.Plus(-1, b);

    /// <summary>The negative.</summary>
    public static Matrix operator -(Matrix a) => -1 * a;

    /// <summary>a + z 1.</summary>
    public static Matrix operator +(Matrix a, Complex z) => a.Plus(z, Identity(a.SquareSize("Adding a number")));

    /// <summary>z 1 + a.</summary>
    public static Matrix operator +(Complex z, Matrix a) => a + z;

    /// <summary>a - z 1.</summary>
    public static Matrix operator -(Matrix a, Complex z) => a + -z;

    /// <summary>z 1 - a.</summary>
    public static Matrix operator -(Complex z, Matrix a) => -a + z;

    /// <summary>The matrix product.</summary>
    public static Matrix operator *(Matrix a, Matrix b) =>
        a.Columns == b.Rows
            ? new(Product.Of(a.View, b.View))
            : throw new ArgumentException($"A {a.Shape} matrix cannot multiply a {b.Shape} matrix.");

    /// <summary>A multiple.</summary>
    public static Matrix operator *(Complex z, Matrix a) => new(Array.ConvertAll(a.Data, x => z * x), a.Rows, a.Columns);

    /// <summary>A multiple.</summary>
    public static Matrix operator *(Matrix a, Complex z) => z * a;

    /// <summary>A multiple.</summary>
    public static Matrix operator /(Matrix a, Complex z) => new(Array.ConvertAll(a.Data, x => x / z), a.Rows, a.Columns);

    /// <summary>The conjugate transpose.</summary>
    public Matrix Adjoint() => new(View.Adjoint());

    /// <summary>The transpose.</summary>
    public Matrix Transpose() => Create(Columns, Rows, (i, j) => this[j, i]);

    /// <summary>(A + A^H) / 2.</summary>
    public Matrix HermitianPart() => 0.5 * (this + Adjoint());

    /// <summary>(A - A^H) / 2i: the Hermitian matrix that plays the part of the imaginary part.</summary>
    public Matrix ImaginaryPart() => new Complex(0, -0.5) * (this - Adjoint());

    /// <summary>The sum of the diagonal.</summary>
    public Complex Trace() => Enumerable.Range(0, SquareSize("The trace")).Aggregate(Complex.Zero, (sum, i) => sum + this[i, i]);

    /// <summary>The largest modulus of an element. <c>(a - b).MaxNorm()</c> measures a difference.</summary>
    public double MaxNorm() => Vectors.LargestModulus(Elements);

    /// <summary>The determinant.</summary>
    public Complex Determinant() => Factors("The determinant")?.Determinant ?? 0;

    /// <summary>The inverse.</summary>
    /// <exception cref="ArithmeticException">The matrix is singular.</exception>
    public Matrix Inverse() => new(Factors("The inverse")?.Inverse() ?? throw new ArithmeticException("The matrix is singular."));

    /// <summary>The eigenvalues of a Hermitian matrix in rising order, and its eigenvectors as columns.</summary>
    /// <exception cref="InvalidOperationException">The matrix is not Hermitian to ten digits.</exception>
    public (ImmutableArray<double> Values, Matrix Vectors) Eigen()
    {
        SquareSize("Diagonalisation");
        if (ImaginaryPart().MaxNorm() > 1e-10 * MaxNorm())
            throw new InvalidOperationException("Only a Hermitian matrix can be diagonalised. Take HermitianPart() if the rest is noise.");
        (double[] values, Dense<Complex> vectors) = HermitianEigen.Of(HermitianPart().View);
        return ([.. values], new(vectors));
    }

    /// <summary>The eigenvalues with the right and left eigenvectors, of a matrix that need not be Hermitian.</summary>
    /// <exception cref="ArithmeticException">The matrix is defective, or so nearly that five digits would be lost.</exception>
    public SpectralDecomposition Decompose() =>
        SpectralDecomposition.Of(this)
        ?? throw new ArithmeticException(
            "The matrix is at or near an exceptional point, where its eigenvectors coincide. Apply(f) still works there."
        );

    /// <summary>The matrix function f(A), for an f that is analytic at the eigenvalues. Defective matrices get about ten digits.</summary>
    public Matrix Apply(Func<Complex, Complex> function) => SpectralDecomposition.Function(this, function);

    /// <summary>The lowest eigenvalue of the Hermitian part.</summary>
    internal double LowestEigenvalue() => Data.Length == 1 ? Data[0].Real : HermitianEigen.Values(HermitianPart().View)[0];

    internal int SquareSize(string operation) =>
        Rows == Columns ? Rows : throw new InvalidOperationException($"{operation} needs a square matrix, not a {Shape} one.");

    private Lu<Complex>? Factors(string operation)
    {
        SquareSize(operation);
        return Lu<Complex>.Of(View);
    }

    private Matrix Plus(Complex factor, Matrix other)
    {
        if (Rows != other.Rows || Columns != other.Columns)
            throw new ArgumentException($"The matrices differ in shape: {Shape} and {other.Shape}.");
        Complex[] sum = [.. Data];
        Vectors.AddScaled<Complex>(factor, other.Data, sum);
        return new(sum, Rows, Columns);
    }
}
