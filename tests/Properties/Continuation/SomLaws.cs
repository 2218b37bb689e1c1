using Gf.Typed.Continuation;
using Gf.Typed.IO;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Continuation;

/// <summary>The search, and what is done with its pools.</summary>
public sealed class SomLaws
{
    private const double Sigma = 1e-3;

    private static readonly Matsubara<Fermion> Mesh = new(20, 60, positiveOnly: true);
    private static readonly Gf<Matsubara<Fermion>> Exact = Mesh.Sample(z => ModelLattice.Bethe(1.5).Green(z - 0.3)),
        Data = Exact.WithNoise(Sigma);

    private static readonly Lazy<SolutionPool> Many = new(() => Pool(200));

    [Law(15)]
    public void EverySolutionKeepsItsLimitsAndStatesItsTrueChiSquared(Seed seed, bool consistent, bool symmetric)
    {
        Random random = seed.Random();
        var search = new SomSearch
        {
            Solutions = 3,
            GlobalUpdates = 1 + random.Next(40),
            ElementaryUpdates = 1 + random.Next(80),
            ConsistentEvery = consistent ? 1 + random.Next(10) : null,
            Support = (-1 - 2 * random.NextDouble(), 3),
            Norm = 0.9 + 0.2 * random.NextDouble(),
            MaxRectangles = 4 + random.Next(40),
            MinWidth = Math.Pow(10, -1 - 4 * random.NextDouble()),
            MinWeight = Math.Pow(10, -1 - 4 * random.NextDouble()),
            Coarseness = random.Next(3) / 2.0,
        };
        SomKernel<Fermion> kernel = symmetric ? SomKernel.SymmetricFermionic : SomKernel.Fermionic;
        (double min, int copies) = symmetric ? (-3, 2) : (search.Support.Value.Min, 1);
        foreach (ParticularSolution one in Data.Accumulate(kernel, search, Sigma, seed.Value).ThrowIfFail().Solutions)
        {
            Assert.Equal(search.GlobalUpdates, one.GlobalUpdates);
            Assert.InRange(one.Configuration.Count, 1, copies * search.MaxRectangles);
            Near.Equal(search.Norm.Value, one.Configuration.Weight, 1e-12);
            Near.Equal(1, Math.Pow(Misfit(kernel.Reconstruct(one.Configuration, Mesh)) / one.Misfit, 2), 1e-4);
            Assert.All(one.Configuration, r =>
            {
                Assert.InRange(r.Min, min - 1e-14, r.Max - (1 - 1e-9) * search.MinWidth * Math.PI / Mesh.Beta);
                Assert.InRange(r.Max, r.Min, 3 + 1e-14);
                Assert.InRange(copies * r.Weight / search.Norm.Value, 0.5 * search.MinWeight, 1 + 1e-12);
            });
        }
    }

    [Law(4)]
    public void ASeedGivesTheSameBitsOnAnyThreadsAndInAnyPortions(Seed seed)
    {
        SolutionPool whole = Threads.AtMost(1, () => Pool(12, seed.Value)),
            part = Pool(5, seed.Value),
            other = Pool(4, seed.Value ^ 1);
        Assert.Equal(whole, Threads.AtMost(2, () => Pool(12, seed.Value)));
        Assert.Equal(whole, Data.Accumulate(SomKernel.Fermionic, new() { Solutions = 12 }, Sigma, seed.Value, part).ThrowIfFail());
        Assert.Equal(whole, part.Merge(whole));
        Assert.Equal(whole.Merge(other), other.Merge(whole));
        Assert.Equal(16, whole.Merge(other).Solutions.Select(one => one.Configuration).Distinct().Count());
    }

    [Fact]
    public void AMatrixGoesOnFromItsPoolsWithTheSameBitsOnAnyThreads()
    {
        var g = Mesh.Sample(z => Matrix.Diagonal(ModelLattice.Bethe(1).Green(z), ModelLattice.Bethe(2).Green(z))).WithNoise(Sigma);
        var som = new Som
        {
            Search = new() { Solutions = 10 },
            Constraints = new(),
            Seed = 3,
        };
        SolutionPool[] earlier =
        [
            .. g.Continue(som with { Search = new() { Solutions = 4 } }).ThrowIfFail().Evidence.SelectMany(one => one.Pools),
        ];
        var counter = new Counter();
        Assert.Equal(
            Threads.AtMost(1, () => g.Continue(som).ThrowIfFail().SpectrumOn()),
            g.Continue(som with { Earlier = earlier, Search = som.Search with { Progress = counter } }).ThrowIfFail().SpectrumOn()
        );
        Assert.Equal(12, counter.Count);
    }

    [Fact]
    public void UpdatesAllocateNothing()
    {
        var search = new SomSearch { ConsistentEvery = 3 };
        Problem problem = Problem.Of(Measurement.Source(Mesh, Sigma, selfEnergy: false)(Data, Sigma)).ThrowIfFail();
        var chain = new Chain(Objective.Of(problem, SomKernel.Fermionic, search).ThrowIfFail(), search, 0, 0);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int update = 0; update < 60; update++)
                chain.GlobalUpdate();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void PreciseDataTakeMoreUpdatesAndNeedTheConsistentOne()
    {
        SolutionPool Precise(int? every) =>
            Exact.WithNoise(1e-6).Accumulate(SomKernel.Fermionic, new() { Solutions = 6, ConsistentEvery = every }, 1e-6).ThrowIfFail();
        SolutionPool with = Precise(100);
        Assert.InRange(with.Solutions.Average(one => one.Misfit), 0.7, 1.3);
        Assert.InRange(Precise(null).Solutions.Average(one => one.Misfit), 2, 1e3);
        Assert.True(with.Solutions.Average(one => one.GlobalUpdates) > 2 * Many.Value.Solutions.Average(one => one.GlobalUpdates));
    }

    [Fact]
    public void ASymmetricSpectrumHasNoNotchAtZero()
    {
        var g = ModelLattice.Bethe(2).LocalGreen(Mesh).WithNoise(Sigma);
        Near.Equal(
            1 / Math.PI,
            g.Accumulate(SomKernel.SymmetricFermionic, new() { Solutions = 60 }, Sigma).ThrowIfFail().Average().At(1e-9),
            0.02
        );
    }

    [Fact]
    public void ALevelAtZeroBecomesNarrowerThanALowTemperature()
    {
        var g = new Matsubara<Fermion>(2000, 1000, positiveOnly: true)
            .Sample(z => 0.4 / z + 0.6 * ModelLattice.Bethe(2).Green(z))
            .WithNoise(Sigma);
        Assert.InRange(g.Accumulate(SomKernel.Fermionic, new() { Solutions = 6 }, Sigma).ThrowIfFail().Best.Misfit, 0.9, 1.1);
    }

    [Fact]
    public void ACoupledSelfEnergyComesBackWithItsConstant()
    {
        Matrix constant = Matrix.Of([1, 0.2], [0.2, -1]);
        Matrix Sigma2(Complex z) =>
            constant
            + (
                z * Matrix.Identity(2)
                - Matrix.Of([0.3, 0.5], [0.5, 0])
                - Matrix.Diagonal(0.25 * ModelLattice.Bethe(1).Green(z), ModelLattice.Bethe(2).Green(z))
            ).Inverse();
        Continued result = Mesh.Sample(Sigma2)
            .WithNoise(1e-4)
            .AsSelfEnergy()
            .Continue(new Som { Search = new() { Solutions = 8 } })
            .ThrowIfFail();
        Near.Equal(constant, result.Constant, 1e-3);
        Near.Equal(Sigma2(new(0.3, 0.5)), result.At(new(0.3, 0.5)), 5e-3);
    }

    [Fact]
    public void CancellationKeepsWhatIsFinished()
    {
        using var source = new CancellationTokenSource();
        var search = new SomSearch { Progress = new Counter(count => count == 3, source), Cancellation = source.Token };
        Assert.Equal(Pool(3), Threads.AtMost(1, () => Data.Accumulate(SomKernel.Fermionic, search, Sigma).ThrowIfFail()));
        Assert.Contains("only 1 of 1", Data.Continue(new Som { Search = search }).ThrowIfFail().ToString(), StringComparison.Ordinal);
    }

    [Law(20)]
    public void ThresholdsAndTheHistogramCountTheSolutions(Seed seed)
    {
        (SolutionPool pool, Random random) = (Many.Value, seed.Random());
        double[] misfits = [.. pool.Solutions.Select(one => one.Misfit).Order()];
        int kept = 1 + random.Next(199),
            bins = 2 + random.Next(50);
        double limit = (misfits[kept - 1] + misfits[kept]) / 2;
        Assert.Equal(kept, pool.Good(absolute: limit).ThrowIfFail().Solutions.Length);
        Assert.Equal(pool.Good(absolute: limit).ThrowIfFail(), pool.Good(relative: limit / misfits[0]).ThrowIfFail());
        pool.Good(absolute: 0.99 * misfits[0]).Fails(Cause.NoSolution, "none of the 200", "the least is");

        Histogram histogram = pool.Histogram(bins, limit * limit);
        double step = (histogram.Max - histogram.Min) / (bins - 1);
        Assert.Equal((kept, 200 - kept), (histogram.Inside, histogram.Outside));
        Assert.All(histogram.Counts, (count, bin) =>
            Assert.Equal(misfits.Take(kept).Count(chi => Math.Abs(chi * chi - histogram.Min - bin * step) < step / 2), count)
        );
        Assert.Equal(1, Pool(1).Histogram().Counts[0]);
    }

    [Theory]
    [InlineData(WindowShape.Rectangular)]
    [InlineData(WindowShape.Lorentzian)]
    [InlineData(WindowShape.Gaussian)]
    public void TheStatisticsAreThoseOfTheSpectralIntegrals(WindowShape shape)
    {
        SpectralStatistics found = Many.Value.Statistics(SpectralWindow.Around(new(-2, 2, 9), shape));
        double[][] integrals =
        [
            .. found.Windows.Select(window => Many.Value.Solutions.Select(one => one.Configuration.Integral(window)).ToArray()),
        ];
        Near.Equal(
            Matrix.Create(9, 9, (m, n) => MathNet.Numerics.Statistics.Statistics.PopulationCovariance(integrals[m], integrals[n])),
            found.Correlation(),
            1e-15
        );
        Assert.All(found.Windows, (window, m) =>
        {
            Near.Equal(0.5, window.Width, 1e-14);
            Near.Equal(Many.Value.Average().Integral(window), found.Average[m], 1e-13);
            Near.Equal(found.Correlation()[m, m], found.Dispersion[m], 1e-15);
        });
    }

    [Fact]
    public void ConsistentConstraintsSmoothTheMeanAndFollowAModelWithinTheErrorBars()
    {
        var window = new RealFrequency(-3, 3, 121);
        double[] Bins(Configuration a) => [.. SpectralWindow.Around(window).Select(a.Integral)];
        double Roughness(Configuration a) =>
            Bins(a) is var b ? Enumerable.Range(1, 119).Sum(i => Math.Pow(b[i - 1] + b[i + 1] - 2 * b[i], 2)) : 0;
        static double Model(double w) => ModelLattice.Bethe(1.5).DensityOfStates(w - 0.3);
        double Distance(Configuration a) => Bins(a).Select((value, i) => Math.Abs(value - Model(window[i]))).Sum();

        SolutionPool pool = Many.Value;
        Configuration plain = pool.Average(),
            smooth = pool.Consistent(),
            drawn = pool.Consistent(new() { DefaultModel = w => 7 * Model(w), ModelWeight = _ => 1e3 });
        Assert.InRange(Roughness(smooth), 0, Roughness(plain) / 2);
        Assert.InRange(Distance(drawn), 0, 0.7 * Math.Min(Distance(plain), Distance(smooth)));
        Near.Equal(Distance(plain), Distance(pool.Consistent(new() { EqualShares = 1e9 })), 1e-6);
        foreach (Configuration final in new[] { plain, smooth, drawn, Pool(1).Consistent() })
        {
            Near.Equal(pool.Best.Configuration.Weight, final.Weight, 1e-12);
            Assert.InRange(Misfit(SomKernel.Fermionic.Reconstruct(final, Mesh)), 0.7, pool.Solutions.Max(one => one.Misfit) + 1e-5);
        }
        Assert.Throws<ArgumentException>(() => pool.Consistent(new() { DefaultModel = _ => 0 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => pool.Consistent(new() { DefaultModel = w => w }));
    }

    [Law(20)]
    public void AFilteringLevelShiftsTheVariancesAndDropsNegativeOnes(Seed seed)
    {
        Random random = seed.Random();
        Matrix real = Matrix.Create(6, 6, (_, _) => random.Gaussian().Real),
            u = (real + real.Transpose()).Eigen().Vectors;
        double[] variances = [-0.2, 0, 1e-3, 0.5, 1, 2];
        Matrix covariance = u * Matrix.Create(6, 6, (a, b) => a == b ? variances[a] : 0) * u.Adjoint();
        var residuals = new Legendre<Fermion>(10, 6).Tabulate(_ => (Complex)random.Gaussian().Real);
        Matrix parts = u.Adjoint() * Matrix.Create(6, 1, (l, _) => residuals[l, 0, 0]);
        Near.Equal(
            Enumerable.Range(1, 5).Sum(k => Math.Pow(parts[k, 0].Magnitude, 2) / (variances[k] + 0.09)),
            Noise.Covariance(covariance, filteringLevel: 0.3).ChiSquared(residuals),
            1e-10
        );
        Assert.Contains(
            "filtering level",
            Assert.Throws<ArgumentException>(() => Noise.Covariance(covariance).ChiSquared(residuals)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void CorrelatedNoiseIsFittedInItsOwnMetric()
    {
        var times = new ImaginaryTime<Fermion>(20, 41);
        var random = new Random(5);
        Matrix root = Matrix.Create(41, 41, (i, j) => 1e-3 * Math.Exp(-Math.Abs(i - j) / 2.0)),
            drawn = root * Matrix.Create(41, 1, (_, _) => random.Gaussian().Real);
        var g = SomKernel.Fermionic.Reconstruct(new(new Rectangle(0.3, 2, 0.5)), times) + times.Tabulate(i => drawn[i, 0]);
        var noise = Noise.Covariance(root * root, filteringLevel: 1e-5);
        ParticularSolution best = g.Accumulate(SomKernel.Fermionic, new() { Solutions = 4 }, noise).ThrowIfFail().Best;
        Near.Equal(noise.ChiSquared(SomKernel.Fermionic.Reconstruct(best.Configuration, times) - g) / 41, best.ChiSquared, 1e-4);
        Assert.InRange(best.Misfit, 0.6, 1.3);
    }

    [Fact]
    public void PoolsAndConfigurationsComeBackFromAnArchive()
    {
        using var folder = new TemporaryFolder();
        SolutionPool pool = Pool(3, seed: -7),
            bosonic = SomKernel
                .Correlator.Reconstruct(new(new Rectangle(1, 1, 1)), new Matsubara<Boson>(10, 20))
                .Accumulate(
                    SomKernel.Autocorrelator,
                    new()
                    {
                        Solutions = 1,
                        GlobalUpdates = 1,
                        Support = (-2, 2),
                        Norm = 1,
                    },
                    Sigma
                )
                .ThrowIfFail();
        object[] values = [pool, bosonic, pool.Average(), new Configuration()];
        Archive.Write(folder["a.h5"], "all", values).ThrowIfFail();
        Assert.Equal(values, Archive.Read<object[]>(folder["a.h5"], "all").ThrowIfFail());
        Assert.Equal(pool.Merge(Pool(2)), Archive.Read<SolutionPool>(folder["a.h5"], "all/0").ThrowIfFail().Merge(Pool(2)));
        Archive.Read<Configuration>(folder["a.h5"], "all/0").Fails(Cause.Unreadable, "pool [3]");
    }

    [Theory]
    [InlineData(2, 0, 1, 1, "General", "do not account")]
    [InlineData(1, 1L << 40, 1, 1, "General", "/pool/seed")]
    [InlineData(1, 0, double.NaN, 1, "General", "chiSquared")]
    [InlineData(1, 0, 1, -1, "General", "width")]
    [InlineData(1, 0, 1, 1, "Other", "General, Symmetric")]
    public void ADamagedPoolIsRefusedByName(long count, long seed, double chi2, double width, string kind, string words)
    {
        using var folder = new TemporaryFolder();
        var root = new Hdf5Tree();
        root.Group("pool")
            .Attribute("Format", "GfTyped:SolutionPool")
            .Scalar("kind", kind)
            .Scalar("statistic", "Fermion")
            .Scalar("data_hash", 1L)
            .Scalar("noise", 0.1)
            .Array<double>("given_support", [])
            .Array<double>("given_norm", [])
            .Array("rectangles", [0, width, 1], 1, 3)
            .Array("chi_squared", [chi2])
            .Array("count", [count])
            .Array("global_updates", [1L])
            .Array("seed", [seed])
            .Array("index", [0L]);
        using (FileStream stream = File.Create(folder["a.h5"]))
            root.Write(stream);
        Archive.Read<SolutionPool>(folder["a.h5"], "pool").Fails(Cause.Unreadable, words);
    }

    [Fact]
    public void WhatDoesNotBelongTogetherIsRefusedByName()
    {
        static void Refused(string words, Func<object> call) =>
            Assert.Contains(words, Assert.ThrowsAny<SystemException>(call).Message, StringComparison.Ordinal);
        var one = new SomSearch { Solutions = 1, GlobalUpdates = 1 };
        Refused("different data", () => Pool(1).Merge(Exact.Accumulate(SomKernel.Fermionic, one, Sigma).ThrowIfFail()));
        Refused("error bars", () => Data.Accumulate(SomKernel.Fermionic, one, 2 * Sigma, earlier: Pool(1)));
        Refused("supports or norms", () => Data.Accumulate(SomKernel.Fermionic, one with { Norm = 1 }, Sigma, earlier: Pool(1)));
        Refused("symmetric fermionic", () => Pool(1).Merge(Data.Accumulate(SomKernel.SymmetricFermionic, one, Sigma).ThrowIfFail()));
        Refused("Element(a, a)", () => Mesh.Resolvent(Matrix.Identity(2)).Accumulate(SomKernel.Fermionic));
        Refused("zero temperature", () =>
            Mesh.Sample(z => 1 / (z - 1)).Accumulate(SomKernel.ZeroTemperature<Fermion>(), one with { Support = (-1, 2) })
        );
        Data.Accumulate(SomKernel.ZeroTemperature<Fermion>(), one).Fails(Cause.UnsuitableData, "negative energies");
        (-Data).Accumulate(SomKernel.Fermionic, one).Fails(Cause.UnsuitableData, "opposite sign");
        Assert.Contains(
            "check the support",
            Data.Continue(
                    new Som
                    {
                        Search = new() { Solutions = 2, Support = (0, 1) },
                    }
                )
                .ThrowIfFail()
                .ToString(),
            StringComparison.Ordinal
        );
    }

    private static SolutionPool Pool(int count, int seed = 0) =>
        Data.Accumulate(SomKernel.Fermionic, new() { Solutions = count }, Sigma, seed).ThrowIfFail();

    private static double Misfit(Gf<Matsubara<Fermion>> model) =>
        Math.Sqrt((model - Data).Values.ToArray().Average(residual => Math.Pow(residual.Magnitude / Sigma, 2)) / 2);

    private sealed class Counter(Func<int, bool>? enough = null, CancellationTokenSource? source = null) : IProgress<ParticularSolution>
    {
        private int count;

        public int Count => count;

        public void Report(ParticularSolution value)
        {
            if (Interlocked.Increment(ref count) is var now && enough?.Invoke(now) == true)
                source!.Cancel();
        }
    }
}
