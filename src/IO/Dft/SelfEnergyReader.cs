using Gf.Typed.Embedding;

namespace Gf.Typed.IO;

/// <summary>Reads a self-energy with its parameters, takes it out of the basis of its solver, and notes each step that it takes.</summary>
internal sealed class SelfEnergyReader(IReadOnlyList<string> files, SelfEnergyOptions options)
{
    /// <summary>Where dft_tools saves the chemical potential and the double counting unless it is told otherwise.</summary>
    private const string UsualGroup = "/user_data";

    /// <summary>What equivalent shells have in common comes from the same numbers, and differs by rounding only.</summary>
    private const double Rounding = 1e-5;

    private readonly List<string> steps = [];
    private readonly List<string> warnings = [];

    /// <summary>The archive of the self-energy, or null for text.</summary>
    private readonly string? archive = files is [var file] && File.Exists(file) && GfFile.IsArchive(file) ? file : null;

    private string[] Archives => [.. new[] { archive, options.BandsArchive }.OfType<string>().DistinctBy(Path.GetFullPath)];

    public StoredSelfEnergy Read()
    {
        if (options.BlockStructure is not null && options.IgnoreBlockStructure)
            throw new FileProblem("a block structure cannot be both named and ignored.");
        return archive is null ? FromText() : FromArchive(archive);
    }

    private static void RequireOneMesh(StoredBlock[][] impurities)
    {
        IMesh mesh = impurities[0][0].Function.Mesh;
        foreach (IGf g in impurities.SelectMany(blocks => blocks).Select(block => block.Function))
            if (g.Rows != g.Columns || g.Mesh is not (Matsubara<Fermion> or RealFrequency) || !g.Mesh.Equals(mesh))
                throw new FileProblem(
                    $"a self-energy is square, and on one mesh of fermionic Matsubara or real frequencies, unlike the {g}"
                        + (g.Mesh.Equals(mesh) ? "." : $" beside one on {mesh}.")
                );
    }

    /// <summary>The blocks of a solver as whole spins.</summary>
    private static StoredBlock[] InShell(StoredBlock[] blocks, SolverBasis basis)
    {
        Blocks<Gf<IMesh>> Each(Func<StoredBlock, IGf> part) =>
            Blocks.Of(blocks.Select(block => (block.Name!, StoredBlock.Open(part(block)))));
        Blocks<Gf<IMesh>>? errors = blocks.All(block => block.Errors is not null)
            ? basis.ErrorsInShell(Each(block => block.Errors!))
            : null;
        return [.. basis.ToShell(Each(block => block.Function)).Select(spin => new StoredBlock(spin.Name, spin.Value, errors?[spin.Name]))];
    }

    private StoredSelfEnergy FromText()
    {
        var text = new TextSelfEnergy(files, options, warnings);
        RequireOneMesh(text.Impurities);
        StructureChoice.Found? found = Structure(text.Impurities, own: null);
        if (found is null && text.Impurities.SelectMany(blocks => blocks).FirstOrDefault(block => block.IsUnordered) is { } unordered)
            throw new FileProblem(
                $"the elements of {unordered.Name} are named {string.Join(", ", unordered.IndexNames)}, "
                    + "and no block structure gives the order "
                    + "of these. Number the files from 0, or name a structure with --block-structure."
            );
        return Assembled(text.Impurities, found, [], NamedParameters() ?? SelfEnergyParameters.None, text);
    }

    private StoredSelfEnergy FromArchive(string file)
    {
        if (options.BlockNames is not null)
            throw new FileProblem("--blocks names the blocks of a table, and an archive has its own names.");
        string[] paths = ArchivedSelfEnergy.Chosen(
            Archive.Browse(file).OrProblem(),
            options.Path is { } path ? Selection.Normalised(path) : null
        );
        steps.Add($"{string.Join(", ", paths)} of {Path.GetFileName(file)}");
        ImmutableArray<StoredFunction>[] functions =
        [
            .. paths.Select(one => GfFile.ReadStored(file, one, null, options.Hints).OrProblem()),
        ];
        SelfEnergyParameters? named = NamedParameters();
        return Archive
            .Reading(file, "/", root => FromOpenArchive(root, ArchivedSelfEnergy.GroupOf(paths[0]), functions, named))
            .OrProblem();
    }

    private StoredSelfEnergy FromOpenArchive(
        Hdf5Node root,
        string groupPath,
        ImmutableArray<StoredFunction>[] functions,
        SelfEnergyParameters? named
    )
    {
        static StoredBlock Named(StoredFunction block) => StoredBlock.Of(block) with { IndexNames = block.IndexNames };
        StoredBlock[][] impurities = [.. functions.Select(blocks => blocks.Select(Named).ToArray())];
        RequireOneMesh(impurities);
        Hdf5Node group = root.At(groupPath)!;
        SelfEnergyParameters parameters = named ?? SelfEnergyParameters.In(group);
        if (parameters.Group is null && root.At(UsualGroup) is { IsGroup: true } usual)
            parameters = SelfEnergyParameters.In(usual);
        if (ArchivedSelfEnergy.IsOwnResult(group) && options.BlockStructure is null)
            return Assembled(impurities, null, [], parameters, null);

        bool ofSolidDmft = SolidDmftRun.Holds(groupPath);
        if (ofSolidDmft)
            parameters = parameters with { Field = parameters.Field ?? SolidDmftRun.Field(root, group) };
        string[] places = ofSolidDmft ? [SolidDmftRun.Structure] : [groupPath + "block_structure", groupPath];
        StructureChoice.Found? found = Structure(
            impurities,
            Array.Find(places, place => root.At(place) is { } node && StoredStructure.Is(node))
        );
        return Assembled(impurities, found, ofSolidDmft && found is not null ? SolidDmftRun.Turns(root) : [], parameters, null);
    }

    private StructureChoice.Found? Structure(StoredBlock[][] impurities, string? own)
    {
        var choice = new StructureChoice(impurities, warnings);
        return options.IgnoreBlockStructure ? null
            : options.BlockStructure is { } path ? choice.Named(Archives, path)
            : own is not null ? choice.Own(archive!, own)
            : choice.Any(Archives);
    }

    private SelfEnergyParameters? NamedParameters()
    {
        if (options.ParameterGroup is not { } path)
            return null;
        foreach (string file in Archives)
            if (
                Archive
                    .Reading(file, "/", root =>
                        root.At(path) is { IsGroup: true } group ? [SelfEnergyParameters.In(group)] : Array.Empty<SelfEnergyParameters>()
                    )
                    .OrProblem()
                is [{ Group: not null } found]
            )
                return found;
        throw new FileProblem($"no archive has a group {path} with chemical_potential, dc_imp or h_field.");
    }

    /// <param name="impurities">The blocks as they were read.</param>
    /// <param name="found">Their block structure, if any.</param>
    /// <param name="turns">
    /// For each correlated shell, what takes the local frame of the run to that of the bands; empty if they are the same.
    /// </param>
    /// <param name="parameters">What is stored with the self-energy.</param>
    /// <param name="text">The text files, unless it is from an archive.</param>
    private StoredSelfEnergy Assembled(
        StoredBlock[][] impurities,
        StructureChoice.Found? found,
        ImmutableArray<Matrix> turns,
        SelfEnergyParameters parameters,
        TextSelfEnergy? text
    )
    {
        ImmutableArray<SolverBasis> bases = [];
        if (found is var (file, structure, blocks))
        {
            bool mixes = structure.Bases.Any(basis => basis.MixesOrbitals);
            steps.Add($"block structure {structure.Path} of {Path.GetFileName(file)}{(mixes ? ", with its transformation" : "")}");
            if (blocks.Sum(all => all.Length) - impurities.Sum(all => all.Length) is > 0 and var missing)
                steps.Add($"{missing} blocks that are not given taken from degenerate ones, or from spin up");
            bases = turns.IsEmpty ? structure.Bases : Turned(structure, turns);
            impurities = [.. blocks.Zip(bases, InShell)];
        }
        if (!turns.IsEmpty)
        {
            steps.Add("local frames of /DMFT_input/rot_mat");
            parameters = parameters with
            {
                DoubleCounting = [.. parameters.DoubleCounting.Zip(turns, (v, u) => v.Map(m => u * m * u.Adjoint()))],
            };
        }
        if (parameters.Group is { } group)
            steps.Add($"{string.Join(", ", parameters.Present)} from {group}");

        return new(new(impurities, found is null ? text?.Form ?? BlockForm.Exact : BlockForm.Exact), parameters)
        {
            SolverBases = bases,
            ImpurityOf = found?.Structure.ImpurityOf,
            ReadAs = text?.ReadAs,
            Source = steps.Count == 0 ? null : string.Join("; ", steps) + ".",
            Warnings = [.. warnings],
            Files = [.. text?.Files ?? files],
        };
    }

    /// <summary>Equivalent shells share one self-energy, which they can only if all are turned alike.</summary>
    private static ImmutableArray<SolverBasis> Turned(StoredStructure structure, ImmutableArray<Matrix> turns)
    {
        ImmutableArray<int> impurityOf = structure.ImpurityOf ?? [.. Enumerable.Range(0, structure.Bases.Length)];
        if (
            impurityOf.Length != turns.Length
            || turns.Index().Any(turn => (turn.Item - turns[impurityOf.IndexOf(impurityOf[turn.Index])]).MaxNorm() > Rounding)
        )
            throw new FileProblem("/DMFT_input/rot_mat does not turn the equivalent shells of the block structure alike.");
        return [.. structure.Bases.Select((basis, i) => SolidDmftRun.Turned(basis, turns[impurityOf.IndexOf(i)]))];
    }
}
