using Gf.Typed.Continuation;

namespace Gf.Typed.Tests.Continuation;

public sealed class ContinuationLaws
{
    [Law(24)]
    public void MaxEntIsCausalFitsAndKeepsTheWeight(SmoothSpectrum truth, Seed seed, bool inTime, bool noiseKnown, bool bryan)
    {
        double sigma = Math.Pow(10, -3.5 - 2.5 * seed.Random().NextDouble()) / (inTime ? 1 : truth.Scale);
        var method = new MaxEnt { Rule = bryan ? AlphaRule.Bryan : AlphaRule.Chi2Kink };
        Noise noise = noiseKnown ? sigma : Noise.Estimated;
        var g = truth.Poles.OnFrequencies<Fermion>(150, positiveOnly: true).WithNoise(sigma, seed.Value);
        Continued result = (
            inTime
                ? truth.Poles.OnTimes<Fermion>(501).WithNoise(sigma, seed.Value, real: true).Continue(method, noise)
                : g.Continue(method, noise)
        ).ThrowIfFail();

        Spectrum spectrum = result.SpectrumOn();
        Assert.True(spectrum.Diagonal().Min() >= 0);
        Near.Equal(1, spectrum.Weight().Scalar, 0.01);
        Assert.InRange(result.Evidence[0].Misfit, 0.8, 1.2);
        Assert.InRange(result.Evidence[0].Noise / sigma, 0.8, 1.2);
        Assert.Empty(result.Evidence[0].Warnings);
        Near.Equal(truth.Poles.Density<Fermion>(), spectrum.Density(truth.Poles.Beta), 0.01);

        // The misfit that it reports is that of the function that it returns.
        if (!inTime && noiseKnown)
            Near.Zero(
                Math.Sqrt((g - g.Mesh.Sample(result.At)).Values.ToArray().Average(r => r.Magnitude * r.Magnitude) / 2) / sigma
                    - result.Evidence[0].Misfit,
                1e-4
            );
    }

    [Law(12)]
    public void ASelfEnergyKeepsItsConstantAndFirstMoment(SmoothSpectrum truth, Seed seed, bool exact)
    {
        double constant = 5 * truth.Scale,
            moment = 3 * truth.Scale * truth.Scale;
        var total = (moment * truth.Poles.OnFrequencies<Fermion>(300) + constant).WithNoise(exact ? 0 : 1e-5 * truth.Scale, seed.Value);
        Continued result = total.AsSelfEnergy().Continue().ThrowIfFail();
        Assert.Equal(!exact, result.Evidence[0].Method.Contains("maxent", StringComparison.Ordinal));
        Near.Equal(1, result.Constant.Scalar / constant, 1e-5);
        Near.Equal(1, result.Evidence[0].Weight / moment, 1e-3);
        Assert.True(result.SpectrumOn().CheckCausality().Passed);
        total.Continue().Fails(Cause.UnsuitableData, "self-energy");
    }

    [Law]
    public void ApproximantsInterpolateAndAverageAfterAFunction(PoleSum poles, Seed seed)
    {
        var g = poles.OnFrequencies<Fermion>(12, positiveOnly: true).Element(0, 0).WithNoise(1e-4, seed.Value);
        Complex[] points = [.. Enumerable.Range(0, 12).Select(g.Mesh.Z)];
        PadeApproximants family = PadeApproximants.Through(points, g.Values);
        Assert.Equal([6, 8, 10, 12], family.Orders.ToArray());
        Assert.All(Enumerable.Range(0, 6), n => Assert.All(family.At(points[n]), value => Near.Equal(g[n, 0, 0], value, 1e-9)));

        Complex z = new(0.3, 0.2),
            mean = family.At(z).Aggregate(Complex.Zero, (sum, value) => sum + 1 / (z - value)) / 4;
        Near.Equal(mean, family.Average([z], (at, value) => 1 / (at - value)).Mean[0], 1e-12 * mean.Magnitude);
    }

    [Fact]
    public void FiltersDropAcausalApproximantsAndOutliers()
    {
        var g = Bethe(100).WithNoise(1e-6);
        Complex[] probe = [.. new RealFrequency(-2, 2, 801).Points().Select(w => new Complex(w, 0.02))];
        PadeApproximants all = PadeApproximants.Through([.. Enumerable.Range(0, 100).Select(g.Mesh.Z)], g.Values, minOrder: 4),
            causal = all.Causal(probe),
            calm = all.LowVariance(probe, 0.5);
        int[] expected = [.. all.Orders.Where((_, k) => probe.All(z => all.At(z)[k].Imaginary <= 0))];
        Assert.InRange(expected.Length, 1, all.Orders.Length - 1);
        Assert.Equal(expected, causal.Orders.ToArray());
        Assert.Equal(25, calm.Orders.Length);
        Assert.True(calm.Average(probe).Variance.Sum(v => v.Imaginary) < 0.5 * all.Average(probe).Variance.Sum(v => v.Imaginary));
    }

    [Fact]
    public void TheTrueSpectrumAsDefaultModelIsKept()
    {
        static double Semicircle(double w) => 2 / Math.PI * Math.Sqrt(Math.Max(0, 1 - w * w));
        var window = new RealFrequency(-0.9, 0.9, 19);
        Continued result = Bethe(200)
            .WithNoise(1e-3)
            .Continue(new MaxEnt { DefaultModel = w => 7 * Semicircle(w), Support = (-1, 1) }, 1e-3)
            .ThrowIfFail();
        Near.Equal(window.Sample(w => Semicircle(w.Real)), result.SpectrumOn(window, eta: 0).Values, 0.03);
    }

    [Fact]
    public void OneWrongPointDoesNotBlowUpTheWindow()
    {
        var exact = Bethe(400).ToImaginaryTime(4001);
        var spoilt = exact.WithNoise(1e-7, real: true) + exact.Mesh.Tabulate(i => i == 0 ? new Complex(-1e-3, 0) : 0);
        Continued result = spoilt.Continue().ThrowIfFail();
        Assert.InRange(result.DefaultMesh.Max - result.DefaultMesh.Min, 2, 8);
        Near.Equal(2 / Math.PI, result.SpectrumOn().Values.At(0).Scalar, 0.02);
    }

    [Fact]
    public void NoiseThatGrowsWithFrequencyIsEstimated()
    {
        var exact = Bethe(400);
        var noisy = exact + exact.Mesh.Sample(z => 1 + z.Imaginary * z.Imaginary) * (0 * exact).WithNoise(1e-5);
        Continued result = SelfEnergy.Of(0, noisy).Continue().ThrowIfFail();
        Near.Equal(exact, exact.Mesh.Sample(result.At), 1e-4);
        Assert.InRange(result.Evidence[0].Misfit, 0.8, 1.2);
    }

    [Fact]
    public void ResultsDoNotDependOnTheNumberOfThreads()
    {
        var g = new Matsubara<Fermion>(20, 100).Resolvent(Matrix.Diagonal(-1, 0.2, 1.5)).WithNoise(1e-4).Diagonal();
        Assert.Equal(
            Threads.AtMost(1, () => g.Continue().ThrowIfFail().SpectrumOn()),
            Threads.AtMost(3, () => g.Continue().ThrowIfFail().SpectrumOn())
        );
    }

    [Fact]
    public void ErrorBarsThatAreAllZeroCountAsNone()
    {
        var acausal = PoleSum.Scalar(20, (-1, 1.5), (1, -0.5)).OnFrequencies<Fermion>(200);
        acausal.Continue(noise: Noise.ErrorBars(0 * acausal)).Fails(Cause.UnsuitableData, "no non-negative spectrum");
    }

    [Fact]
    public void UnsuitableDataFailOrWarn()
    {
        var g = Bethe(100);
        (-g).Continue().Fails(Cause.UnsuitableData, "opposite sign");
        (-g).ToImaginaryTime().Continue().Fails(Cause.UnsuitableData, "sign");
        (0 * g).Continue().Fails(Cause.UnsuitableData, "no spectrum");
        Bethe(3).Continue().Fails(Cause.UnsuitableData, "at least 4");
        g.Mesh.Sample(z => Matrix.Diagonal(2, -1) / (z - 1)).Continue().Fails(Cause.UnsuitableData, "orbital 1", "opposite sign");

        // Each statistics read as the other.
        var bosons = new Matsubara<Boson>(40, 100, positiveOnly: true);
        bosons.WithValues(g.Values).Continue().Fails(Cause.UnsuitableData, "statistics");
        g.Mesh.WithValues(bosons.Sample(z => 2 / (z * z - 1)).Values).Continue().Fails(Cause.UnsuitableData, "statistics");
        bosons.Sample(z => -2 / (z * z - 1)).Continue().Fails(Cause.UnsuitableData, "susceptibility");
        Blocks.Of(("up", g), ("down", -g)).Continue().Fails(Cause.UnsuitableData, "block down");
        Assert.Contains(
            "error bars",
            g.WithNoise(1e-3).Continue(noise: 1e-5).ThrowIfFail().Evidence[0].Warnings[0],
            StringComparison.Ordinal
        );
        Assert.Contains(
            "too narrow",
            g.WithNoise(1e-4).Continue(new MaxEnt { Support = (-0.5, 0.5) }).ThrowIfFail().Evidence[0].Warnings[0],
            StringComparison.Ordinal
        );
    }

    private static Gf<Matsubara<Fermion>> Bethe(int count) =>
        new Matsubara<Fermion>(40, count, positiveOnly: true).Sample(z => new Complex(
            0,
            -2 / (z.Imaginary + Math.Sqrt(1 + z.Imaginary * z.Imaginary))
        ));
}
