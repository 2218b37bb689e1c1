using System.Globalization;
using Gf.Typed.Numerics;

namespace Gf.Typed;

/// <summary>
/// An immutable complex matrix with finite elements: the value of a function at one point, a Hamiltonian, a moment.
/// Indices start at 0. Matrices compare by value. A number added to a matrix stands for that multiple of the identity.
/// </summary>
public sealed partial class Matrix : IEquatable<Matrix>
{
    /// <summary>Takes the array over without a copy.</summary>
    internal Matrix(Complex[] elements, int rows, int columns)
    {
        if (Vectors.IndexOfNonFinite<Complex>(elements) is var bad and >= 0)
            throw new NotFiniteNumberException($"Element ({bad / columns}, {bad % columns}) of the matrix is NaN or infinite.");
        (Data, Rows, Columns) = (elements, rows, columns);
    }

    internal Matrix(Dense<Complex> whole)
        : this(whole.Data, whole.Rows, whole.Columns) { }

    /// <summary>The number of rows, at least 1.</summary>
    public int Rows { get; }

    /// <summary>The number of columns, at least 1.</summary>
    public int Columns { get; }

    /// <summary>The elements, row after row.</summary>
    public ReadOnlySpan<Complex> Elements => Data;

    /// <summary>The only element of a 1x1 matrix.</summary>
    /// <exception cref="InvalidOperationException">The matrix is larger.</exception>
    public Complex Scalar =>
        Data.Length == 1
            ? Data[0]
            : throw new InvalidOperationException($"A {Shape} matrix is not a scalar. Pick an element with [row, column].");

    internal Complex[] Data { get; }

    internal Dense<Complex> View => new(Data, Rows, Columns);

    internal string Shape => $"{Rows}x{Columns}";

    /// <summary>One element.</summary>
    public Complex this[int row, int column] =>
        (uint)row < Rows && (uint)column < Columns
            ? Data[row * Columns + column]
            : throw new ArgumentOutOfRangeException(nameof(row), $"A {Shape} matrix has no element ({row}, {column}).");

    /// <summary>A copy of the array.</summary>
    public static implicit operator Matrix(Complex[,] elements) =>
        Create(elements.GetLength(0), elements.GetLength(1), (i, j) => elements[i, j]);

    /// <summary>A copy of the array.</summary>
    public static implicit operator Matrix(double[,] elements) =>
        Create(elements.GetLength(0), elements.GetLength(1), (i, j) => elements[i, j]);

    /// <summary>A copy of a Math.NET matrix.</summary>
    public static Matrix FromMathNet(MathNet.Numerics.LinearAlgebra.Matrix<Complex> matrix) => matrix.ToArray();

    /// <summary>The matrix with these rows, as in <c>Matrix.Of([0, -i], [i, 0])</c>.</summary>
    public static Matrix Of(params Complex[][] rows) =>
        rows.Any(row => row.Length != rows[0].Length)
            ? throw new ArgumentException("The rows of a matrix must have one length.", nameof(rows))
            : Create(rows.Length, rows.FirstOrDefault()?.Length ?? 0, (i, j) => rows[i][j]);

    /// <summary>The matrix whose elements a function of row and column gives.</summary>
    public static Matrix Create(int rows, int columns, Func<int, int, Complex> element)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rows, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(columns, 1);
        var elements = new Complex[checked(rows * columns)];
        for (int i = 0; i < elements.Length; i++)
            elements[i] = element(i / columns, i % columns);
        return new(elements, rows, columns);
    }

    /// <summary>The matrix of zeros.</summary>
    public static Matrix Zero(int rows, int columns) => Create(rows, columns, (_, _) => 0);

    /// <summary>The identity.</summary>
    public static Matrix Identity(int size) => Create(size, size, (i, j) => i == j ? 1 : 0);

    /// <summary>The diagonal matrix with these elements; with one element, a scalar.</summary>
    public static Matrix Diagonal(params Complex[] elements) =>
        Create(elements.Length, elements.Length, (i, j) => i == j ? elements[i] : 0);

    /// <summary>A copy as a Math.NET matrix.</summary>
    public MathNet.Numerics.LinearAlgebra.Matrix<Complex> ToMathNet() =>
        MathNet.Numerics.LinearAlgebra.Matrix<Complex>.Build.DenseOfRowMajor(Rows, Columns, Data);

    /// <inheritdoc/>
    public bool Equals(Matrix? other) => other is not null && Rows == other.Rows && Elements.SequenceEqual(other.Elements);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Matrix);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Rows, Columns, Data[0], Data[^1]);

    /// <summary>The rows in brackets, to six digits.</summary>
    public override string ToString() =>
        $"[{string.Join(", ", Data.Chunk(Columns).Select(row => $"[{string.Join(", ", row.Select(Format))}]"))}]";

    private static string Format(Complex z) =>
        z.Imaginary == 0
            ? z.Real.ToString("G6", CultureInfo.InvariantCulture)
            : Invariant($"{z.Real:G6}{(z.Imaginary < 0 ? '-' : '+')}{Math.Abs(z.Imaginary):G6}i");
}
