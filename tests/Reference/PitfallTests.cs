using System.Globalization;
using Gf.Typed.Continuation;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>Faults that users met in other libraries, each as a small input with its right answer.</summary>
public sealed class PitfallTests
{
    private static readonly Complex I = Complex.ImaginaryOne;
    private static readonly Matrix PauliY = Matrix.Of([0, -I], [I, 0]);

    [Fact]
    public void RoundTripsDoNotDrift()
    {
        var exact = new Matsubara<Fermion>(200, 1000).Sample(z => 1 / (z + 2));
        var g = exact;
        for (int trip = 0; trip < 200; trip++)
        {
            var gTau = g.ToImaginaryTime();
            Near.Equal(-1, gTau.At(200).Scalar, 1e-10);
            Near.Equal(0, gTau.At(0).Scalar, 1e-10);
            g = gTau.ToMatsubara();
            Near.Equal(exact, g, 1e-12);
        }
        Near.Zero(g.CheckHermiticity().Deviation, 1e-12);
    }

    [Fact]
    public void AConstantIsKeptApartOrRefused()
    {
        var total = new Matsubara<Fermion>(10, 200).Sample(z => 1 + 1 / z);
        Assert.Contains(
            "constant [[1]]",
            Assert.Throws<ArgumentException>(() => total.ToImaginaryTime()).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>(() => (total - 0.9999).ToImaginaryTime(known: Tail.Of(1)));

        var sigma = total.AsSelfEnergy().MapDynamic(dynamic => dynamic.ToImaginaryTime());
        Near.Equal(1, sigma.Static.Scalar, 1e-13);
        Near.Zero((sigma.Dynamic + 0.5).MaxNorm(), 1e-11);
    }

    [Fact]
    public void TheTailFollowsTheAlgebra()
    {
        var g = new Matsubara<Fermion>(10, 200).Sample(z => 1 / (z - 3));
        foreach ((Tail tail, double[] moments) in new[] { (g.FitTail(), new double[] { 1, 3, 9 }), (g.Conjugate().FitTail(), [-1, 3, -9]) })
            Assert.All([1, 2, 3], k => Near.Equal(moments[k - 1], tail.Moment(k).Scalar, 1e-8));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void NoiseAmplifiedByDysonLeavesTheTailAlone(int seed)
    {
        var g = PoleSum
            .Scalar(10, (-1, 0.5), (1, 0.5))
            .OnTimes<Fermion>(10_001)
            .WithNoise(1e-4, seed, real: true)
            .ToMatsubara(1025, Tail.Of(1));
        var sigma = g.SelfEnergyFrom(g.Mesh.Resolvent(Matrix.Diagonal(0), mu: 1));
        Near.Equal(1, sigma.Static.Scalar, 2e-3);
        Near.Equal(1, sigma.Dynamic.FitTail().Moment(1).Scalar, 1e-2);
        Near.Equal(g.Mesh.Sample(z => 1 / z), sigma.Dynamic.WithTailAbove(5), 2e-3);
    }

    [Fact]
    public void LevelsAndHybridisationComeOutOfAWeissField()
    {
        Matrix h = new[,]
        {
            { 0, 0.3 },
            { 0.3, 1 },
        };
        var mesh = new Matsubara<Fermion>(10, 1025);
        var g0 = mesh.Sample(z => (z - h - 1 / z).Inverse());
        var parts = g0.SelfEnergyFrom(mesh.Resolvent(0 * h));
        Near.Equal(h, parts.Static, 1e-11);
        Near.Zero((parts.Dynamic.ToImaginaryTime() + 0.5).MaxNorm(), 1e-9);
    }

    [Fact]
    public void ComplexDensitiesHaveTheRightIndexOrder()
    {
        var g = new Matsubara<Fermion>(2, 100, positiveOnly: true).Resolvent(PauliY);
        Assert.All([g.Density(), g.ToImaginaryTime().Density()], n => Near.Equal(-I / 2 * Math.Tanh(1), n[1, 0], 1e-12));
    }

    [Fact]
    public void TheInverseIsThatOfAMatrix()
    {
        Complex diagonal = new(-0.629680, -0.214432),
            off = new(-0.170184, 1.293397);
        Near.Equal(Matrix.Of([diagonal, off], [-off, diagonal]), new RealFrequency(0.5, 1, 2).Resolvent(PauliY, mu: 0, eta: 0.1)[0], 1e-6);
    }

    [Fact]
    public void AnImaginarySpectrumSurvivesKramersKronig()
    {
        Spectrum spectrum = new RealFrequency(-10, 10, 2000).Resolvent(PauliY, mu: 0, eta: 0.1).ToSpectrum();
        var off = spectrum.Values.Element(0, 1);
        Near.Zero((off + off.Conjugate()).MaxNorm(), 1e-14);
        var output = new RealFrequency(-3, 3, 100);

        // Linear interpolation on a step h misses a Lorentzian of height 1 / (2 eta) by up to h^2 / (8 eta^3).
        Near.Equal(output.Resolvent(PauliY, mu: 0, eta: 0.1), spectrum.ToGreen(output), Math.Pow(20.0 / 1999, 2) / (8 * Math.Pow(0.1, 3)));
    }

    [Fact]
    public void AMatrixSelfEnergyStaysCausal()
    {
        Matrix projector = (1 + PauliY) / 2;
        var sigma = SelfEnergy.Of(0, new Matsubara<Fermion>(20, 200, positiveOnly: true).Sample(z => projector / (z - 1)).WithNoise(1e-5));
        foreach (ContinuationMethod method in new ContinuationMethod[] { new Auto(), new MaxEnt(), new Pes(), new Caratheodory() })
        {
            Continued result = sigma.Continue(method).ThrowIfFail();
            Spectrum spectrum = result.SpectrumOn(new RealFrequency(-4, 6, 10001));
            Assert.True(spectrum.CheckCausality().Passed);
            Near.Equal(projector, spectrum.Weight(), 2e-3);
        }
    }

    [Fact]
    public void EveryBinaryOperationComparesTheMeshes()
    {
        Gf<Matsubara<Fermion>> a = new Matsubara<Fermion>(10, 50).Sample(z => 1 / z),
            b = new Matsubara<Fermion>(20, 50).Sample(z => 1 / z);
        var bosonic = b.ToImaginaryTime() * b.ToImaginaryTime();
        Func<object>[] operations =
        [
            () => a + b,
            () => a - b,
            () => a * b,
            () => a.On(b.Mesh),
            () => a.Dressed(SelfEnergy.Of(0, b)),
            () => a.Undressed(SelfEnergy.Of(0, b)),
            () => b.SelfEnergyFrom(a),
            () => SelfEnergy.Of(0, a) + SelfEnergy.Of(0, b),
            () => a.ToImaginaryTime() * b.ToImaginaryTime(),
            () => a.ToImaginaryTime() * bosonic,
            () => Blocks.Of(("up", a)) + Blocks.Of(("up", b)),
            () => a.Continue(noise: Noise.ErrorBars(b.Mesh.Sample(_ => 1e-3))),
        ];
        Assert.All(operations, operation => Assert.Matches("beta 10.*beta 20", Assert.Throws<ArgumentException>(operation).Message));
    }

    [Fact]
    public void APointOfAnotherMeshIsEvaluatedNotIndexed() =>
        Near.Equal(
            new Complex(-0.716957, -0.450477),
            new Matsubara<Fermion>(10, 100).Sample(z => 1 / (z - 1)).At(Math.PI / 5).Scalar,
            1e-6
        );

    [Fact]
    public void BlocksPairByName()
    {
        static Blocks<Gf<RealTime>> Constants(params (string, double)[] values) =>
            Blocks.Of(values).Map(value => new RealTime(0, 1, 2).Sample(_ => value));
        Assert.Equal(
            Constants(("a", 21), ("b", 12)).ToArray(),
            (Constants(("a", 1), ("b", 2)) + Constants(("b", 10), ("a", 20))).ToArray()
        );
        Assert.Throws<ArgumentException>(() => Constants(("a", 1), ("b", 2)) + Constants(("a", 1), ("c", 2)));
    }

    [Fact]
    public void ABosonComesBackFromTimeAtZeroFrequency() =>
        Near.Equal(-1, PoleSum.Scalar(20, (1, 1)).OnTimes<Boson>(1001).ToMatsubara().AtIndex(0).Scalar, 1e-12);

    [Fact]
    public void InputAndOutputCannotAlias()
    {
        var a = new RealTime(0, 1, 2).Sample(_ => Matrix.Of([0, 1], [0, 0]));
        a = (a + a.Adjoint()) / 2;
        Assert.Equal(Matrix.Of([0, 0.5], [0.5, 0]), a[1]);
    }

    [Fact]
    public void BosonsGetTheBoseFunction() =>
        Near.Equal(1 / (Math.E - 1), new Matsubara<Boson>(1, 100).Sample(z => 1 / (z - 1)).Density().Scalar, 1e-12);

    [Fact]
    public void FermionsPairNWithMinusNMinusOne() =>
        Near.Equal(I / Math.PI, new ImaginaryTime<Fermion>(1, 61).Sample(_ => -0.5).ToMatsubara().AtIndex(-1).Scalar, 1e-14);

    [Theory]
    [InlineData(0.5)]
    [InlineData(10)]
    [InlineData(2000)]
    [Trait("Speed", "Slow")]
    public void NoMethodGivesNaNOnAnyAxis(double beta)
    {
        PoleSum poles = PoleSum.Scalar(beta, (0, 0.4), (-1, 0.3), (2, 0.3));
        foreach (ContinuationMethod method in Methods.All)
        {
            Continued[] results =
            [
                poles.OnFrequencies<Fermion>(100 + (int)beta).Continue(method).ThrowIfFail(),
                poles.OnTimes<Fermion>(601 + 6 * (int)beta).Continue(method).ThrowIfFail(),
            ];
            Assert.All(results, result => Near.Equal(1, result.On().ToSpectrum().Weight().Scalar, 0.05));
        }
    }

    [Fact]
    public void TheBosonicKernelIsFiniteAtZeroEnergy()
    {
        var mesh = new ImaginaryTime<Boson>(10, 5);
        Assert.All(Kernel.Of(mesh, cold: false).Poles([0, 1, 2, 3, 4], [0, 1e-300, -1e-17]).Data, value =>
            Near.Equal(-0.2, 2 * value, 1e-15)
        );
    }

    [Fact]
    public void ResidualsAreWeightedByTheStandardDeviation()
    {
        var g = new Matsubara<Fermion>(10, 50, positiveOnly: true).Sample(z => 1 / (z - 1));
        Noise covariance = Noise.Covariance(1e-4 * Matrix.Identity(50));
        Assert.All([1e-2, covariance], (Noise noise) =>
            Near.Equal(4, noise.ChiSquared(g.Mesh.Tabulate(n => n == 3 ? new Complex(0, 0.02) : 0)), 1e-12)
        );
        Near.Equal(g.Continue(new MaxEnt(), 1e-2).ThrowIfFail().On(), g.Continue(new MaxEnt(), covariance).ThrowIfFail().On(), 1e-6);
        Assert.Equal(
            g.Continue(noise: 1e-2).ThrowIfFail().SpectrumOn(),
            g.Continue(noise: Noise.ErrorBars(g.Mesh.Sample(_ => 1e-2))).ThrowIfFail().SpectrumOn()
        );
    }

    [Theory]
    [InlineData(-5)]
    [InlineData(0)]
    [InlineData(2.9)]
    [InlineData(7)]
    [Trait("Speed", "Slow")]
    public void TheChemicalPotentialSitsMidGapFromAnyStart(double start) =>
        Near.Equal(
            1,
            ChemicalPotential
                .Find(mu => new Matsubara<Fermion>(1000, 8192).Resolvent(Matrix.Diagonal(-1, 3), mu), 1, start)
                .ThrowIfFail()
                .Mu,
            1e-5
        );

    [Theory]
    [InlineData("a.h5")]
    [InlineData("a.dat")]
    [InlineData("a.csv")]
    public void FilesKeepTheMeshUnderADecimalComma(string name)
    {
        using var folder = new TemporaryFolder();
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = culture;

        var boson = new Matsubara<Boson>(1, 2, positiveOnly: true).WithValues([1, 0.5]);
        GfFile.Write(folder[name], boson).ThrowIfFail();
        Assert.Equal(boson, GfFile.Read<Matsubara<Boson>>(folder[name]).ThrowIfFail());

        var fermion = new Matsubara<Fermion>(Math.PI, 3, positiveOnly: true).Sample(z => 1 / (z - 0.1));
        GfFile.Write(folder[name], fermion).ThrowIfFail();
        Assert.Equal(fermion, GfFile.Read<Matsubara<Fermion>>(folder[name]).ThrowIfFail());
        Assert.Equal([1.0, 3, 5], fermion.Mesh.Points().ToArray());
    }

    [H5pyFact]
    public void H5pyCanAppendToAnExport()
    {
        using var folder = new TemporaryFolder();
        var g = new Matsubara<Fermion>(2, 10).Resolvent(PauliY);
        GfFile.Write(folder["a.h5"], Blocks.Of(("up", g))).ThrowIfFail();
        H5pyFactAttribute.Run(
            $$"""
            with h5py.File(r'{{folder["a.h5"]}}', 'a') as f:
                assert f['G/up/data'].shape == (20, 2, 2, 2) and f['G/up/mesh/domain/beta'][()] == 2 and f['G'].attrs['Format'] == 'BlockGf'
                f.copy('G/up', 'added/copy')
                f['added/numbers'] = [1, 2, 3]
            """
        );
        Assert.All(["G", "added/copy"], path => Assert.Equal(g, GfFile.Read<Matsubara<Fermion>>(folder["a.h5"], path).ThrowIfFail()));
    }
}
