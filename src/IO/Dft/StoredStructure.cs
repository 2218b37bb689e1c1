using System.Text.RegularExpressions;
using Gf.Typed.Embedding;

namespace Gf.Typed.IO;

/// <summary>
/// The <c>block_structure</c> of dft_tools. Up to version 3.0 a block has a list of index names, and later a size. Versions before 3.0 have
/// neither <c>transformation</c> nor <c>corr_to_inequiv</c>, and a member that Python had as None is the text "None".
/// </summary>
internal sealed partial class StoredStructure
{
    public const string Tag = "BlockStructure";

    /// <summary>As for the shells of the bands.</summary>
    private const int MostOrbitals = 1000;

    private readonly ImmutableArray<DegenerateBlocks> degenerate;

    /// <param name="group">The structure, or a group into which its members were saved one by one.</param>
    public StoredStructure(Hdf5Node group)
    {
        Path = group.Path;
        Hdf5Node[] solvers = DftShells.Items(group["gf_struct_solver"], 1);
        Hdf5Node[] maps = DftShells.Items(group["solver_to_sumk"], solvers.Length);
        Hdf5Node[] shells = DftShells.Items(group["gf_struct_sumk"], solvers.Length);
        Hdf5Node[]? transformations = Present(group, "transformation") is { } list ? DftShells.Items(list, shells.Length) : null;
        ImpurityOf = Present(group, "corr_to_inequiv") is { } numbers ? [.. DftShells.Numbers(numbers).Select(i => (int)i)] : null;
        if (
            ImpurityOf is { } known
            && (known.Length != shells.Length || !known.Distinct().Order().SequenceEqual(Enumerable.Range(0, solvers.Length)))
        )
            throw group["corr_to_inequiv"]
                .Problem($"this must give each of the {shells.Length} shells one of the {solvers.Length} impurities");

        // As in dft_tools, an impurity has the transformation of its first shell.
        SolverBasis Basis(Hdf5Node solver, int impurity)
        {
            int shell = ImpurityOf?.IndexOf(impurity) ?? LikelyShell(group, shells, impurity, solvers.Length, maps[impurity]);
            return Untyped.Checked(() => BasisOf(solver, maps[impurity], Indices(shells[shell]), transformations?[shell]), Path);
        }
        Bases = [.. solvers.Select(Basis)];
        Hdf5Node[]? groups = Present(group, "deg_shells") is { } stored ? DftShells.Items(stored, 0) : null;
        degenerate = [.. Bases.Select((basis, i) => new DegenerateBlocks(groups?.ElementAtOrDefault(i), basis))];
    }

    public string Path { get; }

    /// <summary>The basis of the solver of each impurity.</summary>
    public ImmutableArray<SolverBasis> Bases { get; }

    /// <summary>The impurity of each correlated shell, if it is stored.</summary>
    public ImmutableArray<int>? ImpurityOf { get; }

    public static bool Is(Hdf5Node group) => group.IsGroup && (TriqsLayout.Tag(group) == Tag || group.LinkOf("solver_to_sumk") is not null);

    /// <summary>Whether another structure would put a self-energy in the same place.</summary>
    public bool ActsLike(StoredStructure other) => Bases.Select(Actions).SequenceEqual(other.Bases.Select(Actions));

    /// <summary>
    /// The blocks of each impurity as this structure has them, or null if they are others. A block that is missing is taken from one that
    /// <c>deg_shells</c> makes equal to it, or else as spin up.
    /// </summary>
    public StoredBlock[][]? Completed(StoredBlock[][] impurities)
    {
        if (impurities.Length != Bases.Length)
            return null;
        var completed = new StoredBlock[Bases.Length][];
        foreach ((int i, SolverBasis basis) in Bases.Index())
        {
            bool Suits(StoredBlock block) =>
                block.Name is { } name && basis.Blocks.Names.Contains(name) && basis.Blocks[name].IndexNames.Length == block.Function.Rows;
            if (!impurities[i].All(Suits))
                return null;
            StoredBlock[] given = [.. impurities[i].Select(block => InOrderOf(basis.Blocks[block.Name!].IndexNames, block))];
            completed[i] = degenerate[i].Completed(given);
            if (completed[i].Length < basis.Blocks.Names.Length)
                completed[i] = StoredBlock.WithSpinDown(completed[i]);
            if (completed[i].Length != basis.Blocks.Names.Length || !completed[i].All(Suits))
                return null;
        }
        return completed;
    }

    public override string ToString() => string.Join("; ", Bases);

    private static Blocks<(string, Matrix)> Actions(SolverBasis basis) => basis.Blocks.Map(block => (block.Spin, block.Transformation));

    /// <summary>A block whose orbitals have the names of the structure goes by those names, and any other by its order.</summary>
    private static StoredBlock InOrderOf(ImmutableArray<string> names, StoredBlock block) =>
        block.IndexNames.Length == names.Length && names.All(block.IndexNames.Contains)
            ? block.Picked([.. names.Select(name => block.IndexNames.IndexOf(name))])
            : block;

    private static Hdf5Node? Present(Hdf5Node group, string name) => group.Find(name) is { } member && !IsNone(member) ? member : null;

    private static bool IsNone(Hdf5Node node) => node.IsDataset && node.Content == Hdf5Content.Text && node.Text() == "None";

    /// <summary>
    /// Without <c>corr_to_inequiv</c> there is no transformation either, and only the size of the shell matters. It is told by
    /// <c>sumk_to_solver</c>, which lists every orbital of the shell.
    /// </summary>
    private static int LikelyShell(Hdf5Node group, Hdf5Node[] shells, int impurity, int impurities, Hdf5Node map)
    {
        if (shells.Length == impurities)
            return impurity;
        if (Present(group, "transformation") is not null)
            throw group.Problem("a transformation needs corr_to_inequiv, which says whose it is");
        int orbitals = (Present(group, "sumk_to_solver") is { } back ? DftShells.Items(back, impurities)[impurity] : map).Links.Count;
        int shell = Array.FindIndex(shells, one => Indices(one).Values.Sum(names => names.Length) == orbitals);
        return shell >= 0 ? shell : throw group["gf_struct_sumk"].Problem($"no shell has the {orbitals} orbitals of impurity {impurity}");
    }

    private static SolverBasis BasisOf(Hdf5Node solver, Hdf5Node map, Blocks<ImmutableArray<string>> spins, Hdf5Node? transformation)
    {
        Dictionary<(string Block, string Index), (string Spin, string Index)> targets = [];
        foreach (Hdf5Node entry in map.IsGroup ? map.Children : [])
            targets[Pair(entry.Name, entry)] = entry.IsGroup ? Pair(DftShells.Items(entry, 2)) : Pair(entry.Text(), entry);

        (string Spin, int Orbital) Target(string block, ImmutableArray<string> names, int position)
        {
            // Later versions count the indices of an older structure, and keep its other members as they are.
            if (
                !targets.TryGetValue((block, names[position]), out var target) && !targets.TryGetValue((block, Label(position)), out target)
            )
                throw map.Problem($"the index {names[position]} of the block {block} is missing");
            int orbital = spins.Names.Contains(target.Spin) ? spins[target.Spin].IndexOf(target.Index) : -1;
            return orbital >= 0
                ? (target.Spin, orbital)
                : throw map.Problem($"gf_struct_sumk has no index {target.Index} of {target.Spin}");
        }

        SolverBlock Block(string name, ImmutableArray<string> names)
        {
            (string Spin, int Orbital)[] rows = [.. names.Select((_, position) => Target(name, names, position))];
            string spin = rows[0].Spin;
            if (rows.Any(row => row.Spin != spin))
                throw map.Problem($"the block {name} has orbitals of two spins");
            int size = spins[spin].Length;
            Matrix turn =
                transformation is null || IsNone(transformation)
                    ? Matrix.Identity(size)
                    : DftShells.Square(transformation.IsGroup ? transformation[spin] : transformation, size);
            return new(spin, Matrix.Create(rows.Length, size, (i, a) => turn[rows[i].Orbital, a]), names);
        }
        return new(
            spins.Map(names => names.Length),
            Blocks.Of(Indices(solver).Select(block => (block.Name, Block(block.Name, block.Value))))
        );
    }

    /// <summary>The index names of each block, from a dictionary or from a list of pairs.</summary>
    private static Blocks<ImmutableArray<string>> Indices(Hdf5Node structure)
    {
        if (!structure.IsGroup || structure.Links.Count == 0)
            throw structure.Problem("this must hold at least one block");
        IEnumerable<(string Name, Hdf5Node Indices)> blocks = TriqsLayout.IsList(structure)
            ? DftShells.Items(structure, 1).Select(pair => DftShells.Items(pair, 2)).Select(pair => (pair[0].Text(), pair[1]))
            : structure.Children.Select(block => (block.Name, block));
        return Untyped.Checked(() => Blocks.Of([.. blocks.Select(block => (block.Name, Names(block.Indices)))]), structure.Path);
    }

    private static ImmutableArray<string> Names(Hdf5Node indices)
    {
        IEnumerable<string> names =
            indices.IsGroup ? DftShells.Items(indices, 1).Select(Label)
            : indices.Content == Hdf5Content.Text ? indices.Texts()
            : indices.Shape is not [] ? indices.Numbers().Select(Label)
            : Enumerable.Range(0, indices.Number() is >= 1 and <= MostOrbitals and var size ? (int)size : 0).Select(i => Label(i));
        return names.Distinct().Count() is >= 1 and <= MostOrbitals and var count && count == names.Count()
            ? [.. names]
            : throw indices.Problem($"a block has from 1 to {MostOrbitals} distinct indices");
    }

    private static string Label(double number) => Invariant($"{number}");

    private static string Label(Hdf5Node index) => index.Content == Hdf5Content.Text ? index.Text() : Label(index.Number());

    private static (string, string) Pair(Hdf5Node[] items) => (items[0].Text(), Label(items[1]));

    /// <summary>A block and an index as Python prints them: ('up_0', 0), (u'up', 'xy') or ('up', np.int64(2)).</summary>
    private static (string, string) Pair(string literal, Hdf5Node place) =>
        PythonValue().Matches(literal) is [var block, var index]
            ? (block.Groups["value"].Value, index.Groups["value"].Value)
            : throw place.Problem($"{literal} is not a block and an index");

    [GeneratedRegex("""'(?<value>[^']*)'|"(?<value>[^"]*)"|(?<![\w.])(?<value>-?\d+)""")]
    private static partial Regex PythonValue();
}
