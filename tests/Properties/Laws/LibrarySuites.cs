using Gf.Typed.Continuation;
using Gf.Typed.Lattices;

namespace Gf.Typed.Tests.Laws;

/// <summary>The library's own methods, through the suites and laws that it offers to others.</summary>
public sealed class LibrarySuites
{
    /// <summary>A fit takes a tenth of a second, and a suite makes many.</summary>
    private static readonly Limits ForFits = new() { Orbitals = 2, Beta = (0.01, 50) };

    private static readonly Limits Precise = new()
    {
        Orbitals = 1,
        Beta = (5, 100),
        Noise = (1e-8, 1e-6),
    };

    [Fact]
    [Trait("Speed", "Slow")]
    public void FourierFromFrequencies() =>
        Suite.Transform((Gf<Matsubara<Fermion>> g) => g.ToImaginaryTime(), g => g.ToMatsubara()).Assert(20, Seed.OfRun);

    [Fact]
    public void FourierFromTimes() =>
        Suite.Transform((Gf<ImaginaryTime<Boson>> g) => g.ToMatsubara(), g => g.ToImaginaryTime()).Assert(20, Seed.OfRun);

    [Fact]
    public void Ir() =>
        Suite.Transform((Gf<Matsubara<Boson>> g) => g.ToIr().ThrowIfFail(), g => g.ToMatsubara(100), ForFits).Assert(6, Seed.OfRun);

    [Fact]
    public void Dlr() =>
        Suite
            .Transform((Gf<ImaginaryTime<Fermion>> g) => g.ToDlr().ThrowIfFail(), g => g.ToImaginaryTime(100), ForFits)
            .Assert(6, Seed.OfRun);

    [Fact]
    public void Legendre() =>
        Suite.Transform((Gf<Matsubara<Fermion>> g) => g.ToLegendre(), g => g.ToMatsubara(100), ForFits).Assert(6, Seed.OfRun);

    [Fact]
    [Trait("Speed", "Slow")]
    public void MaxEnt() => Continuation(new MaxEnt()).Assert(10, Seed.OfRun);

    [Fact]
    [Trait("Speed", "Slow")]
    public void Auto() => Continuation(new Auto()).Assert(6, Seed.OfRun);

    /// <summary>It claims about seven digits of the data, and warns of more.</summary>
    [Fact]
    public void Som() =>
        Continuation(new Som { Search = new() { Solutions = 16 } }, Precise with { Beta = (1, 200), Noise = (1e-6, 1e-3) })
            .Assert(3, Seed.OfRun);

    [Theory]
    [InlineData("MaxEnt")]
    [InlineData("Caratheodory")]
    [Trait("Speed", "Slow")]
    public void WholeMatrices(string name) =>
        Continuation(Methods.Named(name), Precise with { Orbitals = 2, Beta = (5, 30) })
            .Without(name == "MaxEnt" ? [] : ["fits-the-data"])
            .Assert(3, Seed.OfRun);

    [Fact]
    public void Pes() => Continuation(new Pes(), Precise).Assert(6, Seed.OfRun);

    /// <summary>It passes through noisy points, so it does not average their noise.</summary>
    [Fact]
    public void Nevanlinna() => Continuation(new Nevanlinna(), Precise).Without("fits-the-data").Assert(6, Seed.OfRun);

    /// <summary>These do not claim to be causal, nor to fit within the noise; their evidence says whether they do.</summary>
    [Theory]
    [InlineData("Pade")]
    [InlineData("PolePade")]
    [InlineData("Aaa")]
    [InlineData("MinimalPole")]
    [Trait("Speed", "Slow")]
    public void RationalFunctions(string name) =>
        Continuation(Methods.Named(name), Precise).Without("causality", "kramers-kronig", "fits-the-data").Assert(4, Seed.OfRun);

    [Fact]
    public void TheKSum() =>
        Suite
            .LatticeSum(
                (h, z) =>
                {
                    // z as a real frequency, with a self-energy for its imaginary part.
                    var mesh = new RealFrequency(z.Real, z.Real + Math.Abs(z.Real) + 1, 2);
                    return h.LocalGreen(SelfEnergy.Of(0, mesh.Tabulate(_ => new Complex(0, -z.Imaginary) * Matrix.Identity(h.Rows))))[0];
                }
            )
            .With(Law.ShiftCovariance(Cases.Models(), (c, mu) => c.Hamiltonian.LocalGreen(new Matsubara<Fermion>(c.Beta, 5), mu)))
            .With(
                Law.Exact(
                    Cases.Models(),
                    c =>
                        new TightBinding(new LatticeFunction(c.Zone.Lattice, c.Hoppings))
                            .On(c.Zone)
                            .LocalGreen(new Matsubara<Fermion>(c.Beta, 5)),
                    c => c.Local
                )
            )
            .Assert(20, Seed.OfRun);

    [Fact]
    public void Dyson()
    {
        var cases = Cases.SelfEnergies(new() { Beta = (0.01, 100) });
        static Gf<Matsubara<Fermion>> Dressed(DressedLevels c) => c.Mesh.Resolvent(c.Levels).Dressed(c.Sigma);
        Suite
            .Of(
                Law.Dyson(cases, c => (c.Free.On(c.Mesh), c.Sigma, Dressed(c))),
                Law.Exact(cases, Dressed, c => c.Green),
                Law.Causality(cases, Dressed),
                Law.Moments(cases, Dressed, (c, k) => c.Green.Moment(k), highest: 3),
                Law.OrbitalCovariance(cases, c =>
                    c.Free.OnFrequencies<Fermion>(9).Dressed(SelfEnergy.Of(c.Static, c.Dynamic.OnFrequencies<Fermion>(9)))
                )
            )
            .Assert(20, Seed.OfRun);
    }

    [Fact]
    public void TheHilbertTransform()
    {
        var cases = Cases.Spectra(new() { Orbitals = 2 });
        static Func<Complex, Matrix> Transform(ContinuousSpectrum c) =>
            new Spectrum(new RealFrequency(-c.Reach, c.Reach, 1001).Sample(w => c.Spectrum(w.Real).HermitianPart())).Green;
        Suite
            .Of(
                Law.Causality(cases, Transform),
                Law.KramersKronig(cases, Transform),
                Law.HermitianSymmetry(cases, Transform),
                Law.ScaleCovariance(cases, Transform)
            )
            .With(Law.Exact(cases, Transform, c => c.At, lowest: 0.1) with { Tolerance = 1e-2 })
            .Assert(10, Seed.OfRun);
    }

    [Fact]
    public void TimesRepeat() =>
        Suite
            .Of(
                Law.Periodicity(Cases.PoleSums(ForFits), c => c.OnTimes<Fermion>().At, c => c.Beta, Statistic.Fermion),
                Law.Periodicity(
                    Cases.PoleSums<Boson>(ForFits),
                    c => new Dlr<Boson>(c.Beta, 4).Frequencies.Sample(c.At).AtTime,
                    c => c.Beta,
                    Statistic.Boson
                )
            )
            .Assert(20, Seed.OfRun);

    [Fact]
    public void ProductsInTimeGiveTheSecondOrder()
    {
        static SelfEnergy<Matsubara<Fermion>> SecondOrder(Gf<Matsubara<Fermion>> g, double u)
        {
            Gf<ImaginaryTime<Fermion>> t = g.ToImaginaryTime();
            return SelfEnergy.Of(u * t.Density().HermitianPart(), (-u * u * (t * t.Reversed()) * t).ToMatsubara());
        }
        var limits = new Limits { Orbitals = 1, Beta = (0.01, 100) };
        Suite
            .SelfEnergy(SecondOrder, limits)
            .With(
                Law.Of("second-order", Cases.Interactions(limits), c =>
                    Deviation.Between(
                        SecondOrder(c.Input, c.U).Total() + c.U,
                        c.SecondOrder.On(c.Input.Mesh) + c.Hartree + c.U,
                        "Sigma + U"
                    )
                )
            )
            .Assert(20, Seed.OfRun);
    }

    private static Suite Continuation(ContinuationMethod method, Limits? limits = null) =>
        Suite.Continuation((g, sigma) => g.Continue(method, sigma).ThrowIfFail().At, limits);
}
