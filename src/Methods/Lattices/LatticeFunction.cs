namespace Gf.Typed.Lattices;

/// <summary>
/// A matrix f(R) on finitely many cells of a lattice, and its Fourier series f(k) = sum_R exp(2 pi i k . R) f(R): hoppings, an
/// overlap, a static self-energy. Functions are equal when lattice and terms are.
/// </summary>
public sealed record LatticeFunction
{
    /// <summary>Points whose phases are held at a time.</summary>
    private const int Portion = 128;

    private readonly ImmutableDictionary<Cell, Matrix> byCell;

    /// <summary>Creates the function from at least one term. Terms of one cell are added.</summary>
    public LatticeFunction(BravaisLattice lattice, params IEnumerable<(Cell R, Matrix Value)> terms)
    {
        (Cell R, Matrix Value)[] all = [.. terms];
        Require.Between(all.Length, 1, int.MaxValue, "The number of terms");
        (Lattice, Rows, Columns) = (lattice, all[0].Value.Rows, all[0].Value.Columns);
        foreach ((Cell cell, Matrix value) in all)
            if ((value.Rows, value.Columns) != (Rows, Columns))
                throw new ArgumentException($"The matrix at R = {cell} is {value.Shape}, but that at {all[0].R} is {all[0].Value.Shape}.");
        Terms =
        [
            .. all.GroupBy(
                    term => lattice.Checked(term.R),
                    (cell, same) => (R: cell, Value: same.Select(term => term.Value).Aggregate((a, b) => a + b))
                )
                .Where(term => term.Value.MaxNorm() > 0)
                .OrderBy(term => (term.R.A, term.R.B, term.R.C)),
        ];
        byCell = Terms.ToImmutableDictionary(term => term.R, term => term.Value);
    }

    /// <summary>The lattice.</summary>
    public BravaisLattice Lattice { get; }

    /// <summary>The rows of each matrix.</summary>
    public int Rows { get; }

    /// <summary>Its columns.</summary>
    public int Columns { get; }

    /// <summary>The matrices that are not zero, sorted by R.</summary>
    public ImmutableArray<(Cell R, Matrix Value)> Terms { get; }

    /// <summary>f(R) at any cell.</summary>
    public Matrix this[Cell cell] => byCell.GetValueOrDefault(Lattice.Checked(cell)) ?? Matrix.Zero(Rows, Columns);

    /// <summary>f(k).</summary>
    public Matrix At(KPoint k)
    {
        Lattice.Checked(k);
        var sum = new Complex[Rows * Columns];
        foreach ((Cell cell, Matrix value) in Terms)
            Vectors.AddScaled<Complex>(k.Phase(cell), value.Data, sum);
        return new(sum, Rows, Columns);
    }

    /// <summary>f(k) on a zone mesh, by FFT, or on a path.</summary>
    public Gf<TPoints> On<TPoints>(TPoints points)
        where TPoints : IMomentumMesh =>
        new(
            points,
            Rows,
            Columns,
            Sum(Lattice, [.. Terms.Select(term => (term.R, (ReadOnlyMemory<Complex>)term.Value.Data, Complex.One))], Rows * Columns, points)
        );

    /// <inheritdoc/>
    public bool Equals(LatticeFunction? other) =>
        other is not null && (Lattice, Rows, Columns) == (other.Lattice, other.Rows, other.Columns) && Terms.SequenceEqual(other.Terms);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Lattice, Rows, Terms.Length);

    /// <inheritdoc/>
    public override string ToString() => $"{Rows}x{Columns} function on {Terms.Length} cells of {Lattice}";

    /// <summary>The series of terms Factor times Values, for each point.</summary>
    internal static Complex[] Sum(
        BravaisLattice lattice,
        (Cell R, ReadOnlyMemory<Complex> Values, Complex Factor)[] terms,
        int area,
        IMomentumMesh points
    )
    {
        if (points.Lattice != lattice)
            throw new ArgumentException($"The lattices differ: {points} is not on {lattice}.");
        var sums = new Dense<Complex>(points.Size, area);
        if (points is BrillouinZone zone)
        {
            PeriodicLattice cells = zone.RealSpace;
            foreach ((Cell cell, ReadOnlyMemory<Complex> values, Complex factor) in terms)
            {
                (int position, Complex phase) = cells.Image(cell);
                Vectors.AddScaled(factor * Complex.Conjugate(phase), values.Span, sums.Row(position));
            }
            return LatticeFourier.Transform(zone.Torus, sums.Data, 1, toRealSpace: false).Data;
        }

        var table = new Dense<Complex>(terms.Length, area);
        for (int j = 0; j < terms.Length; j++)
            Vectors.AddScaled(terms[j].Factor, terms[j].Values.Span, table.Row(j));
        Threads.ForRanges(
            points.Size,
            Portion,
            terms.Length * (40.0 + area),
            (start, count) =>
            {
                var phases = new Dense<Complex>(count, terms.Length);
                for (int i = 0; i < count; i++)
                {
                    KPoint k = points.K(start + i);
                    for (int j = 0; j < terms.Length; j++)
                        phases[i, j] = k.Phase(terms[j].R);
                }
                Product.Accumulate(1, phases, table, sums.RowRange(start, count));
            }
        );
        return sums.Data;
    }
}
