using Analytic = System.Func<System.Numerics.Complex, Gf.Typed.Matrix>;
using OnFrequencies = Gf.Typed.Gf<Gf.Typed.Matsubara<Gf.Typed.Fermion>>;

namespace Gf.Typed.Tests.Laws;

/// <summary>Every law, with a method that obeys it and a twin with one fault that it must catch.</summary>
public sealed class BrokenMethodTests
{
    private static readonly Limits Warm = new() { Beta = (0.1, 30) };
    private static readonly FsCheck.Arbitrary<PoleSum> Poles = Cases.PoleSums(Warm);

    /// <summary>The argument says whether the fault is on.</summary>
    private static readonly Dictionary<string, Func<bool, Law>> Twins = new()
    {
        ["causality: advanced for retarded"] = bad => Law.Causality(Poles, c => bad ? Free(c).Adjoint() : Free(c)),
        ["causality: the sign of G(tau)"] = bad => Law.Causality(Poles, c => (bad ? -1 : 1) * c.OnTimes<Fermion>()),
        ["causality: a boson with the weights of a fermion"] = bad =>
            Law.Causality(bad ? Cases.PoleSums(Warm with { Gap = 0.1 }) : Cases.PoleSums<Boson>(Warm), c => c.OnFrequencies<Boson>()),
        ["causality: negative broadening"] = bad =>
            Law.Causality(Poles, c => new RealFrequency(-5, 5, 11).Tabulate(i => c.At(new(i - 5, bad ? -0.1 : 0.1)))),
        ["causality of z: a faint negative pole"] = bad =>
            Law.Causality(Poles, c => (Analytic)(z => c.At(z) + (bad ? -1e-4 : 1e-4) / (z - 0.77 * c.Reach))),
        ["hermitian-symmetry: unfolding without the transpose"] = bad =>
            Law.HermitianSymmetry(Poles, c => Free(c).Mesh.Sample(z => bad && z.Imaginary < 0 ? c.At(z).Transpose() : c.At(z))),
        ["hermitian-symmetry of z: the branch of a root"] = bad =>
            Law.HermitianSymmetry(
                Cases.Bandwidths(),
                c =>
                    (Analytic)(
                        z =>
                            Matrix.Diagonal(
                                bad ? 1 / (Complex.ImaginaryOne * Complex.Sqrt(1 - z * z)) : 1 / (z * Complex.Sqrt(1 - 1 / (z * z)))
                            )
                    )
            ),
        ["sum-rule: a lost thousandth"] = bad => Law.SumRule(Poles, c => (bad ? 0.999 : 1) * Free(c)),
        ["sum-rule: a constant"] = bad => Law.SumRule(Poles, c => Free(c) + (bad ? 1e-3 : 0)),
        ["sum-rule: half bins at the ends"] = bad =>
            Law.SumRule(Poles, c => c.OnTimes<Fermion>().Mesh.Sample(tau => (bad && tau == 0 ? 0.5 : 1) * c.AtTime<Fermion>(tau))),
        ["sum-rule of z: cancellation far out"] = bad =>
            Law.SumRule(Cases.Bandwidths(), c => (Analytic)(z => Matrix.Diagonal(Bethe(z, c.HalfBandwidth, bad)))),
        ["moments: the sign of the levels"] = bad =>
            Law.Moments(Poles, c => bad ? Free(c).Mesh.Sample(z => -c.At(-z)) : Free(c), (c, k) => c.Moment(k)),
        ["moments of z: only the mean level"] = bad =>
            Law.Moments(Poles, c => (Analytic)(z => bad ? (z - c.Moment(2)).Inverse() : c.At(z)), (c, k) => c.Moment(k)),
        ["exact: bosonic frequencies for fermions"] = bad =>
            Law.Exact(Poles, c => Free(c).Mesh.Sample(z => c.At(bad ? z + new Complex(0, Math.PI / c.Beta / 2) : z)), c => c),
        ["exact of z: the transpose"] = bad => Law.Exact(Poles, c => (Analytic)(z => bad ? c.At(z).Transpose() : c.At(z)), c => c.At),
        ["antiperiodicity: no sign"] = bad =>
            Law.Periodicity(
                Poles,
                c => tau => (bad ? 1 : Math.Pow(-1, Math.Floor(tau / c.Beta))) * c.AtTime<Fermion>(tau - c.Beta * Math.Floor(tau / c.Beta)),
                c => c.Beta,
                Statistic.Fermion
            ),
        ["periodicity: mirrored negative times"] = bad =>
            Law.Periodicity(
                Cases.PoleSums<Boson>(Warm),
                c => tau => c.AtTime<Boson>(bad ? Math.Abs(tau) % c.Beta : tau - c.Beta * Math.Floor(tau / c.Beta)),
                c => c.Beta,
                Statistic.Boson
            ),
        ["round-trip: a wrong tail"] = bad =>
            Law.RoundTrip(Poles, Free, g => g.ToImaginaryTime(known: bad ? Tail.Of(0 * g[0]) : null), g => g.ToMatsubara()),
        ["round-trip: another mesh"] = bad => Law.RoundTrip(Poles, Free, g => g.ToImaginaryTime(), g => g.ToMatsubara(bad ? 10 : null)),
        ["round-trip: too few polynomials"] = bad =>
            Law.RoundTrip(
                Cases.PoleSums(Warm with { Orbitals = 1 }),
                Free,
                g => g.ToLegendre(bad ? 6 : 70),
                g => g.ToMatsubara(10),
                c => c
            ),
        ["kramers-kronig: no real part"] = bad =>
            Law.KramersKronig(Poles, c => (Analytic)(z => bad ? Complex.ImaginaryOne * c.At(z).ImaginaryPart() : c.At(z) + 3)),
        ["dyson: factors in the wrong order"] = bad =>
            Law.Dyson(Cases.SelfEnergies(Warm), c => (c.Free.On(c.Mesh), c.Sigma, Dressed(c.Free.On(c.Mesh), c.Sigma.Total(), bad))),
        ["orbital-covariance: element by element"] = bad => Law.OrbitalCovariance(Poles, c => bad ? Free(c).Diagonal() : Free(c)),
        ["orbital-covariance: a forgotten conjugate"] = bad =>
            Law.OrbitalCovariance(Poles, c => bad ? Free(c).Transpose() : Free(c).Diagonal(), OrbitalChange.OrderAndPhases),
        ["orbital-covariance of z: the first orbital is special"] = bad =>
            Law.OrbitalCovariance(Poles, c => (Analytic)(z => c.At(z) + (bad ? c.At(z)[0, 0] : c.At(z).Trace()))),
        ["shift-covariance: the sign of mu"] = bad =>
            Law.ShiftCovariance(Poles, (c, mu) => new Matsubara<Fermion>(c.Beta, 5).Sample(z => c.At(bad ? z - mu : z + mu))),
        ["shift-covariance of z: assumed particle-hole symmetry"] = bad =>
            Law.ShiftCovariance(Poles, c => (Analytic)(z => bad ? (c.At(z) - c.At(-z)) / 2 : c.At(z))),
        ["scale-covariance: a forgotten 1 / beta"] = bad => Law.ScaleCovariance(Poles, c => (bad ? c.Beta : 1) * c.OnTimes<Fermion>()),
        ["scale-covariance of z: a fixed broadening"] = bad =>
            Law.ScaleCovariance(Poles, c => (Analytic)(z => c.At(z + new Complex(0, bad ? 1e-9 : 1e-9 * c.Reach)))),
    };

    public static TheoryData<string> Faults => [.. Twins.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void TheLawCatchesTheFaultAndPassesItsTwin(string fault)
    {
        Twins[fault](false).Assert(15, Seed.OfRun);
        Verdict verdict = Twins[fault](true).Verify(seed: Seed.OfRun);
        Assert.StartsWith(verdict.Law, fault, StringComparison.Ordinal);
        Assert.Null(Assert.IsType<Counterexample>(verdict.Counterexample).Thrown);
    }

    [Fact]
    public void EveryKindOfLawHasAFault() =>
        Assert.Equal(
            typeof(Law).GetMethods().Where(m => m is { IsStatic: true, Name: not nameof(Law.Of) } && m.ReturnType == typeof(Law)).Count(),
            Twins.Keys.Select(fault => fault.Split(':')[0].Replace("anti", "", StringComparison.Ordinal)).Distinct().Count()
        );

    [Fact]
    public void TheSuitesCatchWhatOnlyTheyAskFor()
    {
        static string[] Broken(Suite suite) => [.. suite.Verify(8).Broken.Select(verdict => verdict.Law)];
        static SelfEnergy<Matsubara<Fermion>> Atom(OnFrequencies g, double u, double level = 0, double leak = 0) =>
            SelfEnergy.Of(level, u * u / 4 * g + leak * u);
        Assert.Empty(Broken(Suite.SelfEnergy((g, u) => Atom(g, u))));
        Assert.Equal(["dyson"], Broken(Suite.SelfEnergy((g, u) => Atom(g, u, leak: 0.5))));
        Assert.Contains("free-limit", Broken(Suite.SelfEnergy((g, u) => Atom(g, u, level: 1 / g.Mesh.Beta))));

        // One pole at the first moment is causal and normalised, but not the data.
        Assert.Equal(
            ["fits-the-data"],
            Broken(Suite.Continuation((g, _) => z => Matrix.Diagonal(1 / z)).Without("exact", "shift-covariance"))
        );
        Assert.Contains("exact", Broken(Suite.Transform((OnFrequencies g) => -g.ToImaginaryTime().Reversed(), limits: Warm)));
        Assert.Equal(["sum-rule"], Broken(Suite.LatticeFunction((z, d) => Bethe(z, d, cancelling: true))));
        Assert.Contains("orbital-covariance", Broken(Suite.LatticeSum((h, z) => (z - h.Transpose()).Inverse().Local())));
    }

    private static OnFrequencies Free(PoleSum poles) => poles.OnFrequencies<Fermion>();

    private static Complex Bethe(Complex z, double d, bool cancelling) =>
        z * Complex.Sqrt(1 - d * d / (z * z)) is var root && cancelling ? 2 / (d * d) * (z - root) : 2 / (z + root);

    private static OnFrequencies Dressed(OnFrequencies free, OnFrequencies sigma, bool swapped) =>
        (1 - (swapped ? sigma * free : free * sigma)).Inverse() * free;
}
