using System.Numerics;
using Gf.Typed.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Gf.Typed.Tests.Numerics;

public sealed class RealDenseTests() : DenseTests<double>(random => random.Gaussian().Real)
{
    /// <summary>With the identity as the vectors the components are the eigenvectors. Half of the eigenvalues are equal.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(13)]
    [InlineData(70)]
    [InlineData(531)]
    public void TheProjectedEigenproblemRebuildsItsMatrix(int size)
    {
        Dense<double> half = new Random(size).Gaussian(size, (size + 1) / 2).View.RealPart(),
            matrix = Product.Of(half, half, ProductForm.TransposeRight).Add(-3, Dense<double>.Identity(size));
        (double[] values, Dense<double> rows) = ProjectedEigen.Of(matrix.Copy(), Dense<double>.Identity(size));
        Dense<double> scaled = new(size, size);
        Columns.AddScaled(rows.Transposed(), values, scaled);
        Assert.Equal(values.Order(), values);
        Near.Zero(Vectors.LargestModulus<double>(Product.Of(scaled, rows).Add(-1, matrix).Data), 1e-13 * size);
        Near.Zero(Vectors.LargestModulus<double>(Product.Of(rows, rows.Transposed()).Add(-1, Dense<double>.Identity(size)).Data), 1e-13);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 40)]
    [InlineData(25, 257)]
    [InlineData(250, 7)]
    [InlineData(401, 33)]
    public void TransposedAndSymmetricProductsAgreeWithThePlainOne(int size, int depth)
    {
        var random = new Random(size);
        Dense<double> a = random.Gaussian(size + 1, depth + 2).View.RealPart().Part(1, 1, size, depth),
            b = random.Gaussian(depth, size + 5).View.RealPart();
        static void Same(Dense<double> x, Dense<double> y) => Near.Zero(Vectors.LargestModulus<double>(x.Add(-1, y).Data), 1e-12);
        Same(Product.Of(a, b), Product.Of(a.Transposed(), b, ProductForm.TransposeLeft));
        Same(Product.Of(a, b), Product.Of(a, b.Transposed(), ProductForm.TransposeRight));
        Same(Product.Of(a, b), Product.Of(a.Transposed(), b.Transposed(), ProductForm.TransposeLeft | ProductForm.TransposeRight));
        Same(Product.Of(a, a.Transposed()), Product.Of(a, a, ProductForm.TransposeRight | ProductForm.LowerOnly));
    }
}

public sealed class ComplexDenseTests() : DenseTests<Complex>(random => random.Gaussian());

/// <summary>The dense kernels against Math.NET, at sizes around every tile and block boundary.</summary>
public abstract class DenseTests<T>(Func<Random, T> draw)
    where T : unmanaged, INumberBase<T>
{
    private readonly Random random = new(5);

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(3, 40, 9)]
    [InlineData(8, 8, 24)]
    [InlineData(9, 257, 25)]
    [InlineData(50, 1, 50)]
    [InlineData(37, 130, 245)]
    [InlineData(401, 33, 390)]
    public void ProductOfViewsAgreesAndTouchesNothingElse(int rows, int depth, int columns)
    {
        Dense<T> a = Draw(rows + 2, depth + 3).Part(1, 2, rows, depth),
            b = Draw(depth + 1, columns + 5).Part(1, 3, depth, columns),
            whole = Draw(rows + 2, columns + 2);
        Matrix<T> expected = Oracle(whole);
        expected.SetSubMatrix(1, 1, expected.SubMatrix(1, rows, 1, columns) - Oracle(a) * Oracle(b) * Scalar.From<T>(0.3));
        Product.Accumulate(-0.3, a, b, whole.Part(1, 1, rows, columns));
        Same(expected, Oracle(whole), 1e-12);

        var byAdjoint = new Dense<T>(rows, columns);
        Product.Accumulate(1, a, b.Adjoint(), byAdjoint, ProductForm.TransposeRight);
        Same(Oracle(a) * Oracle(b), Oracle(byAdjoint), 1e-12);
    }

    [Fact]
    public void ResultsDoNotDependOnTheNumberOfThreads()
    {
        Dense<T> a = Draw(420, 420);
        T[] Run()
        {
            Dense<T> c = a.Copy();
            Product.Accumulate(0.7, a, a, c);
            return [.. Lu<T>.Of(c)!.Inverse().Data, .. HermitianEigen.Of(Hermitian(a.Part(0, 0, 150, 150))).Vectors.Data];
        }
        Assert.True(Threads.AtMost(1, Run).AsSpan().SequenceEqual(Threads.AtMost(3, Run)));
    }

    [Theory]
    [InlineData(1.05e-16, 1)]
    [InlineData(0.5, 1e-315)]
    [InlineData(0.5, 1e307)]
    public void EigenvaluesConvergeAtTheEdgesOfADouble(double coupling, double unit)
    {
        var matrix = new Dense<T>([.. new[] { 1, coupling, coupling, 1 }.Select(x => Scalar.From<T>(1.5 * unit * x))], 2, 2);
        Assert.Equal(
            [1.5 - 1.5 * coupling, 1.5 + 1.5 * coupling],
            HermitianEigen.Values(matrix).Select(x => x / unit),
            (a, b) => Math.Abs(a - b) < (unit < 1 ? 1e-7 : 1e-15)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(17)]
    [InlineData(49)]
    [InlineData(131)]
    public void FactorisationsAgree(int size)
    {
        Dense<T> a = Draw(size, size),
            b = Draw(size, 3),
            positive = Product.Of(a, a.Adjoint());
        for (int i = 0; i < size; i++)
            positive[i, i] += T.One;
        if (size > 1)
            a[0, 0] = T.Zero;

        Lu<T> lu = Lu<T>.Of(a)!;
        Same(Oracle(a).Solve(Oracle(b)), Oracle(lu.Solve(b)), 1e-10);
        Near.Zero(Scalar.Abs(lu.Determinant / Oracle(a).Determinant() - T.One), 1e-11);

        Cholesky<T> cholesky = Cholesky<T>.Of(positive)!;
        Same(Oracle(positive).Cholesky().Factor.ConjugateTranspose(), Oracle(cholesky.Upper), 1e-11);
        Same(Oracle(positive).Solve(Oracle(b)), Oracle(cholesky.Solve(b)), 1e-11);
        Near.Zero(cholesky.LogDeterminant - Scalar.Real(Oracle(positive).Cholesky().DeterminantLn), 1e-10);
    }

    [Fact]
    public void SingularAndIndefiniteMatricesHaveNoFactors()
    {
        Dense<T> a = Dense<T>.Identity(70);
        a[60, 60] = T.Zero;
        Assert.Null(Lu<T>.Of(a));
        a[60, 60] = -T.One;
        Assert.Null(Cholesky<T>.Of(a));
    }

    [Theory]
    [InlineData(1, 1, 1.0)]
    [InlineData(2, 2, 1.0)]
    [InlineData(9, 9, 1e-170)]
    [InlineData(9, 9, 1e170)]
    [InlineData(40, 2, 1.0)]
    [InlineData(90, 90, 1.0)]
    public void EigenvectorsAreOrthonormalAndDiagonalise(int size, int rank, double scale)
    {
        Dense<T> factor = Draw(size, rank),
            unit = rank < size ? Product.Of(factor, factor.Adjoint()) : Hermitian(factor),
            scaled = unit.Copy();
        Vectors.Scale(scaled.Data.AsSpan(), Scalar.From<T>(scale));
        (double[] values, Dense<T> vectors) = HermitianEigen.Of(scaled);

        Matrix<T> v = Oracle(vectors);
        Same(Matrix<T>.Build.DenseIdentity(size), v.ConjugateTranspose() * v, 1e-13);
        Same(Oracle(unit) * v, v * Matrix<T>.Build.DenseOfDiagonalArray([.. values.Select(value => Scalar.From<T>(value / scale))]), 1e-12);
        double[] expected = [.. Oracle(unit).Evd(Symmetricity.Hermitian).EigenValues.Select(value => value.Real).Order()];
        Assert.All(
            HermitianEigen.Values(scaled).Select((value, i) => value / scale - expected[i]),
            difference => Near.Zero(difference, 1e-11)
        );
    }

    private static Dense<T> Hermitian(Dense<T> a)
    {
        Dense<T> sum = a.Adjoint();
        Vectors.AddScaled<T>(T.One, a.Copy().Data, sum.Data);
        return sum;
    }

    private static Matrix<T> Oracle(Dense<T> a) => Matrix<T>.Build.Dense(a.Rows, a.Columns, (i, j) => a[i, j]);

    private static void Same(Matrix<T> expected, Matrix<T> actual, double tolerance) =>
        Near.Zero((expected - actual).Enumerate().Max(Scalar.Abs), tolerance);

    private Dense<T> Draw(int rows, int columns) => new([.. Enumerable.Range(0, rows * columns).Select(_ => draw(random))], rows, columns);
}
