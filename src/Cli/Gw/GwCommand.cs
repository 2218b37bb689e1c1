using System.Diagnostics;
using Gf.Typed.Gw;
using Gf.Typed.Molecules;

namespace Gf.Typed.Cli;

internal sealed class GwCommand : ResultCommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A geometry (.xyz), a checkpoint of PySCF, or a crystal archive.",
    };
    private readonly MoleculeFlags molecule = new();
    private readonly GwFlags gw = new();
    private readonly CrystalJob crystal = new();
    private readonly Option<long?> memory = Flags.Bytes(
        "--memory",
        "Stay within this much, as in 2GB, under MPI on each rank; by default most of the machine's."
    );
    private readonly Option<string?> scratch =
            new("--scratch")
            {
                Description = "Keep integrals that exceed the memory here, and do not recompute them.",
                HelpName = "FOLDER",
            },
        output = OutputFlag("Save the states as .dat or .csv; as .h5 also the orbitals, G and Sigma.");
    private readonly Option<(double Min, double Max)?> window = Flags.Range(
        "--window",
        "The energies in eV of the plot, and of the saved G and Sigma."
    );
    private readonly Option<bool> force = ForceFlag();

    public GwCommand()
        : base("gw", "Quasiparticle energies by GW: of a molecule with its mean field, or of a crystal.")
    {
        Add(file);
        AddOnly([.. molecule.All, .. gw.All, .. crystal.All, memory, scratch, window, output, force]);
    }

    protected override string? OutputOf(ParseResult call) => call.GetValue(output);

    protected override string? ArchiveOf(ParseResult call) => gw.Checkpoint(call);

    protected override IEnumerable<string> InputsOf(ParseResult call) => [call.GetRequiredValue(file), .. molecule.Files(call)];

    protected override string TitleOf(ParseResult call) => Path.GetFileName(call.GetRequiredValue(file));

    protected override Report Run(ParseResult call)
    {
        GwMethod? method = gw.Method(call);
        var iterations = new GwIterations(call, gw.Name(call), gw.Checkpoint(call));
        RequireApart(call);
        RequireRoom(call, force, GwArchive.Group);
        bool periodic = CrystalFile.IsOne(call.GetRequiredValue(file));
        Option[] foreign = periodic ? [.. molecule.All, .. gw.ForMolecules, memory, scratch] : crystal.All;
        if (Flags.FirstGiven(call, foreign) is { } given)
            throw new Refusal(
                $"{given.Name} is for {(periodic ? "molecules" : "crystals")}, and {call.GetRequiredValue(file)} is {(periodic ? "a" : "no")} crystal archive."
            );

        GwOutcome outcome = periodic
            ? crystal.Run(call, call.GetRequiredValue(file), gw, method, iterations, call.GetValue(window))
            : OfMolecule(call, method, iterations);
        foreach (string warning in outcome.Warnings)
            Warn(call, warning);
        if (iterations.Failure is { } failure)
            call.InvocationConfiguration.Error.WriteLine($"gft: {failure}");
        if (OutputOf(call) is { } target)
            GwArchive.Save(target, call.GetValue(force), gw.Name(call), iterations.Failure is null, outcome.States, outcome.Saved);
        Draw(call, outcome.Plot);
        return new(outcome.Table, outcome.Json, iterations.Failure is null ? 0 : Refusal.Failed);
    }

    private GwOutcome OfMolecule(ParseResult call, GwMethod? method, GwIterations iterations)
    {
        var clock = Stopwatch.StartNew();
        (MolecularBasis basis, MeanField? stored, string? readAs) = molecule.Read(call, call.GetRequiredValue(file));
        (SelfConsistentField scf, ScGw? thermal) = (molecule.Method(call), gw.Thermal(call));
        MolecularBasis jk = molecule.JkBasis(call, basis.Molecule);
        MolecularBasis? auxiliary = gw.Name(call) == "none" ? null : molecule.ScreeningBasis(call, basis.Molecule);
        if (gw.Orbitals(call)?.End.Value > basis.Size)
            throw new Refusal($"--orbitals: there are {basis.Size} orbitals, counted from 0.");
        bool twoSpins = scf.Unrestricted || basis.Molecule.Unpaired > 0 || stored?.Spins.Length == 2;
        var plan = new MemoryPlan(
            call.GetValue(memory),
            call.GetValue(scratch),
            basis,
            jk,
            auxiliary is null
                ? null
                : (
                    method,
                    auxiliary,
                    method?.MemoryNeeded(basis, auxiliary, gw.Active(call), twoSpins)
                        ?? ScGw.MemoryNeeded(basis.Size, auxiliary.Size, twoSpins ? 2 : 1)
                )
        );

        DensityFitting fitting = Refusal.Unless(DensityFitting.Of(basis, jk, plan.OfField));
        MeanField field = stored?.With(fitting) ?? iterations.OfField(scf, fitting);
        readAs ??= molecule.Checked(call, call.GetRequiredValue(file), field);
        var report = new GwReport(field, gw.Orbitals(call), readAs) { FieldSeconds = clock.Elapsed.TotalSeconds };
        if (auxiliary is not null && iterations.Failure is null)
        {
            Propagator g0 = plan.Start(field, auxiliary, gw.Active(call));
            GwSolution? result = method is null ? null : iterations.Of(method, chosen => chosen.Solve(g0));
            ScGwSolution? full = thermal is null ? null : iterations.Of(thermal, chosen => chosen.Solve(g0));
            report = report with
            {
                Result = result,
                Thermal = full,
                Interaction = g0.Interaction,
                States = result?.States ?? full!.Quasiparticles(gw.Orbitals(call)),
                Method = gw.Name(call),
                Totals = gw.WantsTotals(call) && result is not null ? (result.GalitskiiMigdalEnergy(), result.RpaEnergy()) : null,
                GwSeconds = clock.Elapsed.TotalSeconds - report.FieldSeconds,
            };
        }
        report = report with { Converged = iterations.Failure is null };
        var spectra = new GwSpectra(report, call.GetValue(window), gw.Orbitals(call) is not null);
        return new(report.States, report.Warnings(), report.Table(), report.Json, () => report.Saved(spectra), spectra.Plot);
    }
}
