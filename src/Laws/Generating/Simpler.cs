namespace Gf.Typed.Laws;

/// <summary>
/// Candidates for shrinking, the boldest first. Each is as physical as the original, stays inside the limits, and is strictly
/// simpler: fewer orbitals, fewer poles, or a number with fewer digits. So shrinking ends.
/// </summary>
internal sealed class Simpler(Limits limits)
{
    /// <summary>Sets of residues for two orbitals that can be read: apart, mixed, and mixed with a complex phase.</summary>
    private static readonly Matrix[][] Pairs =
    [
        [Matrix.Diagonal(1, 0), Matrix.Diagonal(0, 1)],
        [Matrix.Of([0.5, 0.5], [0.5, 0.5]), Matrix.Of([0.5, -0.5], [-0.5, 0.5])],
        [Matrix.Of([0.5, new(0, -0.5)], [new(0, 0.5), 0.5]), Matrix.Of([0.5, new(0, 0.5)], [new(0, -0.5), 0.5])],
    ];

    /// <summary>The favourites that come before x, and then x with fewer digits.</summary>
    public static IEnumerable<double> Number(double x, params double[] favourites) =>
        favourites.Contains(x)
            ? favourites.TakeWhile(favourite => favourite != x)
            : favourites
                .Concat(
                    Enumerable
                        .Range(0, 6)
                        .Select(decimals => double.Parse(x.ToString($"e{decimals}", Culture), Culture))
                        .TakeWhile(rounded => rounded != x)
                )
                .Distinct();

    /// <summary>Zero, or one element made simpler; for a Hermitian matrix, together with its partner.</summary>
    public static IEnumerable<Matrix> Elements(Matrix m, bool hermitian) =>
        (
            from a in Enumerable.Range(0, m.Rows)
            from b in Enumerable.Range(hermitian ? a : 0, m.Rows - (hermitian ? a : 0))
            let old = m[a, b]
            from value in Number(old.Imaginary, 0, 1)
                .Where(im => !(hermitian && a == b && im != 0))
                .Select(im => new Complex(old.Real, im))
                .Concat(Number(old.Real, 0, 1).Select(re => new Complex(re, old.Imaginary)))
            select Matrix.Create(m.Rows, m.Rows, (i, j) => (i, j) == (a, b) ? value
                : hermitian && (j, i) == (a, b) ? Complex.Conjugate(value)
                : m[i, j])
        )
            .Prepend(0 * m)
            .Where(_ => m.MaxNorm() > 0);

    /// <summary>The projections on one orbital, and on all but one.</summary>
    public static IEnumerable<Matrix> FewerOrbitals(int n) =>
        Enumerable
            .Range(0, n > 1 ? n : 0)
            .Select(kept => Matrix.Create(n, 1, (a, _) => a == kept ? 1 : 0))
            .Concat(
                Enumerable
                    .Range(0, n > 2 ? n : 0)
                    .Select(dropped => Matrix.Create(n, n - 1, (a, b) => a == (b < dropped ? b : b + 1) ? 1 : 0))
            );

    public IEnumerable<double> Beta(double beta) =>
        Number(beta, 1, 10, 100).Where(value => value >= limits.Beta.Min && value <= limits.Beta.Max);

    /// <summary>For poles whose positive semidefinite residues sum to the identity, which they go on doing.</summary>
    public IEnumerable<PoleSum> Poles(PoleSum g, double gap)
    {
        PoleSum With(IEnumerable<Matrix> residues) =>
            g with
            {
                Poles = [.. g.Poles.Zip(residues, (pole, residue) => (pole.Energy, residue))],
            };
        foreach (Matrix projection in FewerOrbitals(g.Orbitals))
            yield return g.InBasis(projection);
        for (int p = 0; p < g.Poles.Length && g.Poles.Length > 1; p++)
            if (g with { Poles = g.Poles.RemoveAt(p) } is var rest && Hermitian.Lowest(rest.Moment(1)) > 1e-4)
                yield return g.Orbitals == 1
                    ? rest with
                    {
                        Poles = [.. rest.Poles.Select(pole => (pole.Energy, pole.Residue / rest.Moment(1).Scalar))],
                    }
                    : rest.InBasis(Hermitian.Power(rest.Moment(1), -0.5));

        Matrix[][] plain = (g.Orbitals, g.Poles.Length) switch
        {
            (1, var count) =>
            [
                [.. g.Poles.Select(_ => Matrix.Diagonal(1.0 / count))],
            ],
            (2, 2) => Pairs,
            _ => [],
        };
        foreach (Matrix[] residues in plain.TakeWhile(residues => !With(residues).Equals(g)))
            yield return With(residues);
        foreach (double beta in Beta(g.Beta))
            yield return g with
            {
                Beta = beta,
            };
        foreach ((int p, (double energy, Matrix residue)) in g.Poles.Index())
            foreach (double value in Number(energy, 0, 1, -1).Where(value => Math.Abs(value) >= gap && Math.Abs(value) <= limits.Energy))
                if (limits.Degenerate || g.Poles.All(pole => pole.Energy != value))
                    yield return g with
                    {
                        Poles = g.Poles.SetItem(p, (value, residue)),
                    };
    }

    public IEnumerable<ContinuousSpectrum> Bands(ContinuousSpectrum spectrum)
    {
        // Centres and weights shrink as poles do, and each band keeps the width of the nearest old one.
        var centres = new PoleSum(spectrum.Beta, [.. spectrum.Bands.Select(band => (band.Centre, band.Weight))]);
        double Width(PoleSum poles, int p) =>
            (
                poles.Poles.Length == spectrum.Bands.Length
                    ? spectrum.Bands[p]
                    : spectrum.Bands.MinBy(band => Math.Abs(band.Centre - poles.Poles[p].Energy))
            ).HalfWidth;
        return Poles(centres, 0)
            .Select(poles => new ContinuousSpectrum(
                poles.Beta,
                [.. poles.Poles.Select((pole, p) => (pole.Energy, Width(poles, p), pole.Residue))]
            ))
            .Concat(
                from band in spectrum.Bands.Index()
                from width in Number(band.Item.HalfWidth, 1)
                select spectrum with
                {
                    Bands = spectrum.Bands.SetItem(band.Index, band.Item with { HalfWidth = width }),
                }
            )
            .Where(candidate => candidate.Reach <= limits.Energy);
    }

    public IEnumerable<GaussianNoise> Noise(GaussianNoise noise) =>
        Number(noise.Correlation, 0, 0.5)
            .Where(correlation => correlation < 1)
            .Select(correlation => noise with { Correlation = correlation })
            .Concat(
                Number(noise.Level, limits.Noise.Min)
                    .Where(level => level >= limits.Noise.Min && level <= limits.Noise.Max)
                    .Select(level => noise with { Level = level })
            )
            .Concat(noise.Seed == 1 ? [] : [noise with { Seed = 1 }]);

    public IEnumerable<HoppingModel> Model(HoppingModel model)
    {
        BrillouinZone zone = model.Zone;
        int dimension = zone.Lattice.Dimension;
        BravaisLattice Plain(int d) =>
            d == 1 ? BravaisLattice.Chain
            : d == 2 ? BravaisLattice.Square
            : BravaisLattice.SimpleCubic;
        BrillouinZone Mesh(BravaisLattice lattice, Func<int, int> count) =>
            new BrillouinZone(lattice, [.. Enumerable.Range(0, lattice.Dimension).Select(count)]).Shifted(
                new(zone.Shift.A, lattice.Dimension > 1 ? zone.Shift.B : 0, lattice.Dimension > 2 ? zone.Shift.C : 0)
            );

        foreach (Matrix projection in FewerOrbitals(model.Orbitals))
            yield return model.InBasis(projection);
        for (int d = 1; d < dimension || (d == dimension && zone.Lattice != Plain(d)); d++)
            yield return model with
            {
                Zone = Mesh(Plain(d), axis => zone.Counts[axis]),
                Bonds = [.. model.Bonds.Where(bond => (d > 1 || bond.R.B == 0) && (d > 2 || bond.R.C == 0))],
            };
        for (int i = 0; i < model.Bonds.Length; i++)
            yield return model with
            {
                Bonds = model.Bonds.RemoveAt(i),
            };
        if (zone.Shift != default)
            yield return model with
            {
                Zone = zone.Transfers,
            };
        for (int axis = 0; axis < dimension; axis++)
            for (int count = 1; count < zone.Counts[axis]; count++)
                yield return model with
                {
                    Zone = Mesh(zone.Lattice, a => a == axis ? count : zone.Counts[a]),
                };
        foreach (double beta in Beta(model.Beta))
            yield return model with
            {
                Beta = beta,
            };
        foreach (Matrix levels in Elements(model.Levels, hermitian: true))
            yield return model with
            {
                Levels = levels,
            };
        foreach ((int i, (Cell cell, Matrix t)) in model.Bonds.Index())
            foreach (Matrix value in Elements(t, hermitian: false))
                yield return model with
                {
                    Bonds = model.Bonds.SetItem(i, (cell, value)),
                };
    }

    private static System.Globalization.CultureInfo Culture => System.Globalization.CultureInfo.InvariantCulture;
}
