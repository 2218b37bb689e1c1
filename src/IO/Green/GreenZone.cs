using System.Text.Json;

namespace Gf.Typed.IO;

/// <summary>The k-points of an input file of Green, and the way from the irreducible ones to all: X(k) = U Y U^H, with Y conjugated first under time reversal.</summary>
internal sealed class GreenZone
{
    private readonly int[] slots;
    private readonly double[] reversed;
    private readonly Matrix[]? rotations;

    public GreenZone(Hdf5Node input, int points, int orbitals)
    {
        bool legacy = input.At("symmetry/k") is null;
        Hdf5Node group = legacy ? input["grid"] : input["symmetry"]["k"];
        double[] Each(string name, string old, int width = 1) =>
            group[legacy ? old : name] is var list && list.Numbers() is var numbers && numbers.Length == width * points
                ? numbers
                : throw list.Problem($"this does not have an entry for each of the {points} k-points");

        KPoint[] k = [.. Each("mesh_scaled", "k_mesh_scaled", 3).Chunk(3).Select(x => new KPoint(x[0], x[1], x[2]))];
        Mesh = Untyped.Checked(() => MeshOf(LatticeOf(input), k), group.Path);
        int[] positions = Untyped.Checked(() => Array.ConvertAll(k, Mesh.PositionOf), group.Path);
        if (Mesh.Size != points || positions.Distinct().Count() < points)
            throw group.Problem("the k-points do not form a regular mesh");
        FileOrder = [.. Enumerable.Range(0, points).OrderBy(i => positions[i])];

        double[] irreducible = group[legacy ? "ir_list" : "ibz2bz"].Numbers();
        (Irreducible, reversed) = (irreducible.Length, Each("tr_conj", "conj_list"));
        slots = Array.ConvertAll(Each("bz2ibz", "index"), representative => Array.IndexOf(irreducible, representative));
        if (slots.Contains(-1))
            throw group.Problem("a k-point is mapped to one that is not irreducible");
        if (!legacy)
            rotations = GreenRun.Matrices(group["k_sym_transform_ao"], points, orbitals, orbitals);
    }

    public BrillouinZone Mesh { get; }

    public int Irreducible { get; }

    /// <summary>For each position of the mesh, the index of that point in the file.</summary>
    public int[] FileOrder { get; }

    public Gf<BrillouinZone> Unfolded(Func<int, Matrix> stored) =>
        Unfolded(slot => new ImaginaryTime<Fermion>(1, 2).Tabulate(_ => stored(slot))).AtSecond(0);

    public Gf<Product<BrillouinZone, TTimes>> Unfolded<TTimes>(Func<int, Gf<TTimes>> stored)
        where TTimes : IMesh
    {
        Gf<TTimes>[] all = [.. Enumerable.Range(0, Irreducible).Select(stored)];
        ImmutableArray<Gf<TTimes>> unfolded = Threads.Map(FileOrder, k =>
        {
            Gf<TTimes> y = reversed[k] == 0 ? all[slots[k]] : all[slots[k]].Conjugate();
            return rotations is null ? y : y.InBasis(rotations[k].Adjoint());
        });
        return Mesh.Stack(position => unfolded[position]);
    }

    private static BrillouinZone MeshOf(BravaisLattice lattice, KPoint[] k)
    {
        int Count(int axis) => k.Select(point => Math.Round(1e5 * (point[axis] - k[0][axis] + 64)) % 1e5).Distinct().Count();
        var unshifted = new BrillouinZone(lattice, Count(0), Count(1), Count(2));
        return unshifted.Shifted(KPoint.Of(axis => Math.Round(k[0][axis] * unshifted.Counts[axis], 9)));
    }

    /// <summary>From PySCF's description of the cell, in its unit of length. A molecule has none.</summary>
    private static BravaisLattice LatticeOf(Hdf5Node input)
    {
        if (input.Find("Cell") is not { } cell)
            return BravaisLattice.SimpleCubic;
        try
        {
            using var json = JsonDocument.Parse(cell.Text());
            if (
                json.RootElement.ValueKind != JsonValueKind.Object
                || !json.RootElement.TryGetProperty("a", out JsonElement units)
                || units.ToString() is "" or "None"
            )
                return BravaisLattice.SimpleCubic;
            double[] x =
            [
                .. units
                    .ToString()
                    .Split([.. " \t\r\n,;[]()'"], StringSplitOptions.RemoveEmptyEntries)
                    .Select(Cells.Number)
                    .OfType<double>(),
            ];
            return x.Length == 9
                ? new([.. x.Chunk(3).Select(unit => new Cartesian(unit[0], unit[1], unit[2]))])
                : throw cell.Problem("the lattice vectors 'a' are not nine numbers");
        }
        catch (JsonException)
        {
            throw cell.Problem("this is no JSON");
        }
    }
}
