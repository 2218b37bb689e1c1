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

    private static readonly G0W0 AllPoles = new()
    {
        Frequency = new ExactFrequency(),
        Orbitals = ..,
        Equation = new() { Linearised = true },
    };

    /// <summary>Anthracene has eleven times the integrals of benzene.</summary>
    public static JsonObject OneShot(int scale) =>
        scale == 1
            ? Best("def2-tzvp", Functional.Pbe, new(), -232.01893510735596, -8.809196197273225)
            : Once(Acene(3), "def2-tzvp", Functional.Pbe, new());

    /// <summary>The matrix of the transitions of naphthalene is 6.5 times that of benzene.</summary>
    public static JsonObject Exact(int scale) =>
        scale == 1
            ? Best("def2-svp", Functional.HartreeFock, AllPoles, -230.5338564506166, -9.222100141169035)
            : Once(Acene(2), "def2-svp", Functional.HartreeFock, AllPoles);

    /// <summary>As <see cref="OneShot"/>, to be compared with it.</summary>
    public static JsonObject TwoThreads() => Threads.AtMost(2, () => OneShot(1));

    /// <summary>qsGW on 2 x 2 x 2 k-points, with the reading of the archive.</summary>
    public static JsonObject Diamond(int scale)
    {
        if (scale > 1)
            return LargerDiamond();
        (double seconds, CrystalGwSolution result) = Measurement.Best(() => SolvedDiamond());
        JsonObject report = Measurement.Report(
            seconds,
            ("valenceTopErrorEv", Math.Abs(result.States[3].Energy * MeanField.HartreeInEv - 18.590141), 2e-3)
        );
        report["gwSeconds"] = seconds;
        return report;
    }

    public static CrystalGwSolution SolvedDiamond(string? file = null) =>
        CrystalFile
            .Read(file ?? Path.Combine(AppContext.BaseDirectory, "diamond-222.h5"))
            .Bind(field => new QsGw().Solve(new CrystalPropagator(field) { FiniteSize = FiniteSize.None }))
            .ThrowIfFail();

    /// <summary>3 x 3 x 3 k-points have eleven times the integrals. The peer exports them; the top of the valence band must stay threefold.</summary>
    private static JsonObject LargerDiamond()
    {
        if (Environment.GetEnvironmentVariable("GFT_LARGE_CRYSTAL") is not { } file)
            return new() { ["skipped"] = "GFT_LARGE_CRYSTAL names no archive" };
        var clock = Stopwatch.StartNew();
        ImmutableArray<Quasiparticle> states = SolvedDiamond(file).States;
        return Measurement.Report(
            clock.Elapsed.TotalSeconds,
            ("splittingEv", (states[3].Energy - states[1].Energy) * MeanField.HartreeInEv, 2e-3)
        );
    }

    /// <summary>Regular hexagons in a row, with the bonds of <see cref="Benzene"/>.</summary>
    private static Molecule Acene(int rings)
    {
        double width = 1.399 * Math.Sqrt(3);
        Atom At(string symbol, double radius, int ring, int k) =>
            Atom.InAngstrom(symbol, ring * width + radius * Math.Sin(k * Math.PI / 3), radius * Math.Cos(k * Math.PI / 3), 0);
        return new(
            from ring in Enumerable.Range(0, rings)
            from k in Enumerable.Range(0, ring == 0 ? 6 : 4)
            let shared = k is 1 or 2 && ring < rings - 1
            from atom in new[] { At("C", 1.399, ring, k), At("H", 2.5, ring, k) }.Take(shared ? 1 : 2)
            select atom
        );
    }

    /// <summary>One run of a molecule that the peer has no value for. It has a centre of inversion, and so no dipole.</summary>
    private static JsonObject Once(Molecule molecule, string basis, Functional start, G0W0 method)
    {
        (double field, double gw, GwSolution result) = Run(molecule, basis, start, method);
        JsonObject report = Measurement.Report(field + gw, ("dipole", result.G0.Field.DipoleMoment.Max(Math.Abs), 1e-4));
        (report["meanFieldSeconds"], report["gwSeconds"], report["ionisationEv"]) = (
            field,
            gw,
            result.IonisationEnergy * MeanField.HartreeInEv
        );
        return report;
    }

    private static (double Field, double Gw, GwSolution Result) Run(Molecule molecule, string basis, Functional start, G0W0 method)
    {
        var clock = Stopwatch.StartNew();
        MeanField field = molecule.Fitted(basis).Bind(new SelfConsistentField { Functional = start }.Solve).ThrowIfFail();
        double between = clock.Elapsed.TotalSeconds;
        GwSolution result = molecule
            .Fitted(basis, $"{basis}-ri")
            .Bind(interaction => method.Solve(new Propagator(field, interaction)))
            .ThrowIfFail();
        return (between, clock.Elapsed.TotalSeconds - between, result);
    }

    /// <summary>The best of three runs for each part; the first also compiles.</summary>
    private static JsonObject Best(string basis, Functional start, G0W0 method, double energy, double highestEv)
    {
        (double Field, double Gw, double Energy, double Ionisation)[] runs =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ => Run(Benzene, basis, start, method))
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
