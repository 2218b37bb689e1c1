namespace Gf.Typed.Tests.Functions;

public sealed class OccupationLaws
{
    [Law(300)]
    public void FermiAndBoseHaveTheirInversesAndDerivatives(Seed seed)
    {
        Random random = seed.Random();
        double beta = Math.Pow(10, 12 * random.NextDouble() - 6),
            x = Math.Pow(10, 12.8 * random.NextDouble() - 10),
            e = x / beta;
        Near.Equal(1, Fermi.Function(e, beta) + Fermi.Function(-e, beta), 3e-16);
        Near.Equal(x, beta * Fermi.Inverse(Fermi.Function(e, beta), beta), 1e-15 * (1 + x));
        Near.Equal(1, Bose.Inverse(Bose.Function(e, beta), beta) / e, 1e-14);
        Near.Equal(-1, Bose.Inverse(Bose.Function(-Math.Min(e, 3 / beta), beta), beta) / Math.Min(e, 3 / beta), 1e-14);
        Near.Equal(1, -4 * Math.Pow(Math.Sinh(x / 2), 2) * Bose.Derivative(-e, beta) / beta, 1e-15 * (4 + x));
        Near.Equal(1, -4 * Math.Pow(Math.Cosh(x / 2), 2) * Fermi.Derivative(-e, beta) / beta, 1e-15 * (4 + x));
        Complex z = random.Gaussian();
        Near.Equal(-1, Bose.Function(z + new Complex(0, Math.PI / 2), 2) / Fermi.Function(z, 2), 1e-12);
    }

    [Law(100)]
    public void PadeFrequenciesGiveTheFermiFunctionWithinTheirReach(Seed seed)
    {
        Random random = seed.Random();
        double beta = Math.Pow(10, 6 * random.NextDouble() - 2);
        var mesh = PadeFrequencies.Covering(beta, 3);
        Assert.All(
            [3, -3, 6 * random.NextDouble() - 3, random.NextDouble() / beta % 3],
            e => Near.Equal(Fermi.Function(e, beta), mesh.Sample(z => 1 / (z - e)).Density(Tail.Of(1)).Scalar, 5e-14)
        );
    }

    [Law]
    public void TheErrorOfASumOverPadeFrequenciesIsABound(PoleSum poles, Seed seed)
    {
        Occupation found = new PadeFrequencies(poles.Beta, seed.Random().Next(1, 12)).Sample(poles.At).Occupation(Tail.Of(poles.Moment(1)));
        Near.Equal(poles.Density<Fermion>(), found.Density, found.Error);
        Occupation fitted = PadeFrequencies.Covering(poles.Beta, 4 * poles.Reach).Sample(poles.At).Occupation();
        Near.Equal(poles.Density<Fermion>(), fitted.Density, fitted.Error);
        Assert.InRange(fitted.Error, 0, 1e-11 * poles.Moment(1).MaxNorm());
    }

    [Law]
    public void TheErrorOfAMatsubaraSumCoversAShortMesh(PoleSum poles)
    {
        Occupation found = poles.OnFrequencies<Fermion>(4 + poles.EnoughFrequencies / 6).Occupation();
        Near.Equal(poles.Density<Fermion>(), found.Density, found.Error);
        Assert.InRange(poles.OnFrequencies<Boson>().Occupation().Error, 0, 1e-6 * (1 + poles.Density<Boson>().MaxNorm()));
    }

    [Law]
    public void PolesAreFilledToAnyOccupation(PoleSum poles, Seed seed)
    {
        Poles g = RationalLaws.Of(poles);
        double occupation = (0.001 + 0.998 * seed.Random().NextDouble()) * g.Moment(1).Trace().Real;
        Near.Equal(occupation, poles.Shifted(-g.ChemicalPotential(poles.Beta, occupation).Mu).Density<Fermion>().Trace(), 1e-12);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(1e3)]
    [InlineData(1e9)]
    public void ElectronsAndHolesBalanceInAGapAtAnyTemperature(double beta) =>
        Near.Equal(1 + Math.Log(0.3 / 0.7) / (2 * beta), Poles.Of((-1, 0.1), (-1, 0.2), (3, 0.7)).ChemicalPotential(beta, 0.3).Mu, 1e-9);
}
