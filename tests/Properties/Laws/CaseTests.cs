using FsCheck;
using FsCheck.Fluent;
using MathNet.Numerics;

namespace Gf.Typed.Tests.Laws;

/// <summary>The generators, their exact answers and their shrinking; and what a report says.</summary>
public sealed class CaseTests
{
    [Fact]
    public void TheGeneratorsReachTheHardCorners()
    {
        PoleSum[] all = Drawn(Cases.PoleSums(), 200);
        Assert.Equal((0.01, 1000), (all.Min(c => c.Beta), all.Max(c => c.Beta)));
        Assert.Contains(all, c => c.Poles.Any(pole => pole.Energy == 0));
        Assert.Contains(all, c => c.Poles.Where(pole => pole.Energy != 0).CountBy(pole => pole.Energy).Any(same => same.Value > 1));
        Assert.Contains(
            all,
            c => c.Orbitals == 4 && c.Poles[0].Residue.Elements.ToArray().Any(element => Math.Abs(element.Imaginary) > 0.1)
        );
        Assert.Equal(8, Drawn(Cases.Meshes<Boson>(new() { Beta = (1, 2) }), 400).Select(mesh => mesh.GetType()).Distinct().Count());
        Assert.Equal([1, 2, 3], Drawn(Cases.Models(), 50).Select(model => model.Zone.Lattice.Dimension).Distinct().Order());
    }

    [Fact]
    public void EveryCandidateIsPhysicalAndInsideItsLimits()
    {
        var limits = new Limits
        {
            Beta = (2, 50),
            Gap = 0.3,
            Energy = 2.5,
            Degenerate = false,
        };
        static void Normalised(IEnumerable<Matrix> weights)
        {
            Assert.All(weights, weight => Assert.InRange(weight.Eigen().Values[0], -1e-9, 1 + 1e-9));
            Matrix sum = weights.Aggregate((a, b) => a + b);
            Near.Equal(Matrix.Identity(sum.Rows), sum, 1e-9);
        }
        Assert.All(Walked(Cases.PoleSums()), c => Normalised(c.Poles.Select(pole => pole.Residue)));
        Assert.All(Walked(Cases.Spectra()), c => Normalised(c.Bands.Select(band => band.Weight)));
        Assert.All(
            Walked(Cases.PoleSums<Boson>(limits)),
            c =>
            {
                Normalised(c.Poles.Select(pole => Math.Sign(pole.Energy) * pole.Residue));
                Assert.InRange(c.Beta, 2, 50);
                Assert.All(c.Poles, pole => Assert.InRange(Math.Abs(pole.Energy), 0.3, 2.5));
                Assert.Distinct(c.Poles.Select(pole => pole.Energy));
            }
        );
        Assert.All(Walked(Cases.SelfEnergies()), c => Normalised(c.Green.Poles.Select(pole => pole.Residue)));
        Assert.All(Walked(Cases.Models(new() { Orbitals = 2 })), c => Near.Zero(c.Levels.ImaginaryPart().MaxNorm(), 0));
        Assert.All(Walked(Cases.Noise()), noise => Assert.InRange(noise.Level, 1e-8, 1e-3));
        Assert.All(Walked(Cases.Meshes<Fermion>(limits)), mesh => Assert.InRange(mesh.Beta, 2, 50));
    }

    [Fact]
    public void ShrinkingEndsAtWhatAPersonCanRead()
    {
        static void EndsAt<T>(string expected, Arbitrary<T> cases, Func<T, bool>? fails = null)
            where T : notnull =>
            Assert.All(
                Enumerable.Range(1, 8),
                seed =>
                    Assert.Matches(
                        $"^{expected}$",
                        Law.Of("", cases, c => fails?.Invoke(c) ?? true ? 1 : 0).Verify(seed: seed).Counterexample!.Smallest.ToString()
                    )
            );
        EndsAt("beta 1, 1 / z", Cases.PoleSums());
        EndsAt(@"beta 1, 1 / \(z - 1\)", Cases.Samples<Boson>());
        EndsAt("U = 1, beta 1, G = 1 / z", Cases.Interactions());
        EndsAt(@"beta 1, h = 0, Sigma = 0 \+ 1 / z", Cases.SelfEnergies());
        EndsAt("beta 1, a semicircle of weight 1 from -1 to 1, relative noise 1E-08 of seed 1", Cases.Measurements());
        EndsAt(@"beta 1, BrillouinZone\(1, units \(1\)\), t\(0\) = 0", Cases.Models());
        EndsAt("half bandwidth 1", Cases.Bandwidths());
        EndsAt(
            System.Text.RegularExpressions.Regex.Escape("beta 1, [[0.5, 0-0.5i], [0+0.5i, 0.5]] / z + [[0.5, 0+0.5i], [0-0.5i, 0.5]] / z"),
            Cases.PoleSums(),
            c => c.Orbitals > 1 && c.Poles.Any(pole => Math.Abs(pole.Residue[0, 1].Imaginary) > 1e-3)
        );
    }

    /// <summary>Against quadrature and Math.NET's inverse.</summary>
    [Fact]
    public void TheExactAnswersAreRight()
    {
        var (z, warm) = (new Complex(0.3, 0.7), new Limits { Beta = (0.1, 10), Orbitals = 2 });
        foreach (ContinuousSpectrum c in Drawn(Cases.Spectra(warm), 10))
        {
            Complex Integral(Func<double, Complex> f) =>
                c
                    .Bands.Select(band =>
                        band.Weight[0, 0]
                        * ContourIntegrate.GaussLegendre(
                            t => 2 / Math.PI * Math.Pow(Math.Sin(t), 2) * f(band.Centre + band.HalfWidth * Math.Cos(t)),
                            0,
                            Math.PI,
                            128
                        )
                    )
                    .Aggregate((a, b) => a + b);
            Near.Equal(Integral(w => 1 / (z - w)), c.At(z)[0, 0], 1e-12);
            Near.Equal(Integral(w => w * w * w), c.Moment(4)[0, 0], 1e-11);
            Near.Equal(Integral(w => 1 / (Math.Exp(c.Beta * w) + 1)), c.AsPoles().Density<Fermion>()[0, 0], 1e-12);
        }
        foreach (DressedLevels c in Drawn(Cases.SelfEnergies(), 10))
            Near.Equal(Matrix.FromMathNet((z - c.Levels - c.Static - c.Dynamic.At(z)).ToMathNet().Inverse()), c.Green.At(z), 1e-12);
        foreach (Interacting c in Drawn(Cases.Interactions(warm), 10))
        {
            (Matrix forward, Matrix backward) = (c.Green.AtTime<Fermion>(0.3 * c.Green.Beta), -c.Green.AtTime<Fermion>(0.7 * c.Green.Beta));
            Near.Equal(
                Matrix.Create(c.Orbitals, c.Orbitals, (a, b) => -c.U * c.U * forward[a, b] * forward[a, b] * backward[b, a]),
                c.SecondOrder.AtTime<Fermion>(0.3 * c.Green.Beta),
                1e-12
            );
        }
        var ones = new RealTime(0, 1, 20_000).Sample(_ => new Complex(2, 0));
        double[] noise = [.. (new GaussianNoise(0.1, Correlation: 0.5).AddTo(ones) - ones).Values.ToArray().Select(x => x.Imaginary)];
        Near.Equal(0.04, noise.Average(x => x * x), 2e-3);
        Near.Equal(0.02, noise.Zip(noise.Skip(1), (a, b) => a * b).Average(), 2e-3);
    }

    [Fact]
    public void AReportHasTheLawTheCaseTheViolationAndAReplayThatWorks()
    {
        Law law = Law.Of("cool", Cases.PoleSums(), c => new Deviation(c.Beta > 500 ? 0.25 : 0, "too cold"));
        Verdict verdict = law.Verify(seed: 5);
        Assert.InRange(verdict.Cases, 2, 40);
        Assert.Equal(verdict, law.Verify(verdict.Cases, verdict.Seed));
        Assert.NotEqual(verdict.Counterexample!.Original, law.Verify(seed: 6).Counterexample!.Original);
        Assert.Matches(
            $@"BROKEN  cool\s+smallest case: beta \d000?, 1 / z\s+violation: 0.25 \(1E-08 allowed\); too cold\s+replay: Verify\(cases: {verdict.Cases}, seed: 5\)",
            Assert.Throws<LawViolationException>(() => law.Assert(seed: 5)).Message
        );
        Assert.True((law with { Tolerance = 0.25 }).Verify().Passed);
        Assert.Contains(
            "too cold",
            Assert.ThrowsAny<Exception>(() => law.ToProperty().Check(Config.QuickThrowOnFailure.WithReplay(1, 1001))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void NaNAndExceptionsBreakALawAndEmptyChecksAreRefused()
    {
        Assert.False(Law.Of("nan", Cases.Bandwidths(), _ => double.NaN).Verify().Passed);
        Suite suite = Suite.LatticeFunction((_, _) => throw new InvalidOperationException("unfinished"));
        Assert.Equal(suite.Laws.Length, suite.Verify().Broken.Length);
        Assert.Equal("unfinished", Assert.Throws<LawViolationException>(() => suite.Assert()).InnerException!.Message);
        Assert.Contains("kramers-kronig", Assert.Throws<ArgumentException>(() => suite.Without("kk")).Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => Suite.Of());
        Assert.Throws<ArgumentOutOfRangeException>(() => suite.Verify(cases: 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => suite.WithTolerance(double.PositiveInfinity));
        Assert.Contains(
            "Beta must",
            Assert.Throws<ArgumentException>(() => Cases.PoleSums(new() { Beta = (0, 1) })).Message,
            StringComparison.Ordinal
        );
    }

    private static T[] Drawn<T>(Arbitrary<T> cases, int count) => cases.Generator.Sample(count, new Rnd((ulong)Seed.OfRun), 50);

    /// <summary>The cases met on random walks down the shrinks, each of which must end.</summary>
    private static List<T> Walked<T>(Arbitrary<T> cases)
    {
        var random = new System.Random(Seed.OfRun);
        List<T> met = [];
        foreach (T start in Drawn(cases, 12))
        {
            int limit = met.Count + 400;
            for (T[] next = [start]; next.Length > 0; next = [.. cases.Shrinker(met[^1])])
            {
                met.Add(next[random.Next(next.Length)]);
                Assert.True(met.Count < limit, $"Shrinking goes in a circle at {met[^1]}.");
            }
        }
        return met;
    }
}
