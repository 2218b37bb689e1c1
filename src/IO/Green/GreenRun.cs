using Gf.Typed.Electronic;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>One iteration of a run of the Green code, new or legacy, on the whole zone and in its atomic orbitals. Energies are in hartree.</summary>
public sealed class GreenRun
{
    private GreenRun(int iteration, Input input, ImmutableArray<SpinChannel<BrillouinZone>> spins)
    {
        (Iteration, IrreduciblePoints, Degeneracy, Spins) = (iteration, input.Zone.Irreducible, input.Degeneracy, spins);
        ImmutableArray<double>[] populations = [.. spins.Select(spin => spin.Mulliken())];
        Electrons = Degeneracy * populations.Sum(spin => spin.Sum());

        // A spinor has all orbitals of one spin before those of the other.
        double OnAtom(int from, int to) =>
            Degeneracy * populations.Sum(spin => spin.Where((_, a) => a % input.Ends[^1] >= from && a % input.Ends[^1] < to).Sum());
        AtomicCharges = [.. input.Charges.Select((z, atom) => z - OnAtom(atom == 0 ? 0 : input.Ends[atom - 1], input.Ends[atom]))];
    }

    /// <summary>The number of the iteration.</summary>
    public int Iteration { get; }

    /// <summary>One channel for each spin; a single one if the run is restricted or has spinors.</summary>
    public ImmutableArray<SpinChannel<BrillouinZone>> Spins { get; }

    /// <summary>The electrons that an orbital of a channel holds: 2 in a restricted run, else 1.</summary>
    public int Degeneracy { get; }

    /// <summary>The number of k-points that the simulation stores.</summary>
    public int IrreduciblePoints { get; }

    /// <summary>The chemical potential.</summary>
    public double Mu => Spins[0].Mu;

    /// <summary>The electrons in a cell.</summary>
    public double Electrons { get; }

    /// <summary>Mulliken's net charge of each atom; empty if the input does not list the atoms.</summary>
    public ImmutableArray<double> AtomicCharges { get; }

    /// <summary>Reads the three files of a run, and checks that they belong together.</summary>
    /// <param name="simulation">The results, often <c>sim.h5</c>.</param>
    /// <param name="input">The mean field, often <c>input.h5</c>.</param>
    /// <param name="grid">The IR or Chebyshev grid that the run used.</param>
    /// <param name="iteration">By default the last.</param>
    public static Fin<GreenRun> Read(string simulation, string input, string grid, int? iteration = null) =>
        from mean in Archive.Reading(input, "/", InputOf)
        from found in Archive.Reading(simulation, "/", root => IterationOf(root, iteration))
        from basis in GreenGrid.Read<Fermion>(grid, found.Beta)
        from run in Archive.Reading(
            simulation,
            Invariant($"iter{found.Number}"),
            step => Untyped.Checked(() => new GreenRun(found.Number, mean, Channels(step, mean, basis, (input, grid))))
        )
        select run;

    /// <summary>The matrices of a dataset of this shape. Complex numbers are not always marked.</summary>
    internal static Matrix[] Matrices(Hdf5Node dataset, params int[] shape)
    {
        bool pairs = dataset.Shape.SequenceEqual([.. shape, 2]);
        return pairs || dataset.Shape.SequenceEqual(shape)
            ? Untyped.Checked<Matrix[]>(
                () => [.. dataset.Complexes(pairs).Chunk(shape[^1] * shape[^1]).Select(values => new Matrix(values, shape[^1], shape[^1]))],
                dataset.Path
            )
            : throw dataset.Problem($"the shape is [{string.Join(", ", dataset.Shape)}], where [{string.Join(", ", shape)}] is expected");
    }

    private static Input InputOf(Hdf5Node root)
    {
        Hdf5Node overlap = root.At("HF/S-k") ?? throw new FileProblem("this is no input of Green: it has no /HF/S-k.");
        if (overlap.Shape is not [> 0 and var spins, > 0 and var points, > 0 and var size, _, ..])
            throw overlap.Problem("this is not indexed by spin, k and two orbitals");
        var zone = new GreenZone(root, points, size);
        Gf<BrillouinZone>[] BySpin(Hdf5Node dataset) =>
            [.. Matrices(dataset, spins, points, size, size).Chunk(points).Select(all => zone.Mesh.Tabulate(k => all[zone.FileOrder[k]]))];

        int[] ends = [.. root.At("mulliken/last_ao")?.Numbers().Select(end => (int)end) ?? []];
        double[] charges = root.At("mulliken/Zs")?.Numbers() ?? [];
        bool listed = ends.Length == charges.Length && ends is [.., var last] && (last == size || 2 * last == size);
        bool spinors = 2 * (root.At("params/nao")?.Number() ?? ends.LastOrDefault()) == size;
        return new(zone, BySpin(overlap), BySpin(root["HF"]["H-k"]), spins == 1 && !spinors ? 2 : 1, listed ? charges : [], ends);
    }

    private static (int Number, double Beta) IterationOf(Hdf5Node root, int? wanted)
    {
        int number =
            wanted ?? (int)(root.Find("iter") ?? throw new FileProblem("this is no simulation of Green: it has no /iter.")).Number();
        Hdf5Node step =
            root.Find(Invariant($"iter{number}"))
            ?? throw new FileProblem(
                $"there is no iteration {number}, only {Selection.Listed([.. TriqsLayout.InOrder(root.Children).Where(child => child.IsGroup).Select(child => child.Name)])}."
            );
        return (number, new GreenFunction(step["G_tau"]).Mesh.Beta);
    }

    private static ImmutableArray<SpinChannel<BrillouinZone>> Channels(
        Hdf5Node step,
        Input input,
        Basis<Fermion> basis,
        (string Input, string Grid) names
    )
    {
        (GreenFunction g, GreenFunction sigma, GreenZone zone) = (new(step["G_tau"]), new(step["Selfenergy"]), input.Zone);
        int[] shape = [input.Overlap.Length, zone.Irreducible, input.Overlap[0].Rows, input.Overlap[0].Rows];
        foreach (GreenFunction f in (GreenFunction[])[g, sigma])
        {
            if (!f.Shape.AsSpan(1).SequenceEqual(shape))
                throw new FileProblem(
                    $"the run has {f.Shape[1]} spins, {f.Shape[2]} irreducible k-points and {f.Shape[3]} orbitals, but {names.Input} has {shape[0]}, {shape[1]} and {shape[2]}. That is the input of another run."
                );
            if (
                f.Times.Length != basis.Times.Size + 2
                || basis.Times.Points().Where((tau, i) => Math.Abs(tau - f.Times[i + 1]) > 1e-10 * basis.Beta).Any()
            )
                throw new FileProblem(
                    $"the {f.Times.Length - 2} inner times of the run are not the {basis.Times.Size} of {names.Grid}. The run used another grid."
                );
        }

        bool legacy = step.Find("Sigma1") is null;
        Matrix[] statics = Matrices(step[legacy ? "Fock-k" : "Sigma1"], shape);
        SpinChannel<BrillouinZone> Channel(int spin)
        {
            Gf<Product<BrillouinZone, SparseTime<Fermion>>> Inner(GreenFunction f) =>
                zone.Unfolded(slot =>
                    basis.Times.WithValues(f.At(spin, slot).Values[(shape[2] * shape[2])..^(shape[2] * shape[2])], shape[2])
                );
            Gf<BrillouinZone> stored = zone.Unfolded(slot => statics[spin * zone.Irreducible + slot]);
            return new(
                step["mu"].Number(),
                input.Overlap[spin],
                input.Hamiltonian[spin],
                legacy ? stored - input.Hamiltonian[spin] : stored,
                Inner(sigma),
                Inner(g),
                zone.Unfolded(slot => -g.At(spin, slot)[g.Times.Length - 1])
            );
        }
        return [.. Enumerable.Range(0, shape[0]).Select(Channel)];
    }

    private sealed record Input(
        GreenZone Zone,
        Gf<BrillouinZone>[] Overlap,
        Gf<BrillouinZone>[] Hamiltonian,
        int Degeneracy,
        double[] Charges,
        int[] Ends
    );
}
