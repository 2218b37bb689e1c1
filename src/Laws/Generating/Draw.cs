using MathNet.Numerics.Distributions;

namespace Gf.Typed.Laws;

/// <summary>Random physical objects from one seeded stream.</summary>
internal sealed class Draw(int seed, Limits limits)
{
    private readonly Random random = new(seed);

    /// <summary>FsCheck draws the seed, and <paramref name="simpler"/> shrinks the object itself.</summary>
    public static Arbitrary<T> Of<T>(Limits? limits, Func<Draw, T> make, Func<Simpler, T, IEnumerable<T>> simpler)
    {
        Limits used = (limits ?? new()).Checked();
        return Arb.From(Gen.Choose(0, int.MaxValue - 1).Select(seed => make(new(seed, used))), item => simpler(new(used), item));
    }

    public Limits Limits => limits;

    public bool OneIn(int n) => random.Next(n) == 0;

    public int Whole(int least, int most) => random.Next(least, most + 1);

    public double Between(double low, double high) => low + (high - low) * random.NextDouble();

    public double Logarithmic((double Min, double Max) range) =>
        random.Next(8) switch
        {
            _ when range.Min == range.Max => range.Min,
            0 => range.Min,
            1 => range.Max,
            _ => Math.Clamp(range.Min * Math.Pow(range.Max / range.Min, random.NextDouble()), range.Min, range.Max),
        };

    public Matrix Gaussian(int n, double size) =>
        Matrix.Create(n, n, (_, _) => size / n * new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1)));

    /// <summary>Complex residues of rank one that sum to the identity: the rows of a unitary matrix.</summary>
    public PoleSum Poles(double gap)
    {
        int orbitals = Whole(1, limits.Orbitals),
            count = orbitals + Whole(0, limits.ExtraPoles);
        List<double> energies = [];
        while (energies.Count < count)
        {
            int sign = OneIn(2) ? 1 : -1;
            energies.Add(
                random.Next(8) switch
                {
                    0 when limits.Degenerate || !energies.Contains(sign * gap) => sign * gap + 0.0,
                    1 when limits.Degenerate && energies is [.., var last] => last * (sign > 0 || Math.Abs(last) < 2 * gap ? 1 : 1 - 1e-7),
                    _ => sign * Between(gap, limits.Energy),
                }
            );
        }
        PoleSum directions = PoleSum.Resolvent(1, Gaussian(count, 1).HermitianPart(), orbitals);
        return new(Logarithmic(limits.Beta), [.. energies.Select((energy, p) => (energy, directions.Poles[p].Residue))]);
    }

    public ContinuousSpectrum Bands()
    {
        PoleSum poles = Poles(0);
        return new(
            poles.Beta,
            [.. poles.Poles.Select(pole => (0.7 * pole.Energy, limits.Energy * Logarithmic((0.03, 0.3)), pole.Residue))]
        );
    }

    public GaussianNoise Noise(bool correlated) =>
        new(Logarithmic(limits.Noise), random.Next(), correlated && OneIn(3) ? Between(0.3, 0.95) : 0);

    /// <summary>Any lengths and angles, hoppings to adjacent cells, now and then a flat band, and a mesh that may be shifted.</summary>
    public HoppingModel Model()
    {
        (int dimension, int n) = (Whole(1, 3), Whole(1, limits.Orbitals));
        double Component(int unit, int axis) =>
            axis >= dimension ? 0
            : axis == unit ? Between(1, 2)
            : Between(-0.45, 0.45);
        var lattice = new BravaisLattice([
            .. Enumerable.Range(0, dimension).Select(unit => new Cartesian(Component(unit, 0), Component(unit, 1), Component(unit, 2))),
        ]);
        var zone = new BrillouinZone(lattice, [.. lattice.Units.Select(_ => Whole(1, 9 / dimension))]);
        double size = OneIn(10) ? 0 : 0.075 * limits.Energy / dimension;
        int[] Steps(int axis) => axis < dimension ? [-1, 0, 1] : [0];
        IEnumerable<Cell> cells = (from a in Steps(0) from b in Steps(1) from c in Steps(2) select new Cell(a, b, c)).TakeWhile(cell =>
            cell != default
        );
        return new(
            Logarithmic(limits.Beta),
            OneIn(3) ? zone.Shifted(new(0.5, dimension > 1 ? Between(0, 1) : 0)) : zone,
            Gaussian(n, limits.Energy / 4).HermitianPart(),
            [.. cells.Select(cell => (-cell, Gaussian(n, size)))]
        );
    }
}
