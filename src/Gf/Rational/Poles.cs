namespace Gf.Typed;

/// <summary>
/// f(z) = Constant + sum_p Residues_p / (z - Positions_p), with complex positions and matrix residues. Poles are sorted by
/// position, those at one position are merged, and those without residue dropped. Sums are equal when all their parts are.
/// </summary>
public sealed record Poles
{
    /// <summary>A row for each pole.</summary>
    private readonly Dense<Complex> table;

    /// <summary>Creates the sum from its limit at infinity and any number of poles.</summary>
    public Poles(Matrix constant, IEnumerable<(Complex Position, Matrix Residue)> poles)
    {
        (Complex Position, Matrix Residue)[] merged =
        [
            .. poles
                .GroupBy(
                    pole => Require.Finite(pole.Position, "The position of a pole") + Complex.Zero,
                    (position, same) => (position, Residue: same.Aggregate(0 * constant, (sum, pole) => sum + pole.Residue))
                )
                .Where(pole => pole.Residue.MaxNorm() > 0)
                .OrderBy(pole => (pole.position.Real, pole.position.Imaginary)),
        ];
        (Constant, Positions, Residues) = (constant, [.. merged.Select(pole => pole.Position)], [.. merged.Select(pole => pole.Residue)]);
        table = new([.. Residues.SelectMany(residue => residue.Data)], merged.Length, constant.Data.Length);
    }

    /// <summary>The limit at infinity: zero for a Green's function, the static part for a self-energy.</summary>
    public Matrix Constant { get; }

    /// <summary>Where the poles are, by rising real part.</summary>
    public ImmutableArray<Complex> Positions { get; }

    /// <summary>The residue of each.</summary>
    public ImmutableArray<Matrix> Residues { get; }

    /// <summary>Each pole with its residue.</summary>
    public IEnumerable<(Complex Position, Matrix Residue)> Terms => Positions.Select((position, p) => (position, Residues[p]));

    /// <summary>The scalar sum of these poles, as in <c>Poles.Of((-1, 0.5), (1, 0.5))</c>.</summary>
    public static Poles Of(params IEnumerable<(Complex Position, Complex Residue)> poles) =>
        new(Matrix.Zero(1, 1), poles.Select(pole => (pole.Position, Matrix.Diagonal(pole.Residue))));

    /// <summary>The poles of (z - h)^-1, or of its block of some orbitals. The matrix need not be Hermitian.</summary>
    public static Poles Resolvent(Matrix h, params int[] orbitals)
    {
        SpectralDecomposition parts = h.Decompose();
        int[] kept = orbitals.Length > 0 ? orbitals : [.. Enumerable.Range(0, h.Rows)];
        Matrix Residue(int p) => Matrix.Create(kept.Length, kept.Length, (a, b) => parts.Right[kept[a], p] * parts.Left[p, kept[b]]);
        return new(Matrix.Zero(kept.Length, kept.Length), parts.Values.Select((position, p) => (position, Residue(p))));
    }

    /// <summary>The sum.</summary>
    public static Poles operator +(Poles a, Poles b) => new(a.Constant + b.Constant, a.Terms.Concat(b.Terms));

    /// <summary>The difference.</summary>
    public static Poles operator -(Poles a, Poles b) => a + -1 * b;

    /// <summary>Adds a multiple of the identity to the constant.</summary>
    public static Poles operator +(Poles a, Complex constant) => new(a.Constant + constant, a.Terms);

    /// <summary>A multiple.</summary>
    public static Poles operator *(Complex factor, Poles a) => a.Map(matrix => factor * matrix);

    /// <summary>f(z).</summary>
    /// <exception cref="ArithmeticException">z is on a pole.</exception>
    public Matrix At(Complex z) => Constant + Sum(position => Propagator(z, position));

    /// <summary>df / dz.</summary>
    public Matrix Derivative(Complex z) => Sum(position => -Propagator(z, position) * Propagator(z, position));

    /// <summary>The coefficient of 1 / z^k at large z, where k = 0 is the constant.</summary>
    public Matrix Moment(int k) =>
        Require.Between(k, 0, 10_000) == 0
            ? Constant
            : Sum(position => Enumerable.Repeat(position, k - 1).Aggregate(Complex.One, Complex.Multiply));

    /// <summary>The constant and the moments up to <paramref name="order"/>, for transforms and sums.</summary>
    public Tail Tail(int order = 4) =>
        new([.. Enumerable.Range(0, Require.Between(order, 1, 10_000) + 1).Select(Moment)], [.. new double[order + 1]]);

    /// <summary>The sum with every pole moved by an energy. For a chemical potential, that is -mu.</summary>
    public Poles Shifted(double energy) => new(Constant, Terms.Select(pole => (pole.Position + energy, pole.Residue)));

    /// <summary>One element as a scalar sum.</summary>
    public Poles Element(int row, int column) => Map(matrix => Matrix.Diagonal(matrix[row, column]));

    /// <summary>U^H f U.</summary>
    public Poles InBasis(Matrix u) => Map(matrix => u.Adjoint() * matrix * u);

    /// <summary>The constant as the static part, and the poles at z + i <paramref name="eta"/> as the dynamic one.</summary>
    public SelfEnergy<TMesh> AsSelfEnergy<TMesh>(TMesh mesh, double eta = 0)
        where TMesh : IFrequencyMesh
    {
        Complex[] points = mesh.Shifted(0, eta);
        return SelfEnergy.Of(Constant, mesh.Tabulate(i => Sum(position => Propagator(points[i], position))));
    }

    /// <inheritdoc/>
    public bool Equals(Poles? other) =>
        other is not null
        && Constant.Equals(other.Constant)
        && Positions.SequenceEqual(other.Positions)
        && Residues.SequenceEqual(other.Residues);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Constant, Positions.Length);

    /// <inheritdoc/>
    public override string ToString() => $"{Constant.Shape} sum of {Positions.Length} poles";

    /// <summary>The sum of the residues, each times a function of its position.</summary>
    internal Matrix Sum(Func<Complex, Complex> factor) =>
        new(table.CombineRows([.. Positions.Select(factor)]), Constant.Rows, Constant.Columns);

    /// <summary>f at many points, a row for each.</summary>
    internal Dense<Complex> Table(Complex[] points)
    {
        Dense<Complex> propagators = new(points.Length, Positions.Length),
            values = new(points.Length, table.Columns);
        for (int i = 0; i < points.Length; i++)
        {
            Constant.Data.CopyTo(values.Row(i));
            for (int p = 0; p < Positions.Length; p++)
                propagators[i, p] = Propagator(points[i], Positions[p]);
        }
        Product.Accumulate(1, propagators, table, values);
        return values;
    }

    private static Complex Propagator(Complex z, Complex position) =>
        Require.Finite(z) == position
            ? throw new ArithmeticException(Invariant($"The function has a pole at {z.Real}. Step off the real axis by a small eta."))
            : 1 / (z - position);

    private Poles Map(Func<Matrix, Matrix> change) => new(change(Constant), Terms.Select(pole => (pole.Position, change(pole.Residue))));
}
