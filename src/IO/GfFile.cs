using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>
/// Reads and writes functions as TRIQS archives and as text columns, and reads NumPy files. Reading goes by the content of a file,
/// writing by its extension: <c>.h5</c> or <c>.hdf5</c>; <c>.dat</c> or <c>.txt</c>; <c>.csv</c>. A path or a block can be left out
/// when there is only one.
/// </summary>
public static class GfFile
{
    /// <summary>The extensions that can be written, in lower case.</summary>
    internal static ImmutableArray<string> Extensions { get; } = [".h5", ".hdf5", ".dat", ".txt", ".csv"];

    /// <summary>Whether a file of this name is written as an archive rather than as text.</summary>
    internal static bool NamesArchive(string file) => Path.GetExtension(file).ToLowerInvariant() is ".h5" or ".hdf5";

    /// <summary>Reads a real matrix, such as a covariance, from text with one row a line.</summary>
    public static Fin<Matrix> ReadMatrix(string file) => FileProblem.Catch(file, Cause.Unreadable, () =>
        {
            NumberTable table = NumberTable.Read(file);
            return table.Rows.Find(row => row.Values.Length != table.Columns) is { } ragged
                ? throw ragged.Problem($"there are {ragged.Values.Length} numbers, but {table.Columns} in the first row")
                : Matrix.Create(table.Rows.Count, table.Columns, (i, j) => table.Rows[i].Values[j]);
        });

    /// <summary>Describes every function in a file, also those whose meshes cannot be read.</summary>
    public static Fin<ImmutableArray<FunctionInfo>> List(string file, AxisHints? hints = null) =>
        FileProblem.Catch(file, Cause.Unreadable, () =>
            HoldsArchive(file) ? Listed(file, hints) : [.. Text(file, hints ?? new()).Select(stored => stored.Describe())]
        );

    /// <summary>The function at a path, or all its blocks, with error bars and on whatever mesh the file has.</summary>
    public static Fin<ImmutableArray<StoredFunction>> ReadStored(
        string file,
        string? path = null,
        string? block = null,
        AxisHints? hints = null
    ) => FileProblem.Catch<ImmutableArray<StoredFunction>>(file, Cause.Unreadable, () => [.. Load(file, path, block, hints ?? new())]);

    /// <summary>One function. Another mesh than <typeparamref name="TMesh"/> is an error that says what the file holds.</summary>
    public static Fin<Gf<TMesh>> Read<TMesh>(string file, string? path = null, string? block = null, AxisHints? hints = null)
        where TMesh : IMesh =>
        FileProblem.Catch(file, Cause.Unreadable, () =>
            Typed<TMesh>(Only(Load(file, path, block, (hints ?? new()).Expecting(typeof(TMesh)))))
        );

    /// <summary>One function with four indices.</summary>
    public static Fin<TwoParticle<TMesh>> ReadTwoParticle<TMesh>(string file, string? path = null, string? block = null)
        where TMesh : IMesh => FileProblem.Catch(file, Cause.Unreadable, () =>
        {
            StoredFunction stored = Only(Load(file, path, block, new()));
            return TwoParticle.Of(
                Typed<TMesh>(stored with { TwoParticleShape = null }),
                stored.TwoParticleShape ?? throw new FileProblem($"{stored.Path} does not have four indices. Use Read.")
            );
        });

    /// <summary>All blocks at a path. A lone function becomes one block with its own name.</summary>
    public static Fin<Blocks<Gf<TMesh>>> ReadBlocks<TMesh>(string file, string? path = null, AxisHints? hints = null)
        where TMesh : IMesh =>
        FileProblem.Catch(file, Cause.Unreadable, () =>
            Blocks.Of(
                Load(file, path, null, (hints ?? new()).Expecting(typeof(TMesh)))
                    .Select(stored => (stored.Block ?? stored.Path.Split('/')[^1], Typed<TMesh>(stored)))
            )
        );

    /// <summary>Writes one function.</summary>
    public static Fin<Unit> Write(string file, IGf function, string path = "/G") => Write(file, [new StoredFunction(function, path)]);

    /// <summary>Writes a function with four indices to an archive.</summary>
    public static Fin<Unit> Write<TMesh>(string file, TwoParticle<TMesh> function, string path = "/G")
        where TMesh : IMesh => Write(file, [new StoredFunction(function.Pairs, path) { TwoParticleShape = function.Shape }]);

    /// <summary>Writes blocks, as a TRIQS BlockGf or side by side in text.</summary>
    public static Fin<Unit> Write<TMesh>(string file, Blocks<Gf<TMesh>> blocks, string path = "/G")
        where TMesh : IMesh => Write(file, [.. blocks.Select(block => new StoredFunction(block.Value, path, block.Name))]);

    /// <summary>Writes functions. An existing archive is added to, and keeps all else. A text file takes one path and one mesh.</summary>
    /// <param name="file">The file.</param>
    /// <param name="functions">At least one function, each in a place of its own.</param>
    /// <param name="replace">Whether to replace whatever an archive holds at these paths. By default only a function that this library wrote is replaced.</param>
    public static Fin<Unit> Write(string file, IReadOnlyList<StoredFunction> functions, bool replace = false)
    {
        StoredFunction[] all = [.. functions.Select(stored => stored with { Path = Selection.Normalised(stored.Path) })];
        if (
            all.Length == 0
            || all.GroupBy(stored => stored.Path)
                .Any(group => group.Count() > 1 && group.Select(s => s.Block).OfType<string>().Distinct().Count() < group.Count())
        )
            throw new ArgumentException(
                "There must be at least one function, and those that share a path need distinct block names.",
                nameof(functions)
            );
        foreach (StoredFunction stored in all)
        {
            if (stored.Errors is not null)
                Agreement.Of(stored.Function, stored.Errors);
            if (stored.ScalarTarget)
                Agreement.OfShapes((stored.Function.Rows, stored.Function.Columns), (1, 1));
            if (stored.TwoParticleShape is var (a, b, c, d))
                Agreement.OfShapes((stored.Function.Rows, stored.Function.Columns), (a * b, c * d));
        }

        return FileProblem.Writing(file, () =>
        {
            if (all.Any(stored => stored.Function.Mesh is PadeFrequencies))
                throw new FileProblem("no format holds Padé frequencies. Evaluate the function on Matsubara frequencies.");
            if (NamesArchive(file) && all.Any(stored => stored.Function.Mesh is ThinnedMatsubara<Fermion> or ThinnedMatsubara<Boson>))
                throw new FileProblem("TRIQS has no thinned frequencies. Write text, or convert to a whole mesh first (--to matsubara).");
            string extension = Path.GetExtension(file).ToLowerInvariant();
            if (!Extensions.Contains(extension))
                throw new FileProblem($"the extension '{extension}' names no format. Use .h5, .dat or .csv.");
            if (NamesArchive(file))
                ArchiveUpdate.Write(file, TriqsWriter.Add(new(), all), [.. all.Select(stored => stored.Path).Distinct()], taken =>
                    replace ? null : TriqsWriter.Lost(taken, all)
                );
            else
                TextLines.Write(file, OwnText.Writer(all, csv: extension == ".csv"));
            return Unit.Default;
        });
    }

    private static List<StoredFunction> Load(string file, string? path, string? block, AxisHints hints)
    {
        if (!HoldsArchive(file))
        {
            List<StoredFunction> all = Text(file, hints, path);
            bool IsLabelled(StoredFunction stored) => string.Equals(stored.Label, block, StringComparison.OrdinalIgnoreCase);
            string? labelled = all.Any(stored => stored.Block == block) ? null : all.Find(IsLabelled)?.Block;
            return Selection.Of(all, stored => (stored.Path, stored.Block), path, block is null ? null : labelled ?? block);
        }
        RequireNoTableHints(hints);
        List<StoredFunction> functions = TriqsReader.Read(file, path, block);
        foreach (StoredFunction stored in functions)
            if (stored.Function.Mesh is not IProduct<IMesh, IMesh>)
                hints.Confirm(MeshInfo.Of(stored.Function.Mesh), stored.Path);
        return hints.Negate ? functions.ConvertAll(stored => stored.Negated()) : functions;
    }

    private static ImmutableArray<FunctionInfo> Listed(string archive, AxisHints? hints)
    {
        RequireNoTableHints(hints);
        return TriqsReader.List(archive);
    }

    private static void RequireNoTableHints(AxisHints? hints)
    {
        if (hints is { Columns: not null } or { ErrorsFile: not null })
            throw new FileProblem("this is an archive, which has no columns. Leave out --columns and --errors.");
    }

    private static bool HoldsArchive(string file) => !ElementFiles.IsPattern(file) && IsArchive(file);

    private static List<StoredFunction> Text(string file, AxisHints hints, string? path = null) =>
        ElementFiles.IsPattern(file) ? [ElementFiles.Matching(file, hints)] : TableReader.Read(file, hints, path);

    internal static Gf<TMesh> Typed<TMesh>(StoredFunction stored)
        where TMesh : IMesh =>
        stored.Function.Mesh is not TMesh mesh
            ? throw new FileProblem($"{stored.Path} is on {stored.Function.Mesh}, which is not the mesh that was asked for.")
        : stored.TwoParticleShape is not null ? throw new FileProblem($"{stored.Path} has four indices. Use ReadTwoParticle.")
        : stored.Function.Relabelled(mesh);

    private static StoredFunction Only(List<StoredFunction> blocks) =>
        blocks is [var only]
            ? only
            : throw new FileProblem(
                $"{blocks[0].Path} has several blocks. Choose one, or use ReadBlocks: {Selection.Listed([.. blocks.Select(b => b.Block!)])}."
            );

    internal static bool IsArchive(string file)
    {
        if (!File.Exists(file))
            throw new FileProblem(Directory.Exists(file) ? "this is a folder, not a file." : "there is no such file.");
        if (Hdf5Node.HasSignature(file))
            return true;
        return NamesArchive(file)
            ? throw new FileProblem(
                new FileInfo(file).Length == 0 ? "the file is empty." : "this is no HDF5 file: it does not start with the HDF5 signature."
            )
            : false;
    }
}
