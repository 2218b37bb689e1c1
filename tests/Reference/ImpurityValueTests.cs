using System.Text.Json.Nodes;
using Gf.Typed.Impurity;
using Gf.Typed.IO;
using Gf.Typed.Lattices;
using static Gf.Typed.Impurity.FermionOperator;
using static Gf.Typed.Tests.Impurities;

namespace Gf.Typed.Tests;

public class ImpurityValueTests
{
    private const string Values = "impurity.json";

    public static TheoryData<string> Models => ReferenceCase.Names(Values, "");

    [Theory]
    [MemberData(nameof(Models))]
    public void ExactDiagonalisationMeetsEveryValue(string name) =>
        Meets(name, new ExactDiagonalisation(), (expected, found, _, _) =>
            Near.Zero(expected.Select((z, i) => (z - found[i]).Magnitude).Max(), 1e-10)
        );

    [Theory]
    [MemberData(nameof(Models))]
    [Trait("Speed", "Slow")]
    public void MonteCarloMeetsEveryValueWithinItsErrors(string name) =>
        Meets(name, new CtHyb { Cycles = 40_000 }, (expected, found, errors, largest) => Within(expected, found, errors, largest));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheTwoParticleFunctionMeetsEveryValue(bool byFft)
    {
        JsonNode test = ReferenceCase.Named(Values, "one-orbital-field");
        var options = new TwoParticleOptions(TwoParticleForms.ParticleHole | TwoParticleForms.ParticleParticle)
        {
            Bosonic = 3,
            Fermionic = 2,
            NonUniformFft = byFft,
        };
        TwoParticleResults g2 = new CtHyb { Cycles = byFft ? 10_000 : 40_000, TwoParticle = options }
            .Solve(Problem(test))
            .ThrowIfFail()
            .TwoParticle!;
        foreach ((string key, var channel) in new[] { ("g2_ph", g2.ParticleHole!), ("g2_pp", g2.ParticleParticle!) })
            foreach (JsonNode point in test["expected"]![key].Each(one => one))
            {
                (string first, string second) = ((string)point["spins"]![0]!, (string)point["spins"]![1]!);
                int at = (((int)point["m"]! + 2) * 4 + (int)point["n"]! + 2) * 4 + (int)point["n_prime"]! + 2;
                Within(
                    [point["value"].Pair()],
                    [channel.Value[first][second][at, 0, 0, 0, 0]],
                    [channel.Error[first][second][at, 0, 0, 0, 0]],
                    byFft ? 3 : 1.5
                );
            }
    }

    [Theory]
    [InlineData("one-orbital-field")]
    [InlineData("two-orbital-kanamori")]
    [InlineData("two-orbital-complex")]
    [Trait("Speed", "Slow")]
    public void OverManySeedsTheScatterMatchesTheErrors(string name)
    {
        ImpurityProblem problem = Problem(ReferenceCase.Named(Values, name));
        Complex[][] Parts(ImpuritySolution one, bool errors) =>
            [
                [.. (errors ? one.Green.Error : one.Green.Value)["up"].Values],
                [.. (errors ? one.GreenInLegendre.Error : one.GreenInLegendre.Value)["up"].Values],
                [.. (errors ? one.SelfEnergy.Error["up"].Dynamic : one.SelfEnergy.Value["up"].Total()).Values],
                [.. (errors ? one.GreenInTime.Error : one.GreenInTime.Value)["up"].Values],
                [.. (errors ? one.Density.Error : one.Density.Value).Values.SelectMany(n => n.Elements.ToArray())],
            ];
        Complex[][] exact = Parts(
            new ExactDiagonalisation { Times = 101 }
                .Solve(problem)
                .ThrowIfFail(),
            false
        );
        (Complex[][] Values, Complex[][] Errors)[] runs =
        [
            .. from seed in Enumerable.Range(1, 40)
            let one = new CtHyb
            {
                Cycles = 2500,
                Seed = seed,
                Times = 101,
                Chains = 2,
            }
                .Solve(problem)
                .ThrowIfFail()
            select (Parts(one, false), Parts(one, true)),
        ];
        foreach ((int part, Complex[] expected) in exact.Index())
            Assert.InRange(
                Math.Sqrt(runs.SelectMany(run => Scores(expected, run.Values[part], run.Errors[part])).Average(score => score * score)),
                0.75,
                1.3
            );
    }

    [CorpusFact]
    public void TheBenchmarkOfTriqsIsReproduced()
    {
        Blocks<Gf<Matsubara<Fermion>>> stored = GfFile
            .ReadBlocks<Matsubara<Fermion>>(Places.Corpus("benchmarks/siam_ed.h5"), "/G")
            .ThrowIfFail();
        var bath = Blocks.Of(("up", new AndersonModel(-2.2, (0, 2), (4, 5))), ("dn", new AndersonModel(-1.8, (0, 2), (4, 5))));
        ImpurityProblem problem = ImpurityProblem.FromBath(5, bath, 5 * N("up") * N("dn"), 50).ThrowIfFail();
        Assert.All((stored - new ExactDiagonalisation().Solve(problem).ThrowIfFail().Green.Value).Values, off =>
            Near.Zero(off.MaxNorm(), 1e-9)
        );
        Within(
            stored,
            new CtHyb { Cycles = 20_000 }
                .Solve(problem)
                .ThrowIfFail()
                .Green,
            3e-4
        );
    }

    /// <summary>
    /// The stored run is short and has no error bars; another convention would be off by the size of the function. Its G2_iwll_pp is left out: at
    /// W = 0 and l = l' = 1 it is zero, where the transform that TRIQS documents gives 0.02.
    /// </summary>
    [CorpusFact]
    public void TheTwoParticleFormsHaveTheConventionsOfTriqs()
    {
        var options = new TwoParticleOptions((TwoParticleForms)63)
        {
            Bosonic = 5,
            Fermionic = 3,
            LegendreCount = 3,
            Times = 3,
            First = ["up"],
            Second = ["down"],
        };
        TwoParticleResults g2 = new CtHyb { Cycles = 1000, TwoParticle = options }
            .Solve(Kanamori(2, 0, 0, new(-2, (0, 2), (4, 5))))
            .ThrowIfFail()
            .TwoParticle!;
        void Agrees<TMesh>(string path, Estimate<Blocks<Blocks<TwoParticle<TMesh>>>>? ours)
            where TMesh : IMesh
        {
            Gf<TMesh> theirs = GfFile.ReadTwoParticle<TMesh>(Places.Corpus("cthyb/g2_product_meshes.h5"), path).ThrowIfFail().Pairs;
            Near.Equal(theirs, ours!.Value["up"]["down"].Pairs, 0.3 * theirs.MaxNorm());
        }
        Agrees("/G2_iw", g2.InFrequencies);
        Agrees("/G2_iw_ph", g2.ParticleHole);
        Agrees("/G2_iw_pp", g2.ParticleParticle);
        Agrees("/G2_tau", g2.InTime);
    }

    /// <summary>From atom_diag of TRIQS 3.2.1 with its cubic harmonics.</summary>
    [Theory]
    [InlineData(3, 3, 0.5, 44, 3, 3.4068707330584242)]
    [InlineData(5, 4, 0.7, 132, 28, 4.724185765010511)]
    public void SlaterShellsHaveTheSectorsAndLevelsOfTriqs(int orbitals, double u, double j, int sectors, int largest, double logZ)
    {
        ManyBodySpectrum atom = ManyBodySpectrum.Of(SpinOrbitals.BySpin(orbitals).Slater(u, j)).ThrowIfFail();
        Assert.Equal((sectors, largest), (atom.Sectors.Length, atom.Sectors.Max(sector => sector.Size)));
        Near.Zero(-0.1 * atom.FreeEnergy(0.1) - logZ, 1e-12);
    }

    /// <summary>From U_matrix_slater of TRIQS 3.2.1.</summary>
    [Fact]
    public void SlaterIntegralsAreThoseOfTriqs()
    {
        double[] Some(Func<int, int, int, int, Complex> u) =>
            [u(0, 0, 0, 0).Real, u(0, 1, 0, 1).Real, u(0, 1, 1, 0).Real, u(0, 2, 0, 2).Real, u(1, 2, 2, 1).Real];
        Assert.Equal(
            [4.8, 3.7202453987730046, 0.5398773006134968, 3.560736196319018, 0.38036809815950906],
            Some(SlaterTensor.Of(SlaterTensor.Integrals(2, 4, 0.7), SlaterTensor.RealHarmonics(2))),
            (a, b) => Math.Abs(a - b) < 1e-12
        );
        Assert.Equal(
            [7.112811060750889, 5.873297141053843, 1.2395139196970457, 5.391446486802926, 0.89015810873234],
            Some(SlaterTensor.Of(SlaterTensor.Integrals(3, 6, 0.8), Matrix.Identity(7))),
            (a, b) => Math.Abs(a - b) < 1e-12
        );
    }

    private static ImpurityProblem Problem(JsonNode test)
    {
        JsonNode input = test["input"]!;
        AndersonModel Of(string spin) =>
            Sites(
                input["h"]![spin].Rows() - input["mu"].Real(),
                input["bath_energies"].Each(e => e.Real()),
                input["bath_couplings"]![spin].Rows()
            );
        return Kanamori(input["beta"].Real(), input["U"].Real(), input["J"].Real(), Of("up"), Of("down"), frequencies: 10);
    }

    private static void Meets(string name, ImpuritySolver solver, Action<Complex[], Complex[], Complex[], double> compare)
    {
        JsonNode test = ReferenceCase.Named(Values, name),
            expected = test["expected"]!;
        var orbitals = SpinOrbitals.BySpin(expected["double_occupancy"]!.AsArray().Count);
        ImpuritySolution found = (
            solver with
            {
                Times = 201,
                LegendreCount = 12,
                Correlations = [(orbitals.Sz, orbitals.Sz)],
                CorrelationTimes = 9,
            }
        )
            .Solve(Problem(test))
            .ThrowIfFail();
        Assert.All(found.Checks, check => Assert.True(check.Passed, $"{check}"));
        void Compare<T>(JsonNode? list, bool complex, T value, T error, Func<T, IEnumerable<Complex>> numbers, double largest) =>
            compare(complex ? [.. list.AllPairs()] : list.Each(x => x.Number()), [.. numbers(value)], [.. numbers(error)], largest);
        IEnumerable<Complex> At<TMesh>(Gf<TMesh> g, int first, int count, int step = 1)
            where TMesh : IMesh => Enumerable.Range(0, count).SelectMany(i => g[first + step * i].Elements.ToArray());

        foreach (string spin in found.Problem.Levels.Names)
        {
            Compare(expected["g_iw"]![spin], true, found.Green.Value, found.Green.Error, g => At(g[spin], 10, 10), 0.03);
            Compare(expected["g_tau"]![spin], true, found.GreenInTime.Value, found.GreenInTime.Error, g => At(g[spin], 0, 11, 20), 0.08);
            Compare(expected["g_l"]![spin], true, found.GreenInLegendre.Value, found.GreenInLegendre.Error, g => At(g[spin], 0, 12), 0.04);
            Compare(
                expected["occupations"]![spin],
                false,
                found.Density.Value,
                found.Density.Error,
                n => Enumerable.Range(0, orbitals.Count).Select(a => n[spin][a, a]),
                0.005
            );
        }
        Estimate<Complex>[] both = [.. orbitals.Up.Select((up, a) => found.Average(N(up) * N(orbitals.Down[a])))];
        Compare(expected["double_occupancy"], false, both.Select(one => one.Value), both.Select(one => one.Error), all => all, 0.003);
        Compare(expected["szsz"], false, found.Correlations[0].Value, found.Correlations[0].Error, chi => At(chi, 0, 5), 0.01);
    }
}
