using System.Diagnostics;
using System.Text.Json.Nodes;
using Gf.Typed.Gw;
using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Benchmarks;

/// <summary>Benzene from its geometry to quasiparticles, and diamond. The values that are expected are PySCF's, for benzene on a grid of 120 x 974.</summary>
internal static class GwWorkloads
{
    public static readonly Molecule Benzene = new(
        from ring in new[] { ("C", 1.399), ("H", 2.5) }
        from k in Enumerable.Range(0, 6)
        select Atom.InAngstrom(ring.Item1, ring.Item2 * Math.Sin(k * Math.PI / 3), ring.Item2 * Math.Cos(k * Math.PI / 3), 0)
    );

    public static JsonObject OneShot() => Best("def2-tzvp", Functional.Pbe, new(), -232.01893510735596, -8.809196197273225);

    public static JsonObject Exact() =>
        Best(
            "def2-svp",
            Functional.HartreeFock,
            new()
            {
                Frequency = new ExactFrequency(),
                Orbitals = ..,
                Equation = new() { Linearised = true },
            },
            -230.5338564506166,
            -9.222100141169035
        );

    /// <summary>As <see cref="OneShot"/>, to be compared with it.</summary>
    public static JsonObject TwoThreads() => Threads.AtMost(2, OneShot);

    /// <summary>qsGW on 2 x 2 x 2 k-points, with the reading of the archive.</summary>
    public static JsonObject Diamond()
    {
        (double seconds, CrystalGwSolution result) = Measurement.Best(SolvedDiamond);
        JsonObject report = Measurement.Report(
            seconds,
            ("valenceTopErrorEv", Math.Abs(result.States[3].Energy * MeanField.HartreeInEv - 18.590141), 2e-3)
        );
        report["gwSeconds"] = seconds;
        return report;
    }

    public static CrystalGwSolution SolvedDiamond() =>
        CrystalFile
            .Read(Path.Combine(AppContext.BaseDirectory, "diamond-222.h5"))
            .Bind(field => new QsGw().Solve(new CrystalPropagator(field) { FiniteSize = FiniteSize.None }))
            .ThrowIfFail();

    /// <summary>The best of three runs for each part; the first also compiles.</summary>
    private static JsonObject Best(string basis, Functional start, G0W0 method, double energy, double highestEv)
    {
        (double Field, double Gw, GwSolution Result) Run()
        {
            var clock = Stopwatch.StartNew();
            MeanField field = Benzene.Fitted(basis).Bind(new SelfConsistentField { Functional = start }.Solve).ThrowIfFail();
            double between = clock.Elapsed.TotalSeconds;
            GwSolution result = Benzene
                .Fitted(basis, $"{basis}-ri")
                .Bind(interaction => method.Solve(new Propagator(field, interaction)))
                .ThrowIfFail();
            return (between, clock.Elapsed.TotalSeconds - between, result);
        }
        (double Field, double Gw, double Energy, double Ionisation)[] runs =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ => Run())
                .Select(run => (run.Field, run.Gw, run.Result.G0.Field.Energy, run.Result.IonisationEnergy!.Value)),
        ];
        JsonObject report = Measurement.Report(
            runs.Min(run => run.Field + run.Gw),
            ("energyError", Math.Abs(runs[0].Energy - energy), 2e-6),
            ("homoErrorEv", Math.Abs(runs[0].Ionisation * MeanField.HartreeInEv + highestEv), 1e-3)
        );
        (report["meanFieldSeconds"], report["gwSeconds"]) = (runs.Min(run => run.Field), runs.Min(run => run.Gw));
        return report;
    }
}
