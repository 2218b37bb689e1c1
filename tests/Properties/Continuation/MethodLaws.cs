using System.Numerics;
using Gf.Typed.Continuation;
using Gf.Typed.Lattices;
using Gf.Typed.Numerics;

namespace Gf.Typed.Tests.Continuation;

/// <summary>What is particular to one method, or to one of its options.</summary>
public sealed class MethodLaws
{
    private static readonly Matsubara<Fermion> Mesh = new(20, 150, positiveOnly: true);
    private static readonly RealFrequency Window = new(-2, 2, 81);

    /// <summary>The scalar recursion of Schur in fixed point with 600 bits gives the same parameters, down to the last that the data fix.</summary>
    [Law(5)]
    public void TwiceThePrecisionOfTheDataIsEnoughForSchur(SmoothSpectrum truth)
    {
        const int Bits = 600;
        static BigInteger Fixed(double x) => new BigInteger(Math.ScaleB(x, 200)) << (Bits - 200);
        static (BigInteger Re, BigInteger Im) Over((BigInteger Re, BigInteger Im) a, (BigInteger Re, BigInteger Im) b) =>
            (
                ((a.Re * b.Re + a.Im * b.Im) << Bits) / (b.Re * b.Re + b.Im * b.Im),
                ((a.Im * b.Re - a.Re * b.Im) << Bits) / (b.Re * b.Re + b.Im * b.Im)
            );

        Gf<Matsubara<Fermion>> g = (truth with { Scale = 1 }).Poles.OnFrequencies<Fermion>(100, positiveOnly: true);
        Complex[] z = [.. Enumerable.Range(0, 100).Select(g.Mesh.Z)];
        List<SchurStep> steps =
        [
            .. new SchurSteps(new(z, new Dense<Complex>(g.Values.ToArray(), 100, 1), [.. z.Select(_ => 1e-16)], false), 1, 100).Steps,
        ];
        Assert.InRange(steps.Count, 7, 40);

        BigInteger one = Fixed(1);
        int[] nodes = [.. steps.Select(step => Array.IndexOf(z, step.Node!.Value))];
        (BigInteger Re, BigInteger Im)[] s =
        [
            .. nodes
                .Select(i => g[i, 0, 0])
                .Select(x => Over((Fixed(x.Real), Fixed(x.Imaginary) + one), (Fixed(x.Real), Fixed(x.Imaginary) - one))),
        ];
        for (int k = 0; k < steps.Count - 2; k++)
        {
            (BigInteger re, BigInteger im) = s[k];
            double pivot = Math.ScaleB((double)(((one * one) - (re * re) - (im * im)) >> (2 * Bits - 200)), -200);
            Near.Equal(1, steps[k].Stretch * Math.Sqrt(pivot) / (1 + Math.Sqrt(1 - pivot)), 1e-13);
            for (int j = k + 1; j < steps.Count; j++)
            {
                (BigInteger y, BigInteger node) = (Fixed(z[nodes[j]].Imaginary), Fixed(z[nodes[k]].Imaginary));
                (BigInteger a, BigInteger b) = Over(
                    (s[j].Re - re, s[j].Im - im),
                    (one - ((re * s[j].Re + im * s[j].Im) >> Bits), (im * s[j].Re - re * s[j].Im) >> Bits)
                );
                s[j] = (a * (y + node) / (y - node), b * (y + node) / (y - node));
            }
        }
    }

    [Fact]
    public void HardyFunctionsSmoothTheSpectrumAndKeepThePoints()
    {
        var truth = new SmoothSpectrum(20, 1, [(-1, 0.5, 1), (1, 0.6, 1)]);
        Gf<Matsubara<Fermion>> g = truth.Poles.On(Mesh);
        double Error(int terms)
        {
            Continued result = g.Continue(new Nevanlinna { HardyTerms = terms }).ThrowIfFail();
            Near.Equal(g, Mesh.Sample(result.At), 1e-10);
            Assert.True(result.CheckCausality(new RealFrequency(-30, 30, 3001), eta: 0).Passed);
            return (result.On(Window, 0.05) - Window.Sample(truth.Poles.At, 0.05)).MaxNorm();
        }
        Assert.InRange(Error(25), 0, Math.Min(0.01, Error(0) / 10));
        Assert.Equal(3, g.Continue(new Nevanlinna { Points = 3 }).ThrowIfFail().Evidence[0].Order);
    }

    [Law]
    public void RationalFitsDecayAsAsked(Seed seed)
    {
        Random random = seed.Random();
        int degree = -random.Next(4);
        var f = new Rational(
            Enumerable.Range(0, 3 + degree).Select(_ => random.Gaussian()),
            Enumerable.Range(-1, 3).Select(p => new Complex(p, -random.NextDouble())),
            2
        );
        Complex[] z = [.. Enumerable.Range(0, 60).Select(Mesh.Z)],
            values = [.. z.Select(point => f.At(point) + 1e-10 * random.Gaussian())];
        double[] errors = [.. z.Select(_ => 1e-10)];
        foreach (
            Poles fit in new[]
            {
                RationalFit.LeastSquares(z, values, errors, degree),
                RationalFit.Aaa(z, values, errors, degree, ceiling: 0.01),
            }
        )
        {
            Assert.All(Enumerable.Range(0, -degree), k => Near.Equal(0, fit.Moment(k).Scalar, 1e-11));
            Near.Equal(f.At(new(0.5, 0.5)), fit.At(new(0.5, 0.5)).Scalar, 1e-6);
        }
        Assert.Equal(3, RationalFit.LeastSquares(z, values, errors, degree).Positions.Length);
    }

    [Law]
    public void ARationalFitOfExactDataHasNoPoleForTheirRounding(Seed seed)
    {
        Random random = seed.Random();
        int degree = -random.Next(3),
            count = 2 + random.Next(3);
        var f = new Rational(
            Enumerable.Range(0, count + degree).Select(_ => new Complex(random.NextDouble(), 1)),
            Enumerable.Range(0, count).Select(p => new Complex(1.7 * p - 3 + random.NextDouble(), 0)),
            1
        );
        Complex[] z = [.. Enumerable.Range(0, 30 + random.Next(100)).Select(Mesh.Z)];
        Assert.Equal(count, RationalFit.LeastSquares(z, [.. z.Select(point => f.At(point))], degree: degree).Positions.Length);
    }

    [Fact]
    public void APoleAboveTheAxisIsSeenThoughTheSpectrumIsPositive()
    {
        Problem problem = Problem.Of(Measurement.Source(Mesh, Noise.Estimated, false)(Bethe(), Noise.Estimated)).ThrowIfFail();
        bool Holds(double height) => CausalityProbe.Holds(Poles.Of((new(0, -1), 1), (new(0.3, height), 1e-5)).Table, problem, 0.01);
        Assert.Equal((true, false), (Holds(-0.2), Holds(0.2)));
    }

    [Fact]
    public void ACovarianceUndoesCorrelatedNoise()
    {
        // Nearly all the noise is one smooth shape, which error bars alone would take for signal.
        var random = new Random(5);
        Gf<ImaginaryTime<Fermion>> exact = Bethe().ToImaginaryTime(81);
        Complex Shape(int i) => 3e-3 * Math.Cos(Math.PI * i / 30);
        var g = exact + exact.Mesh.Tabulate(i => Shape(i) + 1e-5 * random.Gaussian().Real);
        Matrix covariance = Matrix.Create(81, 81, (i, j) => Shape(i) * Shape(j) + (i == j ? 1e-10 : 0));
        Continued result = g.Continue(new MaxEnt(), Noise.Covariance(covariance)).ThrowIfFail();
        double Error(Continued found) => (ModelLattice.Bethe(1).LocalGreen(Window, eta: 0.3) - found.On(Window, 0.3)).MaxNorm();
        Assert.InRange(Error(result), 0, Error(g.Continue(new MaxEnt(), 2e-3).ThrowIfFail()) / 3);
        Assert.InRange(result.Evidence[0].Misfit, 0.7, 1.3);
        Assert.Throws<ArgumentException>(() => g.Continue(noise: Noise.Covariance(-covariance)));
    }

    [Fact]
    public void SymmetryIsImposedOrFound()
    {
        var g = Bethe().WithNoise(1e-5);
        var chi = new Matsubara<Boson>(20, 150, true)
            .Sample(z => z * ModelLattice.Bethe(1).Green(z + new Complex(0, 1e-30)) - 1)
            .WithNoise(1e-5);
        foreach (
            (IGf<IThermalMesh> data, ContinuationMethod method, int sign) in new (IGf<IThermalMesh>, ContinuationMethod, int)[]
            {
                (g, new MaxEnt { Symmetric = true }, 1),
                (g, new Auto(), 1),
                (chi, new MaxEnt { Symmetric = true }, -1),
            }
        )
        {
            ImmutableArray<double> a = data.Continue(method).ThrowIfFail().On(Window, 0).ToSpectrum().Diagonal();
            Assert.All(a.Index(), value => Near.Equal(sign * a[^(value.Index + 1)], value.Item, 1e-9));
            Near.Equal((sign > 0 ? 1 : 0.5) * ModelLattice.Bethe(1).DensityOfStates(0.5), a[50], 0.04);
        }
        Assert.DoesNotContain(
            Mesh.Sample(z => ModelLattice.Bethe(1).Green(z - 0.01)).WithNoise(1e-4).Continue().ThrowIfFail().Evidence[0].Reasons,
            reason => reason.Contains("symmetric", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void PreblurSetsTheNarrowestPeak()
    {
        Continued result = Mesh.Sample(z => 1 / (z - 0.2))
            .WithNoise(1e-3)
            .Continue(new MaxEnt { Preblur = 0.1, Support = (-1, 1) }, 1e-3)
            .ThrowIfFail();
        Near.Equal(
            1 / (0.1 * Math.Sqrt(2 * Math.PI)),
            result.On(Window, 0).ToSpectrum().Diagonal().Max() / result.Evidence[0].Weight,
            0.05
        );
    }

    [Fact]
    public void AutoSaysWhatItChoseAndOnlyItsBandDependsOnTheSeed()
    {
        Gf<Matsubara<Fermion>> levels = Mesh.Sample(Poles.Of((-1, 0.3), (0.2, 0.3), (1.5, 0.4)).At);
        string Said(Gf<Matsubara<Fermion>> g) => string.Join(' ', g.Continue().ThrowIfFail().Evidence[0].Reasons);
        Assert.Contains("fit all digits, so the spectrum is discrete", Said(levels), StringComparison.Ordinal);
        Assert.Contains("the spectrum is discrete", Said(levels.WithNoise(1e-5)), StringComparison.Ordinal);
        Assert.Contains("the spectrum is continuous", Said(Bethe().WithNoise(1e-5)), StringComparison.Ordinal);
        Gf<Matsubara<Fermion>> bandAndLevel = 0.1 * Bethe() + Mesh.Sample(z => 0.9 / (z - 1.5));
        for (int seed = 1; seed <= 6; seed++)
            Assert.Contains("the spectrum is continuous", Said(bandAndLevel.WithNoise(1e-6, seed)), StringComparison.Ordinal);
        Assert.Contains("pade is causal", Said(Bethe()), StringComparison.Ordinal);

        Spectrum With(int seed) => Bethe().WithNoise(1e-4).Continue(new Auto { Seed = seed }).ThrowIfFail().SpectrumOn(Window, 0.05);
        Assert.Equal(With(1).Values, With(2).Values);
        Assert.NotEqual(With(1).Errors, With(2).Errors);
    }

    private static Gf<Matsubara<Fermion>> Bethe() => ModelLattice.Bethe(1).LocalGreen(Mesh);
}
