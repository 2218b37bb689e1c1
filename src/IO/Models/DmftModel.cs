using Gf.Typed.Embedding;
using Gf.Typed.Impurity;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>A DMFT calculation as a TOML file gives it.</summary>
/// <param name="Lattice">The lattice.</param>
/// <param name="Method">The options of the loop.</param>
/// <param name="MonteCarlo">The options of its solver, if that is CT-HYB.</param>
/// <param name="Files">The other files that the model names.</param>
public sealed record DmftModel(DmftLattice Lattice, Dmft Method, CtHyb? MonteCarlo, ImmutableArray<string> Files)
{
    private enum Solver
    {
        CtHyb,
        HubbardI,
        Ipt,
    }

    /// <summary>The Wannier90 model that the lattice was made of, and then that of spin down; empty for any other lattice.</summary>
    public ImmutableArray<WannierModel> WannierModels { get; init; } = [];

    /// <summary>The archive of dft_tools that the lattice was read from, if any.</summary>
    public string? BandsArchive { get; init; }

    /// <summary>The self-energy of <c>loop.start</c>, if any.</summary>
    public StoredSelfEnergy? Start { get; init; }

    /// <summary>How the text of <c>loop.start</c> was understood; null if the model names no table.</summary>
    public string? ReadAs { get; init; }

    /// <summary>Where the files that the model names contradict each other or the model, and what was taken there.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Reads a model. A key without a meaning is an error.</summary>
    /// <param name="file">The file.</param>
    /// <param name="kPoints">The points along each axis of the zone, in place of those of the model.</param>
    public static Fin<DmftModel> Read(string file, int? kPoints = null) =>
        FileProblem.Catch(file, Cause.Unreadable, () => ModelTable.Read(file, model => model.Checked(() => Of(model, kPoints))));

    private static DmftModel Of(ModelTable model, int? kPoints)
    {
        (ModelTable table, ModelTable loop) = (model.Table("lattice"), model.Table("loop"));
        double beta = model.Positive("beta") ?? throw model.Missing("beta", "the inverse temperature");
        if (model.Has("mu") && model.Has("electrons"))
            throw model.Problem("mu", "does not go with electrons, which set it");
        var wannier = new WannierKeys(table);
        DmftLattice lattice = LatticeTable.Read(model, table, wannier, kPoints);
        double[]? scales = table.Numbers("interaction_scales");
        if (scales is not null && scales.Length != lattice.Atoms.Length)
            throw table.Problem("interaction_scales", $"has {scales.Length} numbers, and there are {lattice.Atoms.Length} impurities");

        Func<SpinOrbitals, Matrix?, FermionOperator> interaction = ModelParts.Interaction(model);
        Matrix? Harmonics(int i) => lattice.Bands?.Impurities[i].Harmonics;
        Solver solver = model.Table("solver").Choice("method", ("cthyb", Solver.CtHyb), ("hubbard-i", Solver.HubbardI), ("ipt", Solver.Ipt))
            ?? Solver.CtHyb;
        CtHyb? sampling = solver == Solver.CtHyb ? ModelParts.MonteCarlo(model) : null;
        sampling = sampling is { Cycles: null, Seconds: null } ? sampling with { Cycles = Dmft.DefaultCycles } : sampling;
        var usual = new Dmft(beta, (i, orbitals) => (scales?[i] ?? 1) * interaction(orbitals, Harmonics(i)));
        Dmft method = usual with
        {
            Solver = solver switch
            {
                Solver.HubbardI => DmftSolver.HubbardI,
                Solver.Ipt => DmftSolver.Ipt,
                _ => DmftSolver.MonteCarlo(sampling),
            },
            Frequencies = ModelParts.Frequencies(
                model,
                beta,
                Math.Abs(model.Number("U") ?? 0) + (table.Has("name") ? table.Positive("half_bandwidth") ?? 1 : 1),
                32
            ),
            Mu = model.Number("mu"),
            Electrons = model.Positive("electrons"),
            DoubleCounting = model.Choice(
                "double_counting",
                ("fll", DoubleCountingFormula.Fll),
                ("held", DoubleCountingFormula.Held),
                ("amf", DoubleCountingFormula.Amf)
            )
                is { } formula
                ? new(formula, model.Number("U") ?? 0, model.Number("J") ?? 0) { BySpin = lattice.Bands?.Kind == SpinKind.Polarised }
                : null,
            BlockThreshold = loop.Positive("block_threshold") ?? usual.BlockThreshold,
            Symmetrise = loop.Flag("symmetrise") ?? usual.Symmetrise,
            Iteration = usual.Iteration with
            {
                MaxIterations = loop.Whole("iterations", 1, 100_000) ?? usual.Iteration.MaxIterations,
                Tolerance = loop.Positive("tolerance") ?? usual.Iteration.Tolerance,
                Mixing = loop.Positive("mixing") ?? usual.Iteration.Mixing,
                History = loop.Whole("history", 1, 100) ?? usual.Iteration.History,
            },
        };
        if (scales is not null && method.DoubleCounting is not null)
            throw table.Problem("interaction_scales", "does not go with double_counting, which has one U for all");
        string? archive = table.File("archive");
        var startKeys = new TableKeys(loop, "start_");
        StoredSelfEnergy? start = loop.File("start") is { } file ? StartOf(file, startKeys, beta, archive) : null;
        if (start is not null)
        {
            method = method with { Start = startKeys.OrProblem(start.AsWholeSpins(lattice.Bands)) };
            loop.AddFiles(start.Files);
        }
        return new(lattice, method, sampling, [.. model.Files.Distinct()])
        {
            WannierModels = [.. wannier.Models],
            BandsArchive = archive,
            Start = start,
            Warnings = [.. wannier.Warnings(lattice), .. start?.Warnings.Select(startKeys.InTermsOfKeys) ?? []],
            ReadAs = start?.ReadAsOn(lattice.Bands) is { } reading ? startKeys.InTermsOfKeys(reading) : null,
        };
    }

    private static StoredSelfEnergy StartOf(string file, TableKeys keys, double beta, string? bandsArchive)
    {
        string? structure = keys.Text("block_structure");
        var options = new SelfEnergyOptions
        {
            Path = keys.Text("path"),
            BlockNames = keys.BlockNames,
            BandsArchive = bandsArchive,
            BlockStructure = structure == "none" ? null : structure,
            IgnoreBlockStructure = structure == "none",
        };
        return keys.Read(beta, hints => StoredSelfEnergy.ReadWith([file], options with { Hints = hints }));
    }
}
