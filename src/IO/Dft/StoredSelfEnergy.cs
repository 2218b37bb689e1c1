using Gf.Typed.Embedding;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The self-energies of some impurities as files hold them, with what is stored beside them.</summary>
public sealed class StoredSelfEnergy
{
    /// <summary>The potentials of equivalent shells, in eV, differ by less unless they are meant to.</summary>
    private const double SamePotential = 1e-6;

    private readonly BlockPlacement blocks;
    private readonly SelfEnergyParameters parameters;

    internal StoredSelfEnergy(BlockPlacement blocks, SelfEnergyParameters parameters) =>
        (this.blocks, this.parameters) = (blocks, parameters);

    /// <summary>The mesh: fermionic Matsubara frequencies, or real ones.</summary>
    public IMesh Mesh => blocks.Impurities[0][0].Function.Mesh;

    /// <summary>The stored <c>chemical_potential</c>, or <c>chemical_potential_post</c> of solid_dmft.</summary>
    public double? Mu => parameters.Mu;

    /// <summary>The stored <c>h_field</c>.</summary>
    public double? Field => parameters.Field;

    /// <summary>The stored <c>dc_imp</c> or <c>DC_pot</c>, for each correlated shell; empty if there is none.</summary>
    public ImmutableArray<Blocks<Matrix>> DoubleCounting => parameters.DoubleCounting;

    /// <summary>The stored <c>dc_energ</c>: the energy of the double counting of each correlated shell; empty if there is none.</summary>
    public ImmutableArray<double> DoubleCountingEnergies => parameters.Energies;

    /// <summary>
    /// For each impurity, the blocks and index names of the stored <c>block_structure</c>, out of which the self-energy has been taken;
    /// empty if none was applied.
    /// </summary>
    public ImmutableArray<SolverBasis> SolverBases { get; internal init; } = [];

    /// <summary>How text was understood, in words that follow "Read as"; null for an archive.</summary>
    public string? ReadAs { get; internal init; }

    /// <summary>
    /// One sentence on what was taken from archives: the function, its block structure and its parameters. Null if nothing was.
    /// </summary>
    public string? Source { get; internal init; }

    /// <summary>What was found and not used, or had to be assumed.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>The files of the self-energy, with those that a folder or a pattern stands for.</summary>
    public ImmutableArray<string> Files { get; internal init; } = [];

    /// <summary>The impurity of each correlated shell, if the block structure has it.</summary>
    internal ImmutableArray<int>? ImpurityOf { get; init; }

    /// <summary>Reads a self-energy as <see cref="ReadWith"/> does without options.</summary>
    /// <param name="files">One archive, or text.</param>
    /// <param name="path">The function or its group. By default that with Sigma in its name, and of several the one with a chemical potential beside it.</param>
    public static Fin<StoredSelfEnergy> Read(IReadOnlyList<string> files, string? path = null) => ReadWith(files, new() { Path = path });

    /// <summary>
    /// Reads a self-energy from an archive of dft_tools, solid_dmft or this library, and applies the block structure that is stored for it.
    /// Or reads it from text whose names end in their block: tables such as <c>sigma_up_0.dat</c>, folders of elements such as
    /// <c>sigma_up/0_1.dat</c>, or patterns such as <c>sigma_up_{i}.dat</c>. Spin down is as spin up unless it is given.
    /// </summary>
    /// <param name="files">One archive; or tables, patterns, folders, or what the names of those start with.</param>
    /// <param name="options">What the files leave open.</param>
    public static Fin<StoredSelfEnergy> ReadWith(IReadOnlyList<string> files, SelfEnergyOptions options)
    {
        if (files.Count == 0)
            throw new ArgumentException("There must be a file.", nameof(files));
        return FileProblem
            .Catch(files[0], Cause.Unreadable, () => Untyped.Checked(() => new SelfEnergyReader(files, options).Read()))
            .Match<Fin<StoredSelfEnergy>>(stored => stored, failure => new Failure(Cause.Unreadable, NamedOnce(files[0], failure.Message)));
    }

    /// <summary>The bands with these self-energies, and with the chemical potential, the field and the double counting that are stored.</summary>
    /// <typeparam name="TMesh">The type of <see cref="Mesh"/>.</typeparam>
    public Fin<CorrelatedBands<TMesh>> On<TMesh>(ProjectedBands bands)
        where TMesh : IFrequencyMesh
    {
        if (WhyNotFor<TMesh>(bands) is { } reason)
            return new Failure(Cause.UnsuitableData, reason);
        return from lattice in Dressed<TMesh>(bands)
               from adjusted in FileProblem.Catch("dc_imp", Cause.UnsuitableData, () => Untyped.Checked(() => WithParameters(lattice)))
               select adjusted;
    }

    /// <summary>
    /// What <see cref="On"/> assumes where the files do not say which spins and orbitals of these bands their blocks are, such as that spin
    /// down is as spin up. It is a failure if the blocks of a table can be read in several ways.
    /// </summary>
    public Fin<ImmutableArray<string>> AssumptionsOn(ProjectedBands bands) =>
        Placed(bands).Map(placed => placed.Assumed.ToImmutableArray());

    /// <summary>The error bars on the Matsubara axis, if every block has them and the blocks suit the bands.</summary>
    public IReadOnlyList<Blocks<Gf<Matsubara<Fermion>>>>? Errors(ProjectedBands bands) =>
        Mesh is Matsubara<Fermion> mesh && blocks.Impurities.All(all => all.All(block => block.Errors is not null))
            ? Placed(bands)
                .Match(
                    placed => placed.Impurities.Select(all => ByName(all, block => block.Errors!.Relabelled(mesh))).ToArray(),
                    _ => null!
                )
            : null;

    /// <summary><see cref="ReadAs"/> with the <see cref="AssumptionsOn"/> some bands, if there are any; null for an archive.</summary>
    public string? ReadAsOn(ProjectedBands? bands) =>
        ReadAs is null || bands is null ? ReadAs : string.Join("; ", AssumptionsOn(bands).IfFail([]).Prepend(ReadAs));

    /// <summary>The self-energies to start DMFT from, on a lattice with or without bands.</summary>
    internal Fin<ImmutableArray<Blocks<SelfEnergy<Matsubara<Fermion>>>>> AsWholeSpins(ProjectedBands? bands)
    {
        if (Mesh is not Matsubara<Fermion> || (bands is null && blocks.Impurities[0][0].Name is null or "0"))
            return new Failure(
                Cause.UnsuitableData,
                "the self-energy to start from must have a block for each spin on the Matsubara axis, "
                    + $"and is a {blocks.Impurities[0][0].Function}. Name the blocks of a table with --blocks up,down."
            );
        return bands is null
            ? blocks.Impurities.Select(all => ByName(all, block => Split<Matsubara<Fermion>>(block.Function))).ToImmutableArray()
            : Dressed<Matsubara<Fermion>>(bands).Map(lattice => lattice.SelfEnergies);
    }

    /// <summary>Each reader on the way puts its file before a message.</summary>
    private static string NamedOnce(string file, string message) =>
        message.StartsWith($"{file}: {file}", StringComparison.Ordinal) ? NamedOnce(file, message[(file.Length + 2)..]) : message;

    private static Blocks<T> ByName<T>(StoredBlock[] all, Func<StoredBlock, T> part) =>
        Blocks.Of(all.Select(block => (block.Name!, part(block))));

    private static SelfEnergy<TMesh> Split<TMesh>(IGf g)
        where TMesh : IFrequencyMesh =>
        (SelfEnergy<TMesh>)(
            g.Mesh is RealFrequency real
                ? g.Relabelled(real).AsSelfEnergy()
                : (object)g.Relabelled((Matsubara<Fermion>)g.Mesh).Unfolded().AsSelfEnergy()
        );

    private Fin<(StoredBlock[][] Impurities, string[] Assumed)> Placed(ProjectedBands bands) =>
        FileProblem.Catch(Files[0], Cause.UnsuitableData, () => blocks.On(bands));

    private Fin<CorrelatedBands<TMesh>> Dressed<TMesh>(ProjectedBands bands)
        where TMesh : IFrequencyMesh =>
        Placed(bands).Bind(placed => bands.With([.. placed.Impurities.Select(all => ByName(all, block => Split<TMesh>(block.Function)))]));

    private string? WhyNotFor<TMesh>(ProjectedBands bands)
    {
        if (Mesh is not TMesh)
            return $"The self-energy is on {Mesh}, and is needed on {(Mesh is RealFrequency ? "Matsubara" : "real")} frequencies.";
        if (!DoubleCounting.IsEmpty && DoubleCounting.Length != bands.CorrelatedShells.Length)
            return $"The double counting is stored for {DoubleCounting.Length} shells, and the bands have {bands.CorrelatedShells.Length}.";
        if (ImpurityOf is { } stored && !stored.SequenceEqual(bands.ImpurityOf))
            return $"The block structure gives the shells the impurities {string.Join(", ", stored)}, "
                + $"and the bands give them {string.Join(", ", bands.ImpurityOf)}.";
        return null;
    }

    private CorrelatedBands<TMesh> WithParameters<TMesh>(CorrelatedBands<TMesh> lattice)
        where TMesh : IFrequencyMesh
    {
        ProjectedBands bands = lattice.Bands;
        foreach ((int shell, Blocks<Matrix> potential) in DoubleCounting.Index())
        {
            int first = bands.ImpurityOf.IndexOf(bands.ImpurityOf[shell]);
            if (potential.Zip(DoubleCounting[first], (own, theirs) => (own - theirs).MaxNorm()).Values.Max() > SamePotential)
                throw new FileProblem($"the shells {first} and {shell} are one impurity, and their potentials differ.");
        }
        return lattice with
        {
            Mu = Mu ?? 0,
            Field = Field ?? 0,
            DoubleCounting = DoubleCounting.IsEmpty ? [] : bands.OfImpurities(DoubleCounting),
        };
    }
}
