using System.Text.RegularExpressions;
using Gf.Typed.Embedding;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The self-energies of some impurities as files hold them, with what is stored beside them.</summary>
public sealed partial class StoredSelfEnergy
{
    private readonly StoredFunction[][] impurities;

    private StoredSelfEnergy(StoredFunction[][] impurities) => this.impurities = impurities;

    /// <summary>The mesh: fermionic Matsubara frequencies, or real ones.</summary>
    public IMesh Mesh => impurities[0][0].Function.Mesh;

    /// <summary>The member <c>chemical_potential</c> beside them.</summary>
    public double? Mu { get; private init; }

    /// <summary>The member <c>h_field</c>.</summary>
    public double? Field { get; private init; }

    /// <summary>The member <c>dc_imp</c>, for each correlated shell; empty if there is none.</summary>
    public ImmutableArray<Blocks<Matrix>> DoubleCounting { get; private init; } = [];

    /// <summary>
    /// From an archive, in which the names of several impurities end in <c>_0</c>, <c>_1</c> and so on; or from text files, whose names end in their block,
    /// as <c>sigma_up_0.dat</c>. Spin down is as spin up unless it is given.
    /// </summary>
    /// <param name="files">One archive, or the text files.</param>
    /// <param name="path">The function or its group. By default that with Sigma in its name, and of several the one with a chemical potential beside it.</param>
    public static Fin<StoredSelfEnergy> Read(IReadOnlyList<string> files, string? path = null) =>
        FileProblem
            .Catch(string.Join(", ", files), Cause.Unreadable, () => files is [var file] && GfFile.IsArchive(file))
            .Bind(archive =>
                archive
                    ? FromArchive(files[0], path)
                    : Failure
                        .FirstOf(files.Select(file => FromText(file, files.Count > 1)))
                        .Map(all => new StoredSelfEnergy([
                            [.. all.SelectMany(some => some)],
                        ]))
            )
            .Bind(stored =>
                stored.Unsuited() is { } fault ? new Failure(Cause.Unreadable, $"{files[0]}: {fault}.") : (Fin<StoredSelfEnergy>)stored
            );

    /// <summary>The bands with these self-energies, and with the chemical potential, the field and the double counting that are stored.</summary>
    /// <typeparam name="TMesh">The type of <see cref="Mesh"/>.</typeparam>
    public Fin<CorrelatedBands<TMesh>> On<TMesh>(ProjectedBands bands)
        where TMesh : IFrequencyMesh
    {
        if (Mesh is not TMesh)
            return new Failure(
                Cause.UnsuitableData,
                $"The self-energy is on {Mesh}, and is needed on {(Mesh is RealFrequency ? "Matsubara" : "real")} frequencies."
            );
        if (!DoubleCounting.IsEmpty && DoubleCounting.Length != bands.CorrelatedShells.Length)
            return new Failure(
                Cause.UnsuitableData,
                $"The double counting is stored for {DoubleCounting.Length} shells, and the bands have {bands.CorrelatedShells.Length}."
            );
        SelfEnergy<TMesh> Split(IGf g) =>
            (SelfEnergy<TMesh>)(
                g.Mesh is RealFrequency real
                    ? g.Relabelled(real).AsSelfEnergy()
                    : (object)g.Relabelled((Matsubara<Fermion>)g.Mesh).Unfolded().AsSelfEnergy()
            );
        return bands
            .With([.. impurities.Select((_, i) => Named(i, bands, stored => stored.Function).Map(Split))])
            .Bind(lattice =>
                FileProblem.Catch("dc_imp", Cause.UnsuitableData, () =>
                    Untyped.Checked(() =>
                        lattice with
                        {
                            Mu = Mu ?? 0,
                            Field = Field ?? 0,
                            DoubleCounting = DoubleCounting.IsEmpty ? [] : bands.OfImpurities(DoubleCounting),
                        }
                    )
                )
            );
    }

    /// <summary>The error bars on the Matsubara axis, if every block has them.</summary>
    public IReadOnlyList<Blocks<Gf<Matsubara<Fermion>>>>? Errors(ProjectedBands bands) =>
        Mesh is Matsubara<Fermion> mesh && impurities.All(blocks => blocks.All(stored => stored.Errors is not null))
            ? [.. impurities.Select((_, i) => Named(i, bands, stored => stored.Errors!).Map(errors => errors.Relabelled(mesh)))]
            : null;

    /// <summary>As DMFT wrote them, to start another run from.</summary>
    internal ImmutableArray<Blocks<SelfEnergy<Matsubara<Fermion>>>> AsWholeSpins() =>
        Mesh is Matsubara<Fermion> mesh && impurities[0][0].Block is not null
            ?
            [
                .. impurities.Select(blocks =>
                    Blocks.Of(blocks.Select(stored => (stored.Block!, stored.Function.Relabelled(mesh).Unfolded().AsSelfEnergy())))
                ),
            ]
            : throw new FileProblem(
                $"the self-energy to start from must have a block for each spin on the Matsubara axis, and is a {impurities[0][0].Function}."
            );

    private static Fin<StoredFunction[]> FromText(string file, bool several) =>
        GfFile
            .ReadStored(file)
            .Bind<StoredFunction[]>(stored =>
                stored is not [{ Block: null } lone] ? stored.ToArray()
                : BlockInName().Match(Path.GetFileNameWithoutExtension(file)) is { Success: true } name
                    ? new[] { lone with { Block = name.Groups[1].Value.Replace("dn", "down", StringComparison.Ordinal) } }
                : several
                    ? new Failure(Cause.Unreadable, $"{file}: the name must end in the block that the file holds, as in sigma_up_0.dat.")
                : new[] { lone }
            );

    private static Fin<StoredSelfEnergy> FromArchive(string file, string? path) =>
        from entries in Archive.Browse(file)
        from chosen in FileProblem.Catch(file, Cause.Unreadable, () => Chosen(entries, path is null ? null : Selection.Normalised(path)))
        from functions in Failure.FirstOf(chosen.Select(one => GfFile.ReadStored(file, one)))
        from stored in Archive.Reading(file, Beside(chosen[0], ""), beside => new StoredSelfEnergy([
            .. functions.Select(blocks => blocks.ToArray()),
        ])
        {
            Mu = beside.Find("chemical_potential")?.Number(),
            Field = beside.Find("h_field")?.Number(),
            DoubleCounting = beside.Find("dc_imp") is { } list ? [.. DftShells.Items(list, 1).Select(Potential)] : [],
        })
        select stored;

    private static Blocks<Matrix> Potential(Hdf5Node spins) =>
        Untyped.Checked(
            () => Blocks.Of([.. spins.Children.Select(spin => (spin.Name, DftShells.Square(spin, spin.ValueShape.FirstOrDefault(1))))]),
            spins.Path
        );

    private static string Stem(string path) => ImpurityInName().Replace(path, "");

    private static string Beside(string path, string name) => Stem(path)[..(Stem(path).LastIndexOf('/') + 1)] + name;

    private static string[] Chosen(ImmutableArray<ArchiveEntry> entries, string? path)
    {
        string[] all = [.. entries.Where(entry => entry.Kind is TriqsEntries.Function or TriqsEntries.Blocks).Select(entry => entry.Path)];
        IGrouping<string, string>[] sets =
        [
            .. all.Where(one =>
                    path is null or "/" || one == path || Stem(one) == path || one.StartsWith(path + "/", StringComparison.Ordinal)
                )
                .GroupBy(Stem),
        ];
        void Prefer(Func<string, bool> test) => sets = sets.Any(set => test(set.Key)) ? [.. sets.Where(set => test(set.Key))] : sets;
        Prefer(stem => stem.Split('/')[^1].Contains("sigma", StringComparison.OrdinalIgnoreCase));
        Prefer(stem => entries.Any(entry => entry.Path == Beside(stem, "chemical_potential")));
        return sets is [var only]
            ? [.. only.OrderBy(one => one.Length).ThenBy(one => one, StringComparer.Ordinal)]
            : throw new FileProblem(
                all is []
                    ? "the archive holds no function."
                    : $"name the self-energy with --path, as one of {Selection.Listed(sets is [] ? all : [.. sets.Select(set => set.Key)])}."
            );
    }

    [GeneratedRegex(@"(?:^|[_-])((?:up|down|dn|ud)(?:_\d+)?)$")]
    private static partial Regex BlockInName();

    [GeneratedRegex(@"[_/]\d+$")]
    private static partial Regex ImpurityInName();

    private string? Unsuited() =>
        impurities
            .SelectMany(blocks => blocks)
            .Select(stored => stored.Function)
            .FirstOrDefault(g => g.Rows != g.Columns || g.Mesh is not (Matsubara<Fermion> or RealFrequency) || !g.Mesh.Equals(Mesh))
            is { } odd
            ? $"a self-energy is square, and on one mesh of fermionic Matsubara or real frequencies, unlike the {odd}{(odd.Mesh.Equals(Mesh) ? "" : $" beside one on {Mesh}")}"
        : impurities[0].GroupBy(stored => stored.Block).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? $"the block {twice.Key} is given twice"
        : null;

    /// <summary>A function without a name serves every spin, and a scalar every orbital.</summary>
    private Blocks<IGf> Named(int impurity, ProjectedBands bands, Func<StoredFunction, IGf> part)
    {
        StoredFunction[] blocks = impurities[impurity];
        int orbitals = bands.Impurities.ElementAtOrDefault(impurity)?.Size ?? 1;
        if (blocks is [{ Block: null } lone])
            return Blocks.Of(
                bands
                    .Spins.SelectMany(spin =>
                        lone.Function.Rows == 1 ? Enumerable.Range(0, orbitals).Select(a => Invariant($"{spin}_{a}")) : [spin]
                    )
                    .Select(name => (name, part(lone)))
            );
        bool onlyUp = blocks.All(stored => stored.Block!.StartsWith("up", StringComparison.Ordinal));
        return Blocks.Of([
            .. blocks.Select(stored => (stored.Block!, part(stored))),
            .. onlyUp ? blocks.Select(stored => ("down" + stored.Block![2..], part(stored))) : [],
        ]);
    }
}
