using System.Diagnostics;
using System.Text.Json.Nodes;
using Gf.Typed.Continuation;
using Gf.Typed.Embedding;
using Gf.Typed.Gw;
using Gf.Typed.Impurity;
using Gf.Typed.IO;
using Gf.Typed.Lattices;
using Gf.Typed.Molecules;

namespace Gf.Typed.Benchmarks;

/// <summary>
/// Under a launcher, in turns: a workload on each rank while the others wait, and shared among all. Cores may differ in speed, so there is a
/// ratio for each rank. All must give the same bits.
/// </summary>
internal static class RankWorkloads
{
    private const int Turns = 4;

    /// <summary>Each prepares its input, and gives the calculation.</summary>
    public static Dictionary<string, Func<Func<double>>> All { get; } =
        new()
        {
            ["cthyb-one-band"] = () => Sampled(ImpurityWorkloads.OneBandProblem(), 48_000),
            ["cthyb-kanamori"] = () => Sampled(ImpurityWorkloads.KanamoriProblem(), 8000),
            ["som"] = Som,
            ["continue-each"] = ContinueEach,
            ["qsgw-diamond"] = () => () => GwWorkloads.SolvedDiamond().States.Sum(state => state.Energy),
            ["pbe-benzene"] = () => () => Benzene().Energy,
            ["g0w0-benzene"] = OneShot,
            ["dyson-k"] = DysonK,
            ["transport"] = Transport,
        };

    public static JsonObject Compare(Func<Func<double>> workload)
    {
        Func<double> calculation = workload();
        (double Seconds, double Value) Timed()
        {
            // All start together.
            Ranks.Once(() => { });
            long start = Stopwatch.GetTimestamp();
            double value = calculation();
            return (Stopwatch.GetElapsedTime(start).TotalSeconds, value);
        }

        int[] ranks = [.. Enumerable.Range(0, Ranks.Count)];
        (double Seconds, double Value)[] Turn() =>
            [.. ranks.Select(one => Ranks.Map(ranks, rank => rank == one ? Timed() : default)[one]), Timed()];

        // A rank that is bound to one core compiles on that core, and late. So turns count once that has been negligible for some seconds.
        TimeSpan Compiling() => Ranks.Map(ranks, _ => System.Runtime.JitInfo.GetCompilationTime()).Max();
        var clock = Stopwatch.StartNew();
        while (Ranks.Once(() => clock.Elapsed.TotalSeconds < 3))
        {
            (TimeSpan before, double seconds) = (Compiling(), Turn()[0].Seconds);
            if ((Compiling() - before).TotalSeconds > 0.05 * seconds)
                clock.Restart();
        }
        List<(double Seconds, double Value)[]> turns = [];
        for (clock.Restart(); Ranks.Once(() => turns.Count < Turns || clock.Elapsed.TotalSeconds < 10);)
            turns.Add(Turn());

        double shared = turns.Min(turn => turn[^1].Seconds);
        JsonObject report = Measurement.Report(
            shared,
            ("differenceFromOneRank", turns.Max(turn => turn.Max(run => Math.Abs(run.Value - turn[^1].Value))), 0)
        );
        report["timesAsFast"] = new JsonArray([.. ranks.Select(rank => (JsonNode)(turns.Min(turn => turn[rank].Seconds) / shared))]);
        return report;
    }

    private static Func<double> Sampled(ImpurityProblem problem, int cycles) =>
        () =>
            new CtHyb { Cycles = cycles }
                .Solve(problem)
                .ThrowIfFail()
                .Green.Value.Values[0]
                .AtIndex(0)
                .Scalar.Imaginary;

    private static Gf<Matsubara<Fermion>> Noisy(int seed)
    {
        var random = new Random(seed);
        return new Matsubara<Fermion>(40, 256, positiveOnly: true).Sample(z =>
            ModelLattice.Bethe(1).Green(z - 1 / (z - 0.01 * seed))
            + 1e-4 * new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)
        );
    }

    private static Func<double> Som()
    {
        Gf<Matsubara<Fermion>> g = Noisy(0);
        return () => g.Continue(new Som()).ThrowIfFail().SpectrumOn().Weight().Scalar.Real;
    }

    private static Func<double> ContinueEach()
    {
        var g = new BrillouinZone(BravaisLattice.Chain, 16).Stack(Noisy);
        return () => Ranks.Map(g.ContinueEach().ThrowIfFail(), one => one.SpectrumOn().Weight().Scalar.Real).Sum();
    }

    private static MeanField Benzene() =>
        GwWorkloads.Benzene.Fitted("def2-svp").Bind(new SelfConsistentField { Functional = Functional.Pbe }.Solve).ThrowIfFail();

    private static Func<double> OneShot()
    {
        var g0 = new Propagator(Benzene(), GwWorkloads.Benzene.Fitted("def2-svp", "def2-svp-ri").ThrowIfFail());
        return () => new G0W0().Solve(g0).ThrowIfFail().States.Sum(state => state.Energy);
    }

    private static Func<double> DysonK()
    {
        var (h, sigma) = LatticeWorkloads.Model(32, 32, 40);
        return () => h.LocalGreen(sigma).AtIndex(0).Trace().Real;
    }

    private static Func<double> Transport()
    {
        ProjectedBands bands = DmftModel
            .Read(Path.Combine(AppContext.BaseDirectory, "srvo3.toml"), kPoints: 24)
            .ThrowIfFail()
            .Lattice.Bands!;
        CorrelatedBands<RealFrequency> lattice = bands.On(new RealFrequency(-1, 1, 501)) with { Eta = 0.05 };
        return () =>
            new Transport { Frequencies = [0, 0.2] }
                .Solve(lattice)
                .ThrowIfFail()
                .Values["xx"]
                .Sum(row => row.Sum());
    }
}
