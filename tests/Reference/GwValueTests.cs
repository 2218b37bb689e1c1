using System.Text.Json.Nodes;
using Gf.Typed.Gw;
using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests;

/// <summary>GW against PySCF 2.14, and against the GW100 tables.</summary>
public sealed class GwValueTests
{
    private const double Ev = MeanField.HartreeInEv;

    public static TheoryData<string> Cases => ReferenceCase.Names(MoleculeCase.File, "");

    private static Propagator Water => MoleculeCase.Named("water q=0 def2-svp hf").Field.Start();

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheReferenceQuasiparticlesAreMet(string name)
    {
        (JsonNode input, JsonNode expected, MeanField field) = MoleculeCase.Named(name);
        Propagator g0 = field.Start((string)input["basis"]!);
        IEnumerable<(JsonNode Right, Quasiparticle Ours)> Pairs(string key, GwSolution result) =>
            expected[key]
                .Each(state =>
                    (state, result.States.Single(ours => (ours.Spin, ours.Orbital) == ((int)state["spin"]!, (int)state["orbital"]!)))
                );
        foreach (
            (FrequencyTreatment frequency, string bound) in new (FrequencyTreatment, string)[]
            {
                (new ExactFrequency(), "g0w0ExactEv"),
                (new ImaginaryAxis(), "g0w0ImaginaryAxisEv"),
            }
        )
        {
            double tolerance = MoleculeCase.Tolerance(bound);
            GwSolution result = new G0W0 { Frequency = frequency }
                .Solve(g0)
                .ThrowIfFail();
            foreach ((JsonNode right, Quasiparticle ours) in Pairs("g0w0", result))
            {
                (GwSelfEnergy sigma, int p) = (result.SelfEnergies[ours.Spin], ours.Orbital);
                Near.Equal(right["meanFieldEv"].Real(), ours.MeanFieldEnergy * Ev, tolerance);
                Near.Equal(right["energyEv"].Real(), ours.Energy * Ev, tolerance);
                Near.Equal(right["weight"].Real(), ours.Weight, 1e-4);
                Near.Equal(right["exchangeEv"].Real(), sigma.Exchange[p, p] * Ev, tolerance);
                Near.Equal(right["vxcEv"].Real(), (sigma.Exchange - sigma.Static)[p, p] * Ev, tolerance);
                Near.Equal(
                    right["linearizedEv"].Real(),
                    sigma.Quasiparticles(p..(p + 1), new() { Linearised = true })[0].Energy * Ev,
                    tolerance
                );
            }
            Near.Equal(
                expected["galitskiiMigdalCorrelation"].Real(),
                result.GalitskiiMigdalEnergy() - field.HartreeFockEnergy,
                MoleculeCase.Tolerance("galitskiiMigdal")
            );

            foreach (
                (string key, GwMethod method) in new (string, GwMethod)[]
                {
                    ("evgw", new EvGw()),
                    ("evgw0", new EvGw { FixedScreening = true }),
                    ("qsgw", new QsGw()),
                }
            )
                if (expected[key] is not null)
                    foreach (
                        (JsonNode right, Quasiparticle ours) in Pairs(key, (method with { Frequency = frequency }).Solve(g0).ThrowIfFail())
                    )
                        Near.Equal(right["energyEv"].Real(), ours.Energy * Ev, MoleculeCase.Tolerance("selfConsistentEv"));
        }
    }

    /// <summary>Water in def2-SVP from HF. The last two are from a direct NumPy iteration of the formulas on PySCF's integrals.</summary>
    [Theory]
    [InlineData("exchange", -0.42570639633905816, 0.16090020686104684)]
    [InlineData("frozen", -0.450066179138036, 0.16511710289170137)]
    [InlineData("mode a", -0.45545866014435926, 0.16422127970535885)]
    [InlineData("regularised", -0.4519894305397771, 0.16397699505960336)]
    public void TheOptionsAgreeWithOtherCode(string option, double highest, double lowest)
    {
        var tight = new QsGw { Iteration = new() { Tolerance = 1e-8 } };
        GwMethod method = option switch
        {
            "mode a" => tight with
            {
                Mode = StaticMode.A,
                Equation = new() { Eta = 0.3 },
            },
            "regularised" => tight with { Mode = StaticMode.Regularised, Flow = 10 },
            _ => new G0W0(),
        };
        GwSolution result = (method with { Frequency = new ExactFrequency { Exchange = option == "exchange" } })
            .Solve(option == "frozen" ? Water with { Active = 1..^1 } : Water)
            .ThrowIfFail();
        Near.Equal(-highest, result.IonisationEnergy!.Value, 1e-6);
        Near.Equal(-lowest, result.ElectronAffinity!.Value, 1e-6);
        Near.Equal((highest + lowest) / 2, result.FermiLevel, 1e-6);
    }

    [Fact]
    public void ExcitationsRpaEnergyAndNaturalOccupationsAgreeWithPyScf()
    {
        GwSolution result = new G0W0 { Frequency = new ExactFrequency() }
            .Solve(Water)
            .ThrowIfFail();
        Near.Equal(0.6905212696862968, result.Screening.Energies[0], 1e-7);
        Near.Equal(
            0.3395506286059845,
            Water.Polarisation().Screened(new ExactFrequency { Exchange = true }).ThrowIfFail().Energies[0],
            1e-7
        );
        Near.Equal(-0.23070798093008316, result.RpaEnergy() - result.G0.Field.Energy, 2e-7);
        ImmutableArray<double> occupations = result.SelfEnergies[0].LinearDensity().Eigen().Values;
        Near.Equal(1.9737425192580413, 2 * occupations[^5], 1e-6);
        Near.Equal(0.017418742427218487, 2 * occupations[^6], 1e-6);
    }

    [Fact]
    public void TheHeavierOfTwoRootsIsChosenAndBothAreListed()
    {
        ImmutableArray<Root> roots = new QuasiparticleEquation().Solve(0, Poles.Of((1.5, 1)));
        Assert.Equal([-0.5, 0.8, 2, 0.2], roots.SelectMany(root => new[] { root.Energy, root.Weight }), (a, b) => Math.Abs(a - b) < 1e-11);
    }

    [CorpusFact]
    [Trait("Speed", "Slow")]
    public void ThePlainMoleculesOfGw100AreWithinMillivolts()
    {
        double[] errors = [.. Highest("plain").Select(one => Math.Abs(one.State.Energy * Ev - one.Table))];
        Assert.Equal(20, errors.Length);
        Near.Zero(errors.Average(), 0.002);
        Near.Zero(errors.Max(), 0.006);
    }

    [CorpusFact]
    public void WhereGw100HasSeveralRootsItsValueIsOneOfOursAndTheChoiceIsCalledClose()
    {
        (Quasiparticle State, double Table)[] all = Highest("several-roots");
        Assert.Equal(5, all.Length);
        foreach ((Quasiparticle state, double table) in all)
        {
            Assert.True(state.IsAmbiguous);
            Near.Zero(
                state.OtherRoots.Select(root => root.Energy).Append(state.Energy).Min(energy => Math.Abs(energy * Ev - table)),
                0.007
            );
        }
    }

    private static (Quasiparticle State, double Table)[] Highest(string group) =>
        [
            .. from entry in JsonNode.Parse(File.ReadAllText(Places.Corpus("gw100/homo.json")))!["molecules"]!.AsObject()
            where (string)entry.Value!["group"]! == @group
            let field = XyzFile.Read(Places.Corpus($"gw100/{entry.Key}.xyz")).ThrowIfFail().Field(Functional.Pbe, "def2-tzvp")
            select (
                new G0W0().Solve(field.Start("def2-tzvp")).ThrowIfFail().States.Last(state => state.Occupied),
                entry.Value!["g0w0-pbe-def2-tzvp"].Real()
            ),
        ];
}
