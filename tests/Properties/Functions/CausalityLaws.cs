namespace Gf.Typed.Tests.Functions;

public sealed class CausalityLaws
{
    [Law]
    public void FermionsAreCausalOnEveryAxisAndStaySoUnderDyson(PoleSum poles)
    {
        var g = poles.OnFrequencies<Fermion>(600);
        var retarded = new RealFrequency(-6, 6, 101).Sample(poles.At, eta: 0.1);
        var dressed = g.Dressed(SelfEnergy.Of(0.3, g.Transpose()));
        Assert.All(
            [
                g.CheckCausality(),
                dressed.CheckCausality(),
                dressed.ToImaginaryTime().CheckCausality(),
                retarded.CheckCausality(),
                retarded.ToSpectrum().CheckCausality(),
            ],
            check => Assert.True(check.Passed, check.ToString())
        );
        Assert.All(
            [g.Adjoint().CheckCausality(), (-g.ToImaginaryTime()).CheckCausality(), retarded.Adjoint().CheckCausality()],
            check => Assert.False(check.Passed, check.ToString())
        );
    }

    [Law]
    public void BosonsAreCausalWhenTheirWeightHasTheSignOfItsEnergy(PoleSum poles)
    {
        PoleSum physical = poles with { Poles = [.. poles.Poles.Select(pole => (pole.Energy, Math.Sign(pole.Energy) * pole.Residue))] };
        Assert.True(physical.OnFrequencies<Boson>(200).CheckCausality().Passed);
        Assert.True(physical.OnTimes<Boson>(2001).CheckCausality().Passed);

        PoleSum mixed = new(poles.Beta, [(poles.Poles[0].Energy, Matrix.Diagonal(1, -1))]);
        Assert.False(mixed.OnFrequencies<Boson>(200).CheckCausality().Passed);
        Assert.False(mixed.OnTimes<Boson>(2001).CheckCausality().Passed);
    }

    [Fact]
    public void NegativeWeightIsFoundEvenWhereEverySignIsRight()
    {
        PoleSum poles = PoleSum.Scalar(10, (-1, 0.6), (1, 0.6), (2.5, -0.1), (-2.5, -0.1));
        var g = poles.OnFrequencies<Fermion>(200, positiveOnly: true);
        Assert.All(g.Values.ToArray(), value => Assert.True(value.Imaginary < 0));
        Assert.False(g.CheckCausality().Passed);
        Assert.False(poles.OnTimes<Fermion>(401).CheckCausality().Passed);
    }

    [Law]
    public void NoiseAloneFailsNoCheck(PoleSum poles, Seed seed)
    {
        var g = poles.OnFrequencies<Fermion>(64 + (int)(10 * poles.Beta)).WithNoise(1e-5, seed.Value);
        var gTau = poles.OnTimes<Fermion>(4001).WithNoise(1e-3, seed.Value);
        Assert.All(
            [
                g.CheckCausality(),
                g.CheckSumRule(),
                g.CheckHermiticity(),
                gTau.CheckCausality(),
                gTau.CheckSumRule(),
                gTau.CheckHermiticity(),
            ],
            check => Assert.True(check.Passed, check.ToString())
        );
    }

    /// <summary>The semicircle has G = 2 (z - sqrt(z^2 - 1)) everywhere, also on the axis.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void KramersKronigGivesTheBetheFunctionFromAnUnevenMesh(double eta)
    {
        var mesh = RealFrequency.Of(Enumerable.Range(-2000, 4001).Select(i => Math.Sin(i * Math.PI / 4000)));
        var spectrum = new Spectrum(mesh.Sample(w => 2 / Math.PI * Math.Sqrt(1 - w.Real * w.Real)));
        static Complex Bethe(Complex z) => 2 / (z + Complex.Sqrt(z - 1) * Complex.Sqrt(z + 1));
        var output = new RealFrequency(-0.9, 3, 40);
        Near.Equal(output.Sample(Bethe, eta), spectrum.ToGreen(output, eta), eta == 0 ? 2e-3 : 2e-6);
        Near.Equal(1, 1e9 * spectrum.Green(1e9).Scalar, 1e-6);
        Near.Equal(new Matsubara<Fermion>(10, 30).Sample(Bethe), spectrum.ToGreen(new Matsubara<Fermion>(10, 30)), 2e-6);
    }

    [Law(15)]
    public void ChemicalPotentialGivesTheRequestedNumber(PoleSum poles, Seed seed)
    {
        double beta = Math.Max(1, poles.Beta),
            mu = poles.Poles[0].Energy + seed.Random().NextDouble() / beta;
        PoleSum Shifted(double by) => new(beta, [.. poles.Poles.Select(pole => (pole.Energy - by, pole.Residue))]);
        double number = 2 * Shifted(mu).Density<Fermion>().Trace().Real;
        var found = ChemicalPotential
            .Find(m => Blocks.Of(("up", m), ("down", m)).Map(x => Shifted(x).OnFrequencies<Fermion>(64 + (int)(10 * beta))), number)
            .ThrowIfFail();
        Near.Zero(2 * Shifted(found.Mu).Density<Fermion>().Trace().Real - number, 1e-8);
    }

    [Fact]
    public void MoreParticlesThanStatesIsAFailure() =>
        ChemicalPotential
            .Find(mu => new Matsubara<Fermion>(10, 200).Resolvent(Matrix.Diagonal(0), mu), 1.5)
            .Fails(Cause.NoSolution, "1.5 particles");
}
