using System.Diagnostics;
using Gf.Typed.Gw;
using Gf.Typed.Molecules;
using LanguageExt.Common;

namespace Gf.Typed.Cli;

internal sealed class GwCommand : ResultCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A geometry in angstrom (.xyz), or a checkpoint of PySCF." };
    private readonly MoleculeFlags molecule = new();
    private readonly GwFlags gw = new();
    private readonly Option<long?> memory = Flags.Bytes("--memory", "Stay within this much, as in 2GB; by default most of the machine's.");
    private readonly Option<string?> scratch = new("--scratch") { Description = "Keep integrals that exceed the memory here, and do not recompute them.", HelpName = "FOLDER" },
        output = OutputFlag("Save the states as .dat or .csv; as .h5 also the orbitals, G and Sigma.");
    private readonly Option<(double Min, double Max)?> window = Flags.Range("--window", "The energies in eV of the plot, and of the saved G and Sigma.");
    private readonly Option<bool> force = ForceFlag();

    public GwCommand()
        : base("gw", "The mean field of a molecule, and its quasiparticle energies by GW.")
    {
        Add(file);
        AddOnly([.. molecule.All, .. gw.All, memory, scratch, window, output, force]);
    }

    protected override string? OutputOf(ParseResult call) => call.GetValue(output);

    protected override IEnumerable<string> InputsOf(ParseResult call) => [call.GetRequiredValue(file), .. molecule.Files(call)];

    protected override string TitleOf(ParseResult call) => Path.GetFileName(call.GetRequiredValue(file));

    protected override Report Run(ParseResult call)
    {
        var clock = Stopwatch.StartNew();
        GwMethod? method = gw.Method(call);
        (MolecularBasis basis, MeanField? stored) = molecule.Read(call, call.GetRequiredValue(file));
        SelfConsistentField scf = molecule.Method(call);
        MolecularBasis jk = molecule.JkBasis(call, basis.Molecule);
        MolecularBasis? auxiliary = method is null ? null : molecule.ScreeningBasis(call, basis.Molecule);
        GwArchive.RequireRoom(OutputOf(call), call.GetValue(force));
        if (gw.Orbitals(call)?.End.Value > basis.Size)
            throw new Refusal($"--orbitals: there are {basis.Size} orbitals, counted from 0.");
        var plan = new MemoryPlan(
            call.GetValue(memory),
            call.GetValue(scratch),
            basis,
            jk,
            method is null ? null : (method, auxiliary!, method.MemoryNeeded(basis, auxiliary!, gw.Active(call), scf.Unrestricted || stored?.Spins.Length == 2))
        );

        DensityFitting fitting = Refusal.Unless(DensityFitting.Of(basis, jk, plan.OfField));
        (MeanField field, string? failure) = stored is null
            ? Iterating(call, "mean field", scf.Iteration, options => (scf with { Iteration = options }).Solve(fitting))
            : (stored.With(fitting), null);
        var report = new GwReport(field, gw.Orbitals(call)) { FieldSeconds = clock.Elapsed.TotalSeconds, Converged = failure is null };
        if (method is not null && failure is null)
        {
            Propagator g0 = plan.Start(field, auxiliary!, gw.Active(call));
            (GwResult result, failure) = method is SelfConsistentGw iterated
                ? Iterating(call, gw.Name(call), iterated.Iteration, options => (iterated with { Iteration = options }).Solve(g0))
                : (Refusal.Unless(method.Solve(g0)), null);
            report = report with
            {
                Result = result,
                Method = gw.Name(call),
                Converged = failure is null,
                Totals = gw.WantsTotals(call) ? (result.GalitskiiMigdalEnergy(), result.RpaEnergy()) : null,
                GwSeconds = clock.Elapsed.TotalSeconds - report.FieldSeconds,
            };
        }

        foreach (string warning in report.Warnings())
            Warn(call, warning);
        if (failure is not null)
            call.InvocationConfiguration.Error.WriteLine($"gft: {failure} The last state is reported; see --{(report.Result is null ? "scf" : "gw")}-iterations.");
        var spectra = new GwSpectra(report, call.GetValue(window), gw.Orbitals(call) is not null);
        if (OutputOf(call) is { } target)
            GwArchive.Save(target, report, spectra, call.GetValue(force));
        Draw(call, spectra.Plot);
        return new(report.Table(), report.Json, failure is null ? 0 : Refusal.Failed);
    }

    /// <summary>The result; or the last state, and why it is the last.</summary>
    private static (T State, string? Failure) Iterating<T>(ParseResult call, string name, FixedPoint options, Func<FixedPoint, LanguageExt.Fin<T>> solve)
    {
        using var line = new ProgressLine(call, name);
        LanguageExt.Fin<T> result = solve(options with { Progress = new Residuals(line, options.Tolerance) });
        return result.IsFail && (Error)result is Unconverged<T> stopped ? (stopped.Last.State, stopped.Message) : (Refusal.Unless(result), null);
    }

    private sealed class Residuals(ProgressLine line, double tolerance) : IProgress<(int Iteration, double Residual)>
    {
        public void Report((int Iteration, double Residual) value) =>
            line.Show(Math.Log(value.Residual) / Math.Log(tolerance), $"iteration {value.Iteration}, residual {value.Residual:0.0e0}");
    }
}
