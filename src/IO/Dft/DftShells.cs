using Gf.Typed.Embedding;

namespace Gf.Typed.IO;

/// <summary>The shells of an archive of dft_tools, with their frames and symmetries.</summary>
internal static class DftShells
{
    public static ShellSet Read(Hdf5Node list, (Hdf5Node Rotations, Hdf5Node? Reversals)? frames, Hdf5Node? symmetry)
    {
        ImmutableArray<LocalShell> shells = [.. Items(list, 1).Select(Shell)];
        if (frames is var (rotations, reversals))
        {
            (Matrix[] turns, double[]? reversed) = (Matrices(rotations, shells), reversals is null ? null : Numbers(reversals));
            if (Array.FindIndex(turns, r => (r * r.Adjoint() - 1).MaxNorm() > 1e-3) is var bad and >= 0)
                throw rotations.Problem($"the rotation of shell {bad} is not unitary");
            shells =
            [
                .. shells.Select((shell, s) => shell with { Rotation = turns[s], IsTimeReversed = reversed?.ElementAtOrDefault(s) == 1 }),
            ];
        }
        return new(shells, symmetry is null ? [] : Operations(symmetry, shells));
    }

    /// <summary>Wien2k notes the orbitals of each impurity in terms of the Y_lm, as rows that act on projectors.</summary>
    public static ShellSet WithHarmonics(ShellSet set, Hdf5Node input)
    {
        if (input.Find("dft_code")?.Text() is not (null or "wien2k") || input.Find("T") is not { IsGroup: true } list)
            return set;
        (Hdf5Node[] stored, double[] impurityOf) = (Items(list, 0), Numbers(input["corr_to_inequiv"]));
        LocalShell With(LocalShell shell, int s) =>
            stored.ElementAtOrDefault((int)impurityOf.ElementAtOrDefault(s)) is { } node
            && shell.Size == 2 * shell.L + 1
            && node.ValueShape.SequenceEqual([shell.Size, shell.Size])
                ? shell with
                {
                    Harmonics = Square(node, shell.Size).Adjoint().Transpose(),
                }
                : shell;
        return new([.. set.Shells.Select(With)], set.Operations);
    }

    public static Hdf5Node[] Items(Hdf5Node list, int least) =>
        list.IsGroup && TriqsLayout.Items(list) is var items && items.Length >= least
            ? items
            : throw list.Problem($"this must be a list of at least {least} items");

    /// <summary>Of an array or of a list.</summary>
    public static double[] Numbers(Hdf5Node node) => node.IsGroup ? [.. Items(node, 0).Select(item => item.Number())] : node.Numbers();

    public static Matrix[] Matrices(Hdf5Node list, ImmutableArray<LocalShell> shells) =>
        [.. Items(list, shells.Length).Take(shells.Length).Select((node, s) => Square(node, shells[s].Size))];

    public static Matrix Square(Hdf5Node node, int size) =>
        node.Complexes() is var numbers && numbers.Length == size * size && numbers.All(Complex.IsFinite)
            ? new(numbers, size, size)
            : throw node.Problem($"this must be a finite {size}x{size} matrix");

    private static LocalShell Shell(Hdf5Node shell) =>
        shell["dim"].Number() is >= 1 and <= 1000 and var size
            ? new((int)shell["atom"].Number(), (int)shell["sort"].Number(), (int)shell["l"].Number(), (int)size)
            : throw shell["dim"].Problem("a shell has from 1 to 1000 orbitals");

    /// <summary>The permutations count atoms from 1.</summary>
    private static ShellOperation[] Operations(Hdf5Node symmetry, ImmutableArray<LocalShell> shells)
    {
        double[] reversed = Numbers(symmetry["time_inv"]);
        (Hdf5Node[] matrices, Hdf5Node[] permutations) = (
            Items(symmetry["mat"], reversed.Length),
            Items(symmetry["perm"], reversed.Length)
        );
        int Target(LocalShell shell, double[] atoms, Hdf5Node place) =>
            shells
                .Index()
                .Where(other =>
                    (other.Item.Atom, other.Item.L, other.Item.Size) == (atoms.ElementAtOrDefault(shell.Atom - 1), shell.L, shell.Size)
                )
                .Select(other => (int?)other.Index)
                .FirstOrDefault()
            ?? throw place.Problem($"this takes atom {shell.Atom} to one without such a shell");
        return
        [
            .. from o in Enumerable.Range(0, reversed.Length)
            let atoms = Numbers(permutations[o])
            select new ShellOperation(
                reversed[o] != 0,
                Matrices(matrices[o], shells),
                [.. shells.Select(shell => Target(shell, atoms, permutations[o]))]
            ),
        ];
    }
}
