namespace Gf.Typed.Tests.Bases;

public sealed class FitLaws
{
    [Law]
    [Trait("Speed", "Slow")]
    public void AFitAveragesNoiseAndItsMisfitIsOne(PoleSum poles, Seed seed, bool inTime)
    {
        Random random = seed.Random();
        Basis<Fermion> basis = ConversionLaws.Draw<Fermion>(poles.Beta, random, 1e-10);
        void Holds<TMesh>(Gf<TMesh> exact)
            where TMesh : class, IImaginaryMesh<Fermion>, IAxis
        {
            double sigma = exact.MaxNorm() * Math.Pow(10, -3 - 4 * random.NextDouble());
            var bars = exact.Map(m => Matrix.Create(m.Rows, m.Columns, (_, _) => new(sigma, sigma)));
            Fitted<Basis<Fermion>> fit = exact.WithNoise(sigma, seed.Value).Fit(basis, bars).ThrowIfFail();
            Assert.InRange(fit.Misfit!.Value, 0.9, 1.1);
            Near.Zero(
                Typed.Numerics.Vectors.Norm((fit.Function.On(exact.Mesh) - exact).Values) / Math.Sqrt(exact.Values.Length),
                0.4 * sigma
            );
        }
        if (inTime)
            Holds(poles.OnTimes<Fermion>(2001));
        else
            Holds(poles.OnFrequencies<Fermion>(1000));
    }

    [Law(20)]
    [Trait("Speed", "Slow")]
    public void APointWithALargeErrorBarDoesNotCount(PoleSum poles, Seed seed)
    {
        Random random = seed.Random();
        var exact = poles.OnTimes<Fermion>(1001);
        var spoilt = exact.Mesh.Tabulate(i => Matrix.Create(exact.Rows, exact.Rows, (a, b) => (i + a + 2 * b) % 10 == 5 ? 0.1 : 0));
        var bars = spoilt.Map(m => Matrix.Create(m.Rows, m.Columns, (a, b) => m[a, b] + 1e-7));
        var fit = (exact.WithNoise(1e-7, real: true) + spoilt)
            .Fit(ConversionLaws.Draw<Fermion>(poles.Beta, random, 1e-10), bars)
            .ThrowIfFail();

        // A spoilt point can be the first or last, where the others only extrapolate.
        Complex[] errors = [.. (fit.Function.On(exact.Mesh) - exact).Values];
        Near.Zero(errors.Where((_, i) => spoilt.Values[i] == 0).Max(error => error.Magnitude), 1e-6);
        Near.Zero(errors.Max(error => error.Magnitude), 1e-6 + 10 * fit.Uncertainty);
    }

    [Law]
    [Trait("Speed", "Slow")]
    public void ACutoffThatIsTooSmallIsReportedOnEveryRoute(PoleSum poles, Seed seed, bool dlr)
    {
        var far = PoleSum.Scalar(
            poles.Beta,
            (poles.Poles[0].Energy / poles.Beta, 0.7),
            ((150 + 100 * seed.Random().NextDouble()) / poles.Beta, 0.3)
        );
        Basis<Fermion> small = dlr ? new Dlr<Fermion>(far.Beta, 10 / far.Beta) : new Ir<Fermion>(far.Beta, 10 / far.Beta);
        IGf<IImaginaryMesh<Fermion>>[] sources =
        [
            far.OnFrequencies<Fermion>(500),
            far.OnTimes<Fermion>(1001),
            far.OnFrequencies<Fermion>(500).WithNoise(1e-8 * far.Beta),
            new Ir<Fermion>(far.Beta, 300 / far.Beta).Times.Sample(far.AtTime<Fermion>),
            small.Frequencies.Sample(far.At),
            small.Times.Sample(far.AtTime<Fermion>),
        ];
        Assert.All(sources, g => g.To(small).Fails(Cause.NoSolution, "residual", "cut-off"));
        Assert.Contains(
            "residual",
            Assert.Throws<ArgumentException>(() => small.Frequencies.Sample(far.At).ToImaginaryTime()).Message,
            StringComparison.Ordinal
        );

        Assert.Throws<ArgumentException>(() => sources[4].ToLegendre(10));

        Fitted<Basis<Fermion>> accepted = sources[1].Fit(small, tolerance: 1).ThrowIfFail();
        var data = far.OnTimes<Fermion>(1001);
        Near.Equal(accepted.Residual, (accepted.Function.On(data.Mesh) - data).MaxNorm() / data.MaxNorm(), 1e-2 * accepted.Residual);
        Assert.InRange(sources[0].EstimateCutoff() / far.Poles[1].Energy, 1, 10);
    }

    [Law(20)]
    public void ThePolynomialOfTheDataIsFoundAgain(Seed seed, bool inTime)
    {
        Random random = seed.Random();
        var exact = new Legendre<Fermion>(7, random.Next(2, 30)).Tabulate(_ => random.Gaussian(2, 1));
        IGf<IImaginaryMesh<Fermion>> data = inTime ? exact.ToImaginaryTime(500) : exact.ToMatsubara(2000);
        Near.Equal(exact, data.To(exact.Mesh).ThrowIfFail(), 1e-8);
    }

    [Law(20)]
    public void UnitsOfEnergyAndSizeChangeNothing(PoleSum poles, Seed seed)
    {
        Random random = seed.Random();
        (double unit, double size) = (Math.Pow(10, random.Next(-6, 7)), Math.Pow(10, random.Next(-100, 100)));
        var scaled = new PoleSum(poles.Beta / unit, [.. poles.Poles.Select(pole => (unit * pole.Energy, size * pole.Residue))]);
        Near.Equal(poles.Density<Fermion>(), scaled.OnFrequencies<Fermion>(500).ToDlr().ThrowIfFail().Density() / size, 1e-8);
    }

    [Law]
    [Trait("Speed", "Slow")]
    public void ResamplingKeepsTheSpectrum(PoleSum poles, Seed seed, bool boson)
    {
        void Holds<T>(Random random)
            where T : struct, IStatistic
        {
            PoleSum moved = poles with { Beta = poles.Beta * Math.Pow(2, 4 * random.NextDouble() - 3) };
            Gf<Matsubara<T>> exact = moved.OnFrequencies<T>(100);
            IImaginaryMesh<T> target = random.Next(2) == 0 ? exact.Mesh : ConversionLaws.Draw<T>(moved.Beta, random, 1e-12);
            var result = poles.OnFrequencies<T>(500).Resample(target).ThrowIfFail();
            double error = (result.Function.To(exact.Mesh).ThrowIfFail() - exact).MaxNorm() / exact.MaxNorm();
            Near.Zero(error, 1e-4);
            Near.Zero(error, 100 * result.Error + 1e-9);
        }
        (boson ? (Action<Random>)Holds<Boson> : Holds<Fermion>)(seed.Random());
    }

    [Fact]
    public void WhatNoSpectrumExplainsIsRefused()
    {
        var basis = new Ir<Fermion>(10, 5);
        new ImaginaryTime<Fermion>(10, 2001).Sample(tau => Math.Sin(30 * tau)).To(basis).Fails(Cause.UnsuitableData, "No spectrum");
        var noise = new Matsubara<Fermion>(10, 100).Sample(z => 1e-3 / (z - 1)).WithNoise(1e-3);
        noise.Resample(new Matsubara<Fermion>(100, 10)).Fails(Cause.NoSolution, "beta 100");
        Assert.Throws<ArgumentException>(() => noise.Fit(basis, noise.Mesh.Tabulate(_ => -Complex.One)));
    }

    [Fact]
    public void AMeshThatDoesNotResolveTheSpectrumIsReported()
    {
        var (poles, basis) = (PoleSum.Scalar(100, (5, 0.5), (-3, 0.5)), new Ir<Fermion>(100, 10));
        poles.OnTimes<Fermion>(21).To(basis).Fails(Cause.NoSolution, "too coarse");
        Assert.All([30, 120, 250, 1000], count =>
        {
            var fit = poles.OnFrequencies<Fermion>(count).Fit(basis, tolerance: 1).ThrowIfFail();
            double error = (fit.Function.ToImaginaryTime(1001) - poles.OnTimes<Fermion>(1001)).MaxNorm() / 0.5;
            Assert.InRange(fit.Uncertainty + 1e-11, error / 30, 100 * error + 1e-10);
        });
    }

    [Fact]
    public void ZeroAndTinyMeshesConvert()
    {
        var zero = new Matsubara<Boson>(3, 20).Tabulate(_ => Matrix.Zero(2, 2));
        Assert.Equal(
            0,
            zero.ToIr().ThrowIfFail().On(zero.Mesh).MaxNorm() + zero.ToDlr().ThrowIfFail().MaxNorm() + zero.ToLegendre().MaxNorm()
        );
        Assert.Equal(0, zero.Resample(new Ir<Boson>(4, 1)).ThrowIfFail().Function.MaxNorm());
        var ends = new ImaginaryTime<Fermion>(3, 2).WithValues([-0.25, -0.75]);
        Near.Equal(ends, ends.To(new Dlr<Fermion>(3, 1), tolerance: 10).ThrowIfFail().On(ends.Mesh), 1e-8);
    }
}
