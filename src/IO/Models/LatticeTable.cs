using Gf.Typed.Disorder;
using Gf.Typed.Embedding;
using Gf.Typed.Lattices;

namespace Gf.Typed.IO;

/// <summary>The table [lattice] of a DMFT model.</summary>
internal static class LatticeTable
{
    /// <summary>The longest side of a cluster, in cells. No solver takes nearly as many sites.</summary>
    private const int LargestCluster = 32;

    /// <summary>The limits of a mesh, at either of which H(k) takes some 16 GB.</summary>
    private const int MostPoints = 1 << 26,
        MostElements = 1 << 30;

    private static readonly string[] Kinds = ["name", "bravais", "wannier", "archive"];

    private static readonly BravaisLattice[] Named =
    [
        BravaisLattice.Chain,
        BravaisLattice.Square,
        BravaisLattice.Triangular,
        BravaisLattice.SimpleCubic,
        BravaisLattice.Bcc,
        BravaisLattice.Fcc,
    ];

    public static DmftLattice Read(ModelTable model, ModelTable table, WannierKeys wannier, int? kPoints) =>
        Kinds.Where(table.Has).ToArray() switch
        {
            ["name"] => OfName(model, table),
            ["archive"] when kPoints is not null => throw table.Problem("archive", "has its own k-points"),
            ["archive"] => OfArchive(model, table),
            [_] => OfHoppings(model, table, wannier, kPoints),
            [] => throw new FileProblem($"[lattice] needs one of the keys {string.Join(", ", Kinds)}."),
            var given => throw table.Problem(given[1], $"does not go with lattice.{given[0]}"),
        };

    private static DmftLattice OfArchive(ModelTable model, ModelTable table)
    {
        DftGroups groups = DftGroups.Of(table.Table("groups").Text);
        return DmftLattice.Of(DftArchive.Read(table.File("archive")!, groups).OrProblem(), model.Number("field") ?? 0);
    }

    private static DmftLattice OfName(ModelTable model, ModelTable table)
    {
        ModelLattice lattice = ModelParts.Lattice(table, "name")!;
        if (table.Numbers("concentrations") is { } shares)
            return table.Numbers("energies") is { } energies && energies.Length == shares.Length
                ? DmftLattice.Of(new Alloy(lattice, shares.Select((share, a) => new Species(share, energies[a]))))
                : throw table.Problem("energies", $"must give the energy of each of the {shares.Length} species");
        Matrix zero = 0 * Matrix.Identity(table.Whole("orbitals", 1, 8) ?? 1);
        Blocks<Matrix> levels = ModelParts.Levels(model) ?? Blocks.Of(("up", zero), ("down", zero));
        double field = model.Number("field") ?? 0;
        return DmftLattice.Of(lattice, Blocks.Of(levels.Select(h => (h.Name, h.Value + (h.Name == "up" ? -field : field)))));
    }

    private static DmftLattice OfHoppings(ModelTable model, ModelTable table, WannierKeys wannier, int? kPoints)
    {
        BravaisLattice? units = table.Vectors("units") is { } vectors ? table.Checked(() => new BravaisLattice(vectors)) : null;
        TightBinding hoppings = wannier.Read("wannier", units)
            ?? TightBinding.Neighbours(
                units is null
                    ? Named[
                        table.Choice("bravais", ("chain", 0), ("square", 1), ("triangular", 2), ("cubic", 3), ("bcc", 4), ("fcc", 5))!.Value
                    ]
                    : throw table.Problem("units", "does not go with lattice.bravais"),
                table.Numbers("hoppings") ?? throw table.Missing("hoppings", "t to the nearest neighbours, to the next, and so on")
            );
        ConverterInput? input = table.File("inp") is { } inp ? ConverterInput.Read(inp).OrProblem() : null;
        int[] counts = table.Wholes("k") ?? input?.Counts.ToArray() ?? throw table.Missing("k", "the k-points along each axis");
        counts = kPoints is { } along ? [along] : counts;
        double field = model.Number("field") ?? 0;
        if (table.Vectors("cluster") is { } cell)
        {
            int Whole(Cartesian row, int axis) =>
                double.IsInteger(row[axis]) && Math.Abs(row[axis]) <= LargestCluster
                    ? (int)row[axis]
                    : throw table.Problem("cluster", $"must hold whole numbers up to {LargestCluster}");
            var cluster = new Supercell(hoppings.Lattice, cell.Select(row => new Cell(Whole(row, 0), Whole(row, 1), Whole(row, 2))));
            RequireRoom(table, counts, hoppings.Lattice, (double)cluster.Count * hoppings.Hoppings.Rows);
            return DmftLattice.Of(hoppings, cluster, counts, field);
        }
        RequireRoom(table, counts, hoppings.Lattice, hoppings.Hoppings.Rows);

        SpinKind? spinOrbit = table.Choice("spin_orbit", ("interleaved", SpinKind.SpinOrbitInterleaved), ("by-spin", SpinKind.SpinOrbit))
            ?? (input is { SpinOrbit: true } ? SpinKind.SpinOrbitInterleaved : null);
        (int[]? sizes, int[]? sorts) = (table.Wholes("shells"), table.Wholes("sorts", 0));
        if (sorts is not null && sorts.Length != sizes?.Length)
            throw table.Problem("sorts", "must have a number for each of lattice.shells");
        if (sizes?.Sum(size => (long)size) is { } orbitals && orbitals > hoppings.Hoppings.Rows)
            throw table.Problem("shells", $"have {orbitals} orbitals, and the model {hoppings.Hoppings.Rows}");
        LocalShell[] shells = sizes?.Select((size, s) => new LocalShell(s, sorts?[s] ?? s, 0, size)).ToArray()
            ?? input?.Shells.ToArray()
            ?? [new(0, 0, 0, hoppings.Hoppings.Rows)];

        // Wannier90 has the d orbitals as z^2, xz, yz, x^2 - y^2, xy.
        Matrix cubic = Impurity.SlaterTensor.RealHarmonics(2);
        int[] order = [2, 3, 1, 4, 0];
        shells =
        [
            .. shells.Select(shell =>
                shell.Size == (spinOrbit is null ? 5 : 10)
                    ? shell with
                    {
                        Harmonics = Matrix.Create(5, 5, (a, m) => cubic[order[a], m]),
                    }
                    : shell
            ),
        ];
        return DmftLattice.Of(
            ProjectedBands
                .Of(
                    hoppings,
                    new(hoppings.Lattice, counts),
                    model.Positive("electrons") ?? input?.Electrons ?? hoppings.Hoppings.Rows / (spinOrbit is null ? 1.0 : 2),
                    shells,
                    table.Choice("frames", ("wannier", LocalFrames.Wannier), ("diagonal", LocalFrames.Diagonal), ("none", LocalFrames.None))
                        ?? LocalFrames.Wannier,
                    wannier.Read("wannier_down", units),
                    spinOrbit
                )
                .OrProblem(),
            field
        );
    }

    private static void RequireRoom(ModelTable table, int[] counts, BravaisLattice lattice, double orbitals)
    {
        double points = counts is [var along] ? Math.Pow(along, lattice.Dimension) : counts.Aggregate(1.0, (all, count) => all * count);
        if (points > MostPoints || points * orbitals * orbitals > MostElements)
            throw table.Problem(
                "k",
                Invariant($"gives {points:G3} points of {orbitals} orbitals. The limit is {MostPoints:G2} points, ")
                    + Invariant($"and {MostElements:G2} elements of H(k) in all")
            );
    }
}
