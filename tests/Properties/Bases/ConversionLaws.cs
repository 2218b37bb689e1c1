namespace Gf.Typed.Tests.Bases;

public sealed class ConversionLaws
{
    [Law]
    [Trait("Speed", "Slow")]
    public void APoleSumSurvivesAnyChainToEightDigits(PoleSum poles, Seed seed, bool boson) =>
        Near.Zero(boson ? Chain<Boson>(poles, seed.Random(), null) : Chain<Fermion>(poles, seed.Random(), null), 1e-8);

    [Law]
    public void AChainOfBasesKeepsTheAccuracyAskedFor(PoleSum poles, Seed seed, bool boson)
    {
        Random random = seed.Random();
        double epsilon = Math.Pow(10, -random.Next(4, 16));
        Near.Zero(boson ? Chain<Boson>(poles, random, epsilon) : Chain<Fermion>(poles, random, epsilon), 100 * Math.Max(epsilon, 1e-14));
    }

    [Law]
    public void EveryCompactFormHasItsValuesEverywhere(PoleSum poles, Seed seed, bool boson)
    {
        void Holds<T>(Random random)
            where T : struct, IStatistic
        {
            Basis<T> basis = Draw<T>(poles.Beta, random, 1e-12);
            ICompactMesh<T>[] forms = [basis, basis.Times, basis.Frequencies];
            var g = basis.Times.Sample(poles.AtTime<T>).To(forms[random.Next(3)]).ThrowIfFail();
            (double tau, int n, double scale) = (
                poles.Beta * random.NextDouble(),
                random.Next(-1000, 1000) / random.Next(1, 300),
                1e-9 * (1 + poles.Density<T>().MaxNorm())
            );
            Near.Equal(poles.AtTime<T>(tau), g.AtTime(tau), scale);
            Near.Equal(T.Sign * poles.AtTime<T>(tau), g.AtTime(tau - poles.Beta), scale);
            Near.Equal(poles.At(new(0, basis.DenseFrequencies.Frequency(n))), g.AtIndex(n), scale * poles.Beta);
            Near.Equal(poles.Density<T>(), g.Density(), scale);
            Near.Equal(poles.AtTime<T>(tau), poles.OnFrequencies<T>(500).AtTime(tau), scale);
            Near.Equal(basis.Times.Sample(t => T.Sign * poles.AtTime<T>(poles.Beta - t)), g.On(basis.Times).Reversed(), scale);
            Assert.True(g.CheckCutoff().Passed, g.CheckCutoff().ToString());
        }
        (boson ? (Action<Random>)Holds<Boson> : Holds<Fermion>)(seed.Random());
    }

    [Law]
    public void ConvolutionIsTheProductInFrequency(PoleSum poles, Seed seed, bool boson)
    {
        void Holds<T>(Random random)
            where T : struct, IStatistic
        {
            Basis<T> basis = Draw<T>(poles.Beta, random, 1e-12);
            Matrix other = random.Gaussian(poles.Orbitals, 2);
            var (g, h) = (basis.Frequencies.Sample(poles.At), basis.Frequencies.Sample(z => other / (z - poles.Poles[0].Energy)));
            var exact = new Matsubara<T>(poles.Beta, 40).Sample(z => poles.At(z) * other / (z - poles.Poles[0].Energy));
            Near.Equal(exact, g.To(basis).ThrowIfFail().Convolve(h.To(basis).ThrowIfFail()).On(exact.Mesh), 1e-8 * exact.MaxNorm());
        }
        (boson ? (Action<Random>)Holds<Boson> : Holds<Fermion>)(seed.Random());
    }

    /// <summary>The bubble of two poles is (f(a) - f(b)) / (i nu - a + b), and its product with a third pole is a pole again.</summary>
    [Law]
    public void FermionicTimesGiveBosonicFrequenciesAndBack(PoleSum poles, Seed seed)
    {
        Random random = seed.Random();
        (double a, double b, double c, double beta) = (2 * random.NextDouble(), -2 * random.NextDouble(), random.NextDouble(), poles.Beta);
        double Fermi(double e) => 1 / (Math.Exp(beta * e) + 1);
        Basis<Fermion> basis = Draw<Fermion>(beta, random, 1e-13, omegaMax: 5);
        Gf<SparseTime<Fermion>> Pole(double e) => basis.Frequencies.Sample(z => 1 / (z - e)).ToImaginaryTime();

        Gf<SparseMatsubara<Boson>> bubble = (Pole(a) * Pole(b).Reversed()).ToMatsubara();
        Near.Equal(bubble.Mesh.Sample(z => (Fermi(b) - Fermi(a)) / (z - a + b)), bubble, 1e-9 * beta);
        double weight = (Fermi(a) - Fermi(b)) * (1 / (Math.Exp(beta * (a - b)) - 1) + 1 - Fermi(c));
        Near.Equal(
            basis.Frequencies.Sample(z => weight / (z - a + b - c)),
            (bubble.ToImaginaryTime() * Pole(c)).ToMatsubara(),
            1e-9 * beta
        );
    }

    [Law]
    public void ASelfEnergyComesBackFromSparseFrequencies(PoleSum poles, Seed seed)
    {
        Random random = seed.Random();
        Basis<Fermion> basis = Draw<Fermion>(poles.Beta, random, 1e-13);
        var sigma = SelfEnergy.Of(random.Gaussian(poles.Orbitals, poles.Orbitals).HermitianPart(), basis.Frequencies.Sample(poles.At));
        var free = basis.Frequencies.Resolvent(poles.Moment(2));
        Near.Equal(sigma.Static, free.Dressed(sigma).SelfEnergyFrom(free).Static, 1e-8);
        Assert.Contains(
            "AsSelfEnergy",
            Assert.Throws<ArgumentException>(() => sigma.Total().ToImaginaryTime()).Message,
            StringComparison.Ordinal
        );
    }

    [Law]
    public void TheJumpIsImposedAndNothingElse(PoleSum poles, Seed seed, bool boson)
    {
        void Holds<T>(Random random)
            where T : struct, IStatistic
        {
            Basis<T> basis = Draw<T>(poles.Beta, random, 1e-12);
            var exact = basis.Times.Sample(poles.AtTime<T>).To(basis).ThrowIfFail();
            var mended = exact.WithNoise(1e-3).WithJump();
            Near.Equal(
                -Matrix.Identity(poles.Orbitals),
                mended.AtTime(0) - T.Sign * mended.AtTime(poles.Beta),
                1e-11 * (1 + mended.AtTime(0).MaxNorm())
            );
            Near.Equal(exact, exact.WithJump(), 1e-9 * exact.MaxNorm());
        }
        (boson ? (Action<Random>)Holds<Boson> : Holds<Fermion>)(seed.Random());
    }

    [Fact]
    public void AnotherTemperatureIsRefused()
    {
        var ir = new Ir<Fermion>(10, 2);
        var g = ir.Frequencies.Sample(z => 1 / z);
        Assert.Contains(
            "Resample",
            Assert.Throws<ArgumentException>(() => g.To(new Legendre<Fermion>(20, 8))).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>(() => g.On(new Matsubara<Fermion>(20, 8)));
        Assert.Throws<ArgumentException>(() => g + new Ir<Fermion>(10, 2.001).Frequencies.Sample(z => 1 / z));
        Assert.Throws<ArgumentException>(() => g.ToImaginaryTime() * new Ir<Boson>(10, 2.001).Times.Sample(_ => Complex.One));
        Assert.Equal(g, new Ir<Fermion>(10, 2).Frequencies.Sample(z => 1 / z));
    }

    /// <summary>Any kind of basis that holds spectra up to omegaMax, with up to a hundred times the cut-off that it needs.</summary>
    internal static Basis<T> Draw<T>(double beta, Random random, double epsilon, double omegaMax = 4, int kinds = 4)
        where T : struct, IStatistic
    {
        double cutoff = omegaMax * Math.Pow(10, Math.Max(0, 3 * random.NextDouble() - 1));
        int degree = (int)(6 * Math.Sqrt(beta * omegaMax)) + 12 + random.Next(10);
        return random.Next(kinds) switch
        {
            0 => new Ir<T>(beta, cutoff, epsilon),
            1 => new Dlr<T>(beta, cutoff, epsilon),
            2 => new Legendre<T>(beta, degree),
            _ => new Chebyshev<T>(beta, degree),
        };
    }

    /// <summary>The relative error in time after five conversions: among all meshes with the defaults, or among the IR and DLR with an epsilon.</summary>
    private static double Chain<T>(PoleSum poles, Random random, double? epsilon)
        where T : struct, IStatistic
    {
        int count = (int)(4 * poles.Beta) + random.Next(50, 200);
        IImaginaryMesh<T> Next()
        {
            Basis<T> basis = Draw<T>(poles.Beta, random, epsilon ?? 1e-12, kinds: epsilon is null ? 4 : 2);
            return random.Next(epsilon is null ? 5 : 3) switch
            {
                0 => basis,
                1 => basis.Times,
                2 => basis.Frequencies,
                3 => new Matsubara<T>(poles.Beta, count, positiveOnly: random.Next(2) == 0),
                _ => new ImaginaryTime<T>(poles.Beta, 4 * count),
            };
        }
        IGf<IImaginaryMesh<T>> g = random.Next(2) == 0 && epsilon is null ? poles.OnFrequencies<T>(count) : poles.OnTimes<T>(4 * count);
        for (int step = 0; step < 5; step++)
            g = g.To(Next()).ThrowIfFail();
        Gf<ImaginaryTime<T>> exact = poles.OnTimes<T>(301);

        // Epsilon bounds the error of each pole, and bosonic poles of opposite sign can nearly cancel.
        double size = epsilon is null ? exact.MaxNorm() : poles.Poles.Sum(pole => (poles with { Poles = [pole] }).OnTimes<T>(2).MaxNorm());
        return (g.To(exact.Mesh).ThrowIfFail() - exact).MaxNorm() / size;
    }
}
