namespace Gf.Typed.Gw;

/// <summary>The orbitals of one spin at one k-point.</summary>
/// <param name="Energies">In hartree.</param>
/// <param name="Occupations">From 0 to 1.</param>
/// <param name="Coefficients">A column for each orbital.</param>
public sealed record BlochOrbitals(ImmutableArray<double> Energies, ImmutableArray<double> Occupations, Matrix Coefficients)
{
    /// <summary>The density matrix of this spin, C f C^H.</summary>
    public Matrix Density => Weighted(Occupations);

    /// <summary>How many are at least half full.</summary>
    internal int Filled => Occupations.Count(f => f >= 0.5);

    /// <summary>C diag(x) C^H.</summary>
    internal Matrix Weighted(IEnumerable<double> x) =>
        Coefficients * Matrix.Diagonal([.. x.Select(value => (Complex)value)]) * Coefficients.Adjoint();
}

/// <summary>A periodic mean field on a whole uniform k-mesh, with fitted integrals that are fetched when they are needed. It is in atomic units.</summary>
public sealed record CrystalMeanField
{
    /// <summary>An occupation this close to 0 or 1 is that.</summary>
    internal const double Whole = 1e-8;

    /// <summary>The number of the k-point at each position of the zone.</summary>
    private readonly int[] numbers;

    /// <exception cref="ArgumentException">The k-points are no whole uniform mesh.</exception>
    internal CrystalMeanField(BravaisLattice lattice, ImmutableArray<KPoint> points)
    {
        static double Apart(double a, double b) => Math.Abs(a - b - Math.Round(a - b));
        int[] counts =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(axis => points.Where((k, i) => !points.Take(i).Any(other => Apart(k[axis], other[axis]) < 1e-6)).Count()),
        ];
        double Shift(int axis) => points[0][axis] * counts[axis] is var steps && Apart(steps, 0) > 1e-9 ? steps - Math.Floor(steps) : 0;
        bool onMesh = points.All(k => Enumerable.Range(0, 3).All(axis => Apart((k[axis] - points[0][axis]) * counts[axis], 0) < 5e-7));
        var incomplete = new ArgumentException(
            $"The {points.Length} k-points are no whole uniform mesh: their coordinates take {string.Join(" x ", counts)} values{(onMesh ? "" : " in uneven steps")}. Export without symmetry."
        );
        if (!onMesh || counts.Aggregate(1.0, (a, b) => a * b) != points.Length)
            throw incomplete;
        (KPoints, Zone) = (points, new BrillouinZone(lattice, counts).Shifted(new(Shift(0), Shift(1), Shift(2))));
        numbers = [.. Enumerable.Range(0, points.Length).OrderBy(k => Zone.PositionOf(points[k]))];
        if (points.Select(Zone.PositionOf).Distinct().Count() < points.Length)
            throw incomplete;
    }

    /// <summary>The mesh of the k-points, with the lattice in bohr.</summary>
    public BrillouinZone Zone { get; }

    /// <summary>In the order of the source, by which they are numbered.</summary>
    public ImmutableArray<KPoint> KPoints { get; }

    /// <summary>For one spin that stands for both, or for each, the orbitals at every k-point.</summary>
    public ImmutableArray<ImmutableArray<BlochOrbitals>> Spins { get; internal init; }

    /// <summary>Of the basis functions, at every k-point.</summary>
    public ImmutableArray<Matrix> Overlap { get; internal init; }

    /// <summary>The one-electron Hamiltonian at every k-point.</summary>
    public ImmutableArray<Matrix> Core { get; internal init; }

    /// <summary>The place of each basis function, if the source tells.</summary>
    public ImmutableArray<Cartesian>? Centres { get; internal init; }

    /// <summary>The number of orbitals at a k-point.</summary>
    public int Size => Overlap[0].Rows;

    /// <summary>The electrons in a cell.</summary>
    public double Electrons => 2 * Spins.Average(spin => spin.Average(own => own.Occupations.Sum()));

    /// <summary>Whether occupations are fractional, or differ between the k-points.</summary>
    public bool IsMetal =>
        Spins.Any(spin => spin.Any(own => own.Filled != spin[0].Filled || own.Occupations.Any(f => f is > Whole and < 1 - Whole)));

    /// <summary>The three Cartesian derivatives between the basis functions, at every k-point.</summary>
    internal ImmutableArray<Matrix[]> Gradient { get; init; }

    /// <summary>
    /// For pairs of k-points with the second no later than the first, lends each L[P, m, n] in turn, with its number and a row for each (P, m).
    /// It may be called from any thread.
    /// </summary>
    internal Action<(int, int)[], Action<int, Dense<Complex>>> Stored { get; init; } = (_, _) => { };

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{(Spins.Length == 1 ? "restricted" : "unrestricted")} {(IsMetal ? "metal" : "crystal")} with {Electrons:G6} electrons in {Size} orbitals on {Zone.Counts[0]}x{Zone.Counts[1]}x{Zone.Counts[2]} k-points"
        );

    /// <summary>The transfer from the second k-point to the first, as a position of the unshifted zone.</summary>
    internal int Transfer(int first, int second) => Zone.Transfers.PositionOf(KPoints[first] - KPoints[second]);

    internal int Opposite(int transfer) => Zone.Transfers.PositionOf(-Zone.Transfers.K(transfer));

    /// <summary>All pairs of k-points with one transfer.</summary>
    internal (int First, int Second)[] PairsOf(int transfer) =>
        [.. KPoints.Select((k, i) => (i, NumberOf(k - Zone.Transfers.K(transfer))))];

    internal int NumberOf(KPoint k) => numbers[Zone.PositionOf(k)];

    /// <summary>Matrices at the k-points as a function on the zone.</summary>
    internal Gf<BrillouinZone> OnZone(Func<int, Matrix> atK) => Zone.Tabulate(position => atK(numbers[position]));

    /// <summary>Lends L[m, P, n] of any pairs of k-points in turn, with a row for each m, and working memory for as long.</summary>
    internal void Integrals((int First, int Second)[] pairs, Action<int, Dense<Complex>, Loan> use) =>
        Stored([.. pairs.Select(pair => (Math.Max(pair.First, pair.Second), Math.Min(pair.First, pair.Second)))], (i, l) =>
        {
            using var loan = new Loan();
            Dense<Complex> room = loan.Take(Size, l.Rows);
            use(i, pairs[i].First >= pairs[i].Second ? l.FirstTwoSwapped(l.Rows / Size, Size, room.Data) : l.AdjointIn(room), loan);
        });

    /// <summary>B[i, P, j] between orbitals, with a row for each i.</summary>
    internal static Dense<Complex> Between(Dense<Complex> left, Dense<Complex> integrals, Dense<Complex> right, Loan loan) =>
        loan.Times(loan.Times(left.Adjoint(), integrals).InRowsOf(right.Rows), right)
            .InRowsOf(integrals.Columns / right.Rows * right.Columns);

    /// <summary>The charge in each auxiliary function, of a density matrix of all electrons at each k-point.</summary>
    internal Complex[] Charges(Func<int, Matrix> density)
    {
        ImmutableArray<Complex[]> each = Ranks.Map([.. Enumerable.Range(0, KPoints.Length)], k =>
            OfLocal(k, l => l.Times(density(k).Transpose().Data))
        );
        var charges = new Complex[each[0].Length];
        foreach (Complex[] own in each)
            Vectors.AddScaled<Complex>(1.0 / each.Length, own, charges);
        return charges;
    }

    /// <summary>Those of its own orbitals.</summary>
    internal Complex[] Charges() => Charges(k => Spins[0][k].Density + Spins[^1][k].Density);

    /// <summary>Their potential at every k-point.</summary>
    internal ImmutableArray<Matrix> Hartree(Complex[] charges) =>
        Ranks.Map([.. Enumerable.Range(0, KPoints.Length)], k => Hartree(charges, k));

    /// <summary>The same at one.</summary>
    internal Matrix Hartree(Complex[] charges, int k) => new Matrix(OfLocal(k, l => l.CombineRows(charges)), Size, Size).HermitianPart();

    /// <summary>Whether -k is on the mesh, with the conjugate of the density and the Hamiltonian at k.</summary>
    internal bool HasTimeReversal()
    {
        bool Conjugate(Matrix a, Matrix b) => (a - b.Transpose()).MaxNorm() < 1e-6 * Math.Max(1, a.MaxNorm());
        return Enumerable.Range(0, 3).All(axis => Math.Abs(2 * Zone.Shift[axis] - Math.Round(2 * Zone.Shift[axis])) < 1e-7)
            && Spins.All(spin =>
                spin.Index()
                    .All(at =>
                        spin[NumberOf(-KPoints[at.Index])] is var other
                        && Conjugate(at.Item.Density, other.Density)
                        && Conjugate(at.Item.Weighted(at.Item.Energies), other.Weighted(other.Energies))
                    )
            );
    }

    /// <summary>A function of the integrals at one k, with a row for each P.</summary>
    private Complex[] OfLocal(int k, Func<Dense<Complex>, Complex[]> function)
    {
        Complex[] result = [];
        Stored([(k, k)], (_, l) => result = function(l.InRowsOf(Size * Size)));
        return result;
    }
}
