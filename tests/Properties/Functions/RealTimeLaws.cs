using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Functions;

public sealed class RealTimeLaws
{
    private static readonly RealFrequency Window = new(-2, 2, 41);

    [Theory]
    [InlineData(LaplaceRule.Linear, 2, 0)]
    [InlineData(LaplaceRule.Trapezoid, 2, 0)]
    [InlineData(LaplaceRule.Simpson, 4, 0)]
    [InlineData(LaplaceRule.Simpson, 4, 1)]
    public void ARuleConvergesWithItsOrder(LaplaceRule rule, int order, int extra)
    {
        Poles g = Damped(new(Seed.OfRun));
        Complex[] points = [new(0.7, 0.1), new(-1, 0.4), 0];
        double Error(int steps) =>
            new RealTime(0, 5, steps + 1 + extra)
                .Sample(g.Retarded)
                .AtFrequencies(points, rule)
                .Select(
                    (value, i) => (value - g.Sum(p => (1 - Complex.Exp(new Complex(0, 5) * (points[i] - p))) / (points[i] - p))).MaxNorm()
                )
                .Max();
        Near.Equal(order, Math.Log2(Error(200) / Error(400)), 0.1);
    }

    /// <summary>The step is so fine that what is left is the error of the trapezoid rule.</summary>
    [Law(10)]
    public void ContinuedRulesReachInfiniteTime(Seed seed)
    {
        Poles g = Damped(seed.Random());
        var signal = new RealTime(-1, 12, 131).Sample(g.Retarded);
        Assert.All(
            [LaplaceRule.Pade, LaplaceRule.HermitePade, LaplaceRule.LinearPrediction],
            rule => Near.Equal(Window.Sample(g.At, 0.01), signal.ToFrequency(Window, 0.01, rule), 0.01)
        );
        Assert.True((Window.Sample(g.At, 0.01) - signal.ToFrequency(Window, 0.01)).MaxNorm() > 0.1);
    }

    [Law(10)]
    public void BothHalvesOfTheMatsubaraAxisFollow(Seed seed)
    {
        Poles g = Poles.Resolvent(0.5 * seed.Random().Gaussian(2, 2).HermitianPart());
        var mesh = new Matsubara<Fermion>(2, 100);
        Near.Equal(mesh.Sample(g.At), new RealTime(0, 12, 2401).Sample(g.Retarded).ToFrequency(mesh), 2e-5);
    }

    [Fact]
    public void HermitePadeFollowsABandEdge()
    {
        BetheLattice bethe = ModelLattice.Bethe(1.05);
        var signal = new RealTime(0, 20, 201).Sample(bethe.Retarded);
        double Error(LaplaceRule rule) => (signal.ToFrequency(Window, 1e-3, rule) - bethe.LocalGreen(Window, eta: 1e-3)).MaxNorm();
        Assert.InRange(Error(LaplaceRule.HermitePade), 0, 3e-3);
        Assert.True(Error(LaplaceRule.Linear) > 0.05);
    }

    [Law]
    public void PredictionContinuesOscillations(Seed seed)
    {
        Poles g = Damped(seed.Random());
        Near.Equal(new RealTime(-2, 30, 65).Sample(g.Retarded), new RealTime(-2, 20, 45).Sample(g.Retarded).Predicted(20), 1e-8);
    }

    [Law]
    public void NoModeOfBurgOrOfAStableRecurrenceGrows(Seed seed)
    {
        Random random = seed.Random();
        Complex[] signal = [.. Enumerable.Range(0, 40).Select(n => Math.Pow(1.1, n) + random.Gaussian())];
        LinearPrediction growing = LinearPrediction.Covariance(signal, random.Next(1, 15));
        Assert.Contains(growing.Modes, mode => mode.Magnitude > 1);
        Assert.All(
            [.. growing.Stable().Modes, .. LinearPrediction.Burg(signal, 12).Modes],
            mode => Assert.InRange(mode.Magnitude, 0, 1 + 1e-9)
        );
    }

    [Fact]
    public void ASignalMustHoldItsStart() =>
        Assert.Contains(
            "t = 0",
            Assert.Throws<ArgumentException>(() => new RealTime(-1, 1, 10).Sample(_ => 1).ToFrequency(Window)).Message,
            StringComparison.Ordinal
        );

    private static Poles Damped(Random random) => Poles.Resolvent(0.5 * random.Gaussian(3, 3).HermitianPart() - new Complex(0, 0.1), 0, 1);
}
