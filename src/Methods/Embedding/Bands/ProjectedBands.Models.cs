using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.Embedding;

public sealed partial class ProjectedBands
{
    /// <summary>The lattice of a model; null for an archive.</summary>
    public BravaisLattice? Lattice => Models.FirstOrDefault()?.Lattice;

    private TightBinding[] Models { get; init; } = [];

    /// <summary>The bands of a tight-binding or Wannier90 model in eV and angstrom. The correlated shells take its first orbitals, one after another.</summary>
    /// <param name="model">The model; with <paramref name="down"/>, that of spin up.</param>
    /// <param name="zone">The k-points.</param>
    /// <param name="electrons">Of both spins in a cell.</param>
    /// <param name="shells">By default one with all orbitals. Their rotations are worked out here.</param>
    /// <param name="frames">The local frames.</param>
    /// <param name="down">The model of spin down, if it differs.</param>
    /// <param name="spinOrbit">If the orbitals of the model include the spin, their order.</param>
    public static Fin<ProjectedBands> Of(
        TightBinding model,
        BrillouinZone zone,
        double electrons,
        IReadOnlyList<LocalShell>? shells = null,
        LocalFrames frames = LocalFrames.Wannier,
        TightBinding? down = null,
        SpinKind? spinOrbit = null
    )
    {
        (int bands, TightBinding[] models) = (model.Hoppings.Rows, down is null ? [model] : [model, down]);
        SpinKind kind =
            spinOrbit >= SpinKind.SpinOrbit ? spinOrbit.Value
            : down is null ? SpinKind.Unpolarised
            : SpinKind.Polarised;
        shells ??= [new(0, 0, 0, bands)];
        int[] sorts = [.. shells.Select(shell => shell.Sort).Distinct()];
        int states = kind >= SpinKind.SpinOrbit ? bands : 2 * bands;
        string? fault =
            shells.Count == 0 || shells.Sum(shell => shell.Size) > bands
                ? $"The shells have {shells.Sum(shell => shell.Size)} orbitals, and the model {bands}."
            : down is not null && (down.Hoppings.Rows != bands || kind != SpinKind.Polarised)
                ? "A model for spin down needs the orbitals of that for spin up, and no spin-orbit coupling."
            : kind >= SpinKind.SpinOrbit && shells.Any(shell => shell.Size % 2 == 1)
                ? "With spin-orbit coupling a shell has an even number of orbitals."
            : shells.GroupBy(shell => shell.Sort).Any(sort => sort.DistinctBy(shell => shell.Size).Count() > 1)
                ? "Shells of one sort must have one size."
            : !(electrons > 0 && electrons < states) ? Invariant($"The model has {states} states, which cannot hold {electrons} electrons.")
            : null;
        return fault is not null
            ? new Failure(Cause.UnsuitableData, fault)
            : WannierFrames
                .Of(models, shells, frames)
                .Map(turned => new ProjectedBands(
                    kind,
                    electrons,
                    new(turned, []),
                    [.. shells.Select(shell => Array.IndexOf(sorts, shell.Sort))],
                    Sampled(models, shells, zone)
                )
                {
                    Models = models,
                    CellVolume = model.Lattice.Volume / Math.Pow(Molecules.Atom.Bohr, 3),
                });
    }

    /// <summary>The bands of a model with a path for A(k, w).</summary>
    /// <exception cref="InvalidOperationException">The bands are those of an archive, which brings its own path.</exception>
    public ProjectedBands Along(KPath path) =>
        Models is []
            ? throw new InvalidOperationException("An archive has bands only on its own path.")
            : new(Kind, Electrons, Correlated, ImpurityOf, Zone)
            {
                Models = Models,
                CellVolume = CellVolume,
                Path = path,
                PathPoints = Sampled(Models, CorrelatedShells, path),
            };

    private static BandPoint[][] Sampled<TPoints>(TightBinding[] models, IReadOnlyList<LocalShell> shells, TPoints points)
        where TPoints : IMomentumMesh
    {
        Matrix[] projectors = WannierFrames.Projectors(shells, models[0].Hoppings.Rows);
        Matrix[] Velocities(TightBinding model, KPoint k) =>
            [
                .. new Cartesian[] { new(1), new(0, 1), new(0, 0, 1) }.Select(axis =>
                    model.Velocity(k, axis) / (Molecules.MeanField.HartreeInEv * Molecules.Atom.Bohr)
                ),
            ];
        return
        [
            .. from model in models
            let h = model.On(points)
            select Enumerable
                .Range(0, points.Size)
                .Select(k => new BandPoint(1.0 / points.Size, h[k], projectors) { Velocities = () => Velocities(model, points.K(k)) })
                .ToArray(),
        ];
    }
}
