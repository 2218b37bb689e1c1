using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>
/// Everything in an HDF5 archive, in the conventions of TRIQS. Values are <c>double</c>, <c>Complex</c>, <c>int</c>, <c>long</c>,
/// <c>bool</c>, <c>string</c>, <see cref="Matrix"/>, <see cref="NumberArray{T}"/>, <see cref="Histogram"/>,
/// <see cref="Continuation.Configuration"/>, <see cref="Continuation.SolutionPool"/>, <see cref="Impurity.MonteCarloSamples"/>, <see cref="Gf{TMesh}"/>
/// and <see cref="TwoParticle{TMesh}"/>; <see cref="Blocks{T}"/> of functions, or of such blocks for a Block2Gf; and arrays,
/// <c>ImmutableArray</c>s and <c>ImmutableDictionary</c>s by name of any of these.
/// </summary>
public static class Archive
{
    /// <summary>What lies at a path and below it, parents first. No data are read, and functions are not opened unless the path names one.</summary>
    /// <param name="file">The archive.</param>
    /// <param name="path">Where to start.</param>
    /// <param name="depth">How many levels to go down; by default all.</param>
    public static Fin<ImmutableArray<ArchiveEntry>> Browse(string file, string path = "/", int? depth = null) =>
        Reading<ImmutableArray<ArchiveEntry>>(file, path, node =>
            [.. TriqsEntries.Below(node, Require.Between(depth ?? int.MaxValue, 0, int.MaxValue, nameof(depth)))]
        );

    /// <summary>
    /// The value at a path. Another type is an error that says what is there, and so is a number that would lose something.
    /// <c>object</c> takes whatever is there, with an <see cref="ArchiveEntry"/> for what has no type here.
    /// The <c>singularity</c> of a function of TRIQS 1 or 2 reads as a <see cref="Tail"/>.
    /// </summary>
    public static Fin<T> Read<T>(string file, string path) => Reading(file, path, node => (T)TriqsValueReader.Read(node, typeof(T)));

    /// <summary>Adds a value to an archive, or makes a new one. All else in the file stays as it is.</summary>
    /// <param name="file">The archive.</param>
    /// <param name="path">The place; groups on the way are made.</param>
    /// <param name="value">The value.</param>
    /// <param name="replace">Whether to replace what is at the path. By default that is refused.</param>
    public static Fin<Unit> Write(string file, string path, object value, bool replace = false) => WriteAll(file, [(path, value)], replace);

    /// <summary>Several values in one step, so that either all are written or none.</summary>
    internal static Fin<Unit> WriteAll(string file, IEnumerable<(string Path, object Value)> values, bool replace) =>
        FileProblem.Writing(file, () =>
        {
            if (!GfFile.NamesArchive(file))
                throw new FileProblem("the name of an archive ends in .h5 or .hdf5.");
            (string Path, object Value)[] all = [.. values.Select(one => (Selection.Normalised(one.Path), one.Value))];
            ArchiveUpdate.Write(file, TriqsValueWriter.Tree(all), [.. all.Select(one => one.Path)], taken => replace ? null : taken.Path);
            return Unit.Default;
        });

    /// <summary>Opens an archive for a reader of any layout, and turns what goes wrong into a failure.</summary>
    internal static Fin<T> Reading<T>(string file, string path, Func<Hdf5Node, T> read) =>
        FileProblem.Catch(file, Cause.Unreadable, () =>
            GfFile.IsArchive(file)
                ? Hdf5Node.Open(file, root => read(Selection.Parts(path).Aggregate(TriqsLayout.OfKnownVersion(root), Member)))
                : throw new FileProblem("this is no HDF5 file.")
        );

    private static Hdf5Node Member(Hdf5Node group, string name) =>
        TriqsLayout.OfKnownVersion(
            group.Find(name)
                ?? (TriqsLayout.IsList(group) ? group.Find(name.PadLeft(10, '0')) : null)
                ?? throw group.Problem(
                    $"there is no '{name}' here"
                        + (group.Links.Count == 0 ? "" : $", only {Selection.Listed([.. group.Links.Select(link => link.Name)])}")
                )
        );
}
