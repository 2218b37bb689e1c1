namespace Gf.Typed;

/// <summary>
/// An immutable function on a mesh, with a finite complex matrix at each point; a scalar is the 1x1 case. Create one
/// with <c>mesh.Sample(...)</c> or <c>mesh.WithValues(...)</c>. Functions are equal when meshes and values are.
/// </summary>
/// <typeparam name="TMesh">The kind of mesh, and with it the statistics. It decides which operations compile.</typeparam>
public sealed partial class Gf<TMesh> : IGf<TMesh>, IEquatable<Gf<TMesh>>
    where TMesh : IMesh
{
    /// <summary>Takes the array over without a copy.</summary>
    internal Gf(TMesh mesh, int rows, int columns, Complex[] values, bool knownFinite = false)
    {
        (Mesh, Rows, Columns, Data) = (mesh, rows, columns, values);
        if (!knownFinite && Vectors.IndexOfNonFinite<Complex>(values) is var bad and >= 0)
            throw new NotFiniteNumberException(
                $"Element ({bad % Area / columns}, {bad % columns}) is NaN or infinite at {Place(bad / Area)}."
            );
    }

    /// <summary>The mesh.</summary>
    public TMesh Mesh { get; }

    /// <inheritdoc/>
    public int Rows { get; }

    /// <inheritdoc/>
    public int Columns { get; }

    /// <inheritdoc/>
    public ReadOnlySpan<Complex> Values => Data;

    IMesh IGf.Mesh => Mesh;

    Dense<Complex> IGf.Table => new(Data, Mesh.Size, Area);

    internal Complex[] Data { get; }

    internal int Area => Rows * Columns;

    internal string Shape => $"{Rows}x{Columns}";

    /// <summary>The matrix at a position of the mesh, from 0 to Mesh.Size - 1.</summary>
    public Matrix this[int position] => new(Point(position).ToArray(), Rows, Columns);

    /// <summary>One element at a position of the mesh.</summary>
    public Complex this[int position, int row, int column] => Point(position)[Offset(row, column)];

    /// <summary>One element as a scalar function.</summary>
    public Gf<TMesh> Element(int row, int column) => Pick(1, 1, [Offset(row, column)]);

    /// <summary>The block of these orbitals, in this order.</summary>
    public Gf<TMesh> Orbitals(params int[] orbitals) =>
        Pick(
            Require.Between(orbitals.Length, 1, int.MaxValue),
            orbitals.Length,
            [.. from row in orbitals from column in orbitals select Offset(row, column)]
        );

    /// <summary>The function with another matrix in place of each.</summary>
    public Gf<TMesh> Map(Func<Matrix, Matrix> change) => Mesh.Tabulate(position => change(this[position]));

    /// <summary>The largest modulus of any element. <c>(a - b).MaxNorm()</c> measures a difference.</summary>
    public double MaxNorm() => Vectors.LargestModulus(Values);

    /// <inheritdoc/>
    public bool Equals(Gf<TMesh>? other) => Equals((object?)other);

    /// <inheritdoc/>
    public override bool Equals(object? obj) =>
        obj is IGf other && Mesh.Equals(other.Mesh) && Rows == other.Rows && Values.SequenceEqual(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Mesh, Rows, Data[0], Data[^1]);

    /// <summary>The shape and the mesh.</summary>
    public override string ToString() => $"{Shape} function on {Mesh}";

    internal ReadOnlySpan<Complex> Point(int position) => Data.AsSpan(Require.Between(position, 0, Mesh.Size - 1) * Area, Area);

    internal string Place(int position) =>
        Mesh switch
        {
            IMomentumMesh points => $"k = {points.K(position)} (position {position} of {Mesh})",
            IAxis axis => Invariant($"{axis[position]:G6} (position {position} of {Mesh})"),
            _ => $"position {position} of {Mesh}",
        };

    internal int SquareSize(string operation) =>
        Rows == Columns ? Rows : throw new InvalidOperationException($"{operation} needs square matrices, not {Shape} ones.");

    private int Offset(int row, int column) => Require.Between(row, 0, Rows - 1) * Columns + Require.Between(column, 0, Columns - 1);

    internal Gf<TMesh> Pick(int rows, int columns, int[] offsets, bool conjugate = false)
    {
        var values = new Complex[Mesh.Size * offsets.Length];
        for (int start = 0, i = 0; start < Data.Length; start += Area)
            foreach (int offset in offsets)
                values[i++] = conjugate ? Complex.Conjugate(Data[start + offset]) : Data[start + offset];
        return new(Mesh, rows, columns, values, knownFinite: true);
    }
}
