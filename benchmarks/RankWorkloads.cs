using System.Diagnostics;
using System.Text.Json.Nodes;
using Gf.Typed.Continuation;
using Gf.Typed.Embedding;
using Gf.Typed.Gw;
using Gf.Typed.Impurity;
using Gf.Typed.IO;
using Gf.Typed.Lattices;
using Gf.Typed.Molecules;
using MathNet.Numerics.Statistics;

namespace Gf.Typed.Benchmarks;

/// <summary>
/// Under a launcher, in turns: a workload on one rank while the others wait, shared among all, and whole on each of them at once. The last shows
/// what the machine allows, since its cores share memory and may differ in speed. All must give the same bits.
/// </summary>
internal static class RankWorkloads
{
    private const int Turns = 6;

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

        (double Seconds, double Value) Alone(Func<int, bool> works) =>
            Ranks.Map([.. Enumerable.Range(0, Ranks.Count)], rank => works(rank) ? Timed() : default).Max();
        (double One, double Shared, double Each, double Difference) Turn(int number)
        {
            int count = Ranks.Count;
            var (one, shared, each) = (Alone(rank => rank == number % count), Timed(), Alone(_ => true));
            return (one.Seconds, shared.Seconds, each.Seconds, Math.Abs(one.Value - shared.Value));
        }

        // A rank that is bound to one core compiles on that core, and late. So turns count once that has been negligible for some seconds.
        TimeSpan Compiling() => Ranks.Map([.. Enumerable.Range(0, Ranks.Count)], _ => System.Runtime.JitInfo.GetCompilationTime()).Max();
        var clock = Stopwatch.StartNew();
        for (int number = 0; Ranks.Once(() => clock.Elapsed.TotalSeconds < 3); number++)
        {
            (TimeSpan before, double seconds) = (Compiling(), Turn(number).One);
            if ((Compiling() - before).TotalSeconds > 0.05 * seconds)
                clock.Restart();
        }
        List<(double One, double Shared, double Each, double Difference)> turns = [];
        for (clock.Restart(); Ranks.Once(() => turns.Count < Turns || clock.Elapsed.TotalSeconds < 20);)
            turns.Add(Turn(turns.Count));

        JsonObject report = Measurement.Report(
            turns.Min(turn => turn.Shared),
            ("differenceFromOneRank", turns.Max(turn => turn.Difference), 0)
        );
        report["oneRankSeconds"] = turns.Min(turn => turn.One);
        report["timesAsFast"] = turns.Min(turn => turn.One) / turns.Min(turn => turn.Shared);
        report["medianTimesAsFast"] = turns.Select(turn => turn.One / turn.Shared).Median();
        report["medianOfIndependentRuns"] = turns.Select(turn => Ranks.Count * turn.One / turn.Each).Median();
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
                .Of(lattice)
                .ThrowIfFail()
                .Values["xx"]
                .Sum(row => row.Sum());
    }
}
