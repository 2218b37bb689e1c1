using System.Collections.Concurrent;
using Gf.Typed.Impurity;

namespace Gf.Typed.Embedding;

/// <summary>
/// The bands of a crystal with their projections on local shells, from an archive of dft_tools or from a tight-binding model. The correlated
/// shells of one sort are one impurity. Energies are in eV.
/// </summary>
public sealed partial class ProjectedBands
{
    private readonly ConcurrentDictionary<(int Channel, Projection Projection, bool OnPath), ProjectedPencil[]> pencils = [];
    private readonly ConcurrentDictionary<Projection, (Blocks<Matrix>, ImmutableArray<Blocks<Matrix>>)> weights = [];

    /// <param name="kind">The treatment of the spin.</param>
    /// <param name="electrons">Those in the bands.</param>
    /// <param name="correlated">The correlated shells.</param>
    /// <param name="impurityOf">For each of them, counted from 0 without a gap.</param>
    /// <param name="zone">By channel and k, with weights that sum to 1.</param>
    internal ProjectedBands(SpinKind kind, double electrons, ShellSet correlated, ImmutableArray<int> impurityOf, BandPoint[][] zone) =>
        (Kind, Electrons, Correlated, ImpurityOf, Zone) = (kind, electrons, correlated, impurityOf, zone);

    /// <summary>The treatment of the spin.</summary>
    public SpinKind Kind { get; }

    /// <summary>The names of the blocks: <c>up</c> and <c>down</c>, or <c>ud</c>.</summary>
    public ImmutableArray<string> Spins => Kind >= SpinKind.SpinOrbit ? ["ud"] : ["up", "down"];

    /// <summary>The electrons of both spins in these bands, for one cell.</summary>
    public double Electrons { get; }

    /// <summary>The number of k-points of the zone, or of its irreducible wedge.</summary>
    public int PointCount => Zone[0].Length;

    /// <summary>The shells that interact.</summary>
    public ImmutableArray<LocalShell> CorrelatedShells => Correlated.Shells;

    /// <summary>The shells of the partial projectors; none if there are no such projectors.</summary>
    public ImmutableArray<LocalShell> PartialShells => Partial.Shells;

    /// <summary>For each correlated shell, its impurity.</summary>
    public ImmutableArray<int> ImpurityOf { get; }

    /// <summary>The first shell of each impurity.</summary>
    public ImmutableArray<LocalShell> Impurities => OfImpurities(CorrelatedShells);

    /// <summary>The volume of the primitive cell in cubic bohr, if it is known.</summary>
    public double? CellVolume { get; internal init; }

    /// <summary>The path of a model, once <see cref="Along"/> has given it one. An archive does not name the points of its path.</summary>
    public KPath? Path { get; private init; }

    internal ShellSet Correlated { get; }

    internal ShellSet Partial { get; init; } = ShellSet.Empty;

    internal BandPoint[][] Zone { get; }

    internal BandPoint[][]? PathPoints { get; init; }

    /// <summary>By channel and partial shell, the density matrix of the bands below these.</summary>
    internal Matrix[][] Below { get; init; } = [];

    /// <summary>The Cartesian rotations that make the zone of the wedge.</summary>
    internal Matrix[] Rotations { get; init; } = [Matrix.Identity(3)];

    /// <summary>H at a k of the zone.</summary>
    public Matrix Hamiltonian(int k, string spin) => Point(k, spin).H;

    /// <summary>The weight of a k.</summary>
    public double Weight(int k) => Point(k, Spins[0]).Weight;

    /// <summary>P, the orbitals of a correlated shell by the bands, in the global frame.</summary>
    public Matrix Projector(int k, string spin, int shell) =>
        Point(k, spin).Wannier[Require.Between(shell, 0, CorrelatedShells.Length - 1)];

    /// <summary>P X P^H, from the bands down to a correlated shell.</summary>
    public Matrix Downfold(int k, string spin, int shell, Matrix x) => Projector(k, spin, shell) * x * Projector(k, spin, shell).Adjoint();

    /// <summary>P^H X P, from a correlated shell up to the bands.</summary>
    public Matrix Upfold(int k, string spin, int shell, Matrix x) => Projector(k, spin, shell).Adjoint() * x * Projector(k, spin, shell);

    /// <summary>The mean over the operations of the crystal, of a matrix for each correlated shell in the global frame.</summary>
    public ImmutableArray<Matrix> Symmetrised(IReadOnlyList<Matrix> matrices) =>
        matrices.Select(m => m.Shape).SequenceEqual(CorrelatedShells.Select(shell => shell.Rotation.Shape))
            ? Correlated.Symmetrised(matrices)
            : throw new ArgumentException(
                $"The shells have the sizes {string.Join(", ", CorrelatedShells.Select(shell => shell.Size))}.",
                nameof(matrices)
            );

    /// <summary>The local Hamiltonian of each impurity, in its local frame.</summary>
    public ImmutableArray<Blocks<Matrix>> Levels() => LocalMean(h => h);

    /// <summary>The smallest blocks of each impurity that the local Green's function of these bands allows.</summary>
    /// <param name="threshold">The least element of the local Hamiltonian, of its second moment, or of the density matrix at beta = 40, that joins two orbitals.</param>
    public ImmutableArray<BlockStructure> Structure(double threshold = 1e-5)
    {
        ImmutableArray<Blocks<Matrix>> density = LocalMean(h => h.Apply(e => Fermi.Function(e.Real, 40))),
            spread = LocalMean(h => h * h);
        return
        [
            .. Levels()
                .Select(
                    (h, i) =>
                        BlockStructure.Of(
                            h.Zip(density[i], (x, y) => new[] { x, y }).Zip(spread[i], (both, z) => (Matrix[])[.. both, z]),
                            threshold
                        )
                ),
        ];
    }

    /// <summary>The flavours of an impurity whose blocks are whole spins.</summary>
    public SpinOrbitals Orbitals(int impurity) =>
        (Kind, Impurities[impurity].Size) switch
        {
            (SpinKind.SpinOrbit, var n) => SpinOrbitals.InOneBlock(n / 2),
            (SpinKind.SpinOrbitInterleaved, var n) => new(
                Enumerable.Range(0, n / 2).Select(a => new Flavour("ud", 2 * a)),
                Enumerable.Range(0, n / 2).Select(a => new Flavour("ud", 2 * a + 1))
            ),
            var (_, n) => SpinOrbitals.BySpin(n),
        };

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Electrons:G6} electrons in up to {Zone.Max(points => points.Max(point => point.H.Rows))} bands at {PointCount} k-points, with correlated shells of {string.Join(", ", CorrelatedShells.Select(shell => shell.Size))} orbitals"
        );

    /// <summary>Of what each correlated shell has, that of the first of each impurity.</summary>
    internal ImmutableArray<T> OfImpurities<T>(IReadOnlyList<T> byShell) =>
        [.. Enumerable.Range(0, ImpurityOf.Max() + 1).Select(i => byShell[ImpurityOf.IndexOf(i)])];

    internal int ChannelOf(string spin) =>
        Spins.IndexOf(spin) is var index and >= 0
            ? Math.Min(index, Zone.Length - 1)
            : throw new ArgumentException($"The spins are {string.Join(" and ", Spins)}, not '{spin}'.", nameof(spin));

    internal ShellSet ShellsOf(Projection projection) =>
        projection switch
        {
            Projection.Wannier => Correlated,
            Projection.Partial => Partial,
            _ => ShellSet.Empty,
        };

    /// <summary>The terms of the k-sum. A point of the path has the weight 1.</summary>
    internal ProjectedPencil[] Pencils(int channel, Projection projection, bool onPath = false) =>
        pencils.GetOrAdd((channel, projection, onPath), _ =>
            [
                .. from point in (onPath ? PathPoints! : Zone)[channel]
                let projectors = projection == Projection.Partial
                    ? point.Partial!
                    : ShellsOf(projection).Shells.Select((_, s) => new[] { point.Wannier[s] })
                select Pencil(
                    point,
                    onPath ? 1 : point.Weight,
                    projectors.SelectMany((all, s) => all.Select(q => (ShellsOf(projection).Starts[s], q.View)))
                ),
            ]
        );

    internal static ProjectedPencil Pencil(BandPoint point, double weight, IEnumerable<(int, Dense<Complex>)> outputs) =>
        new(point.H.View, weight, new([.. point.Wannier.SelectMany(p => p.Data)], point.Wannier.Sum(p => p.Rows), point.H.Rows), outputs);

    /// <summary>The limits of z G(z), for the trace and for each shell. A search for mu asks for them at every step.</summary>
    internal (Blocks<Matrix> Trace, ImmutableArray<Blocks<Matrix>> Shells) Weights(Projection projection) =>
        weights.GetOrAdd(projection, _ =>
        {
            var far = new Matsubara<Fermion>(1e-12, 1, positiveOnly: true);
            (var trace, var shells) = Ranks.Alone(() => this.On(far).Local(projection));
            Blocks<Matrix> Limit(Blocks<Gf<Matsubara<Fermion>>> green) => green.Map(g => (far.Z(0) * g[0]).HermitianPart());
            return (Limit(trace), [.. shells.Select(Limit)]);
        });

    /// <summary>The k-sum of a function of H, for each impurity.</summary>
    internal ImmutableArray<Blocks<Matrix>> LocalMean(Func<Matrix, Matrix> function)
    {
        Matrix[] Projected(BandPoint point, Matrix f) => Array.ConvertAll(point.Wannier, p => p * f * p.Adjoint());
        ImmutableArray<Matrix>[] means =
        [
            .. from points in Zone
            let each = Threads.Map(points, point => Projected(point, point.Weight * function(point.H)))
            select Correlated.Symmetrised([
                .. CorrelatedShells.Select((_, s) => each.Select(shells => shells[s]).Aggregate((a, b) => a + b)),
            ]),
        ];
        return
        [
            .. Impurities.Select(
                (shell, i) =>
                    Blocks.Of(Spins.Select(spin => (spin, shell.ToLocal(means[ChannelOf(spin)][ImpurityOf.IndexOf(i)]).HermitianPart())))
            ),
        ];
    }

    private BandPoint Point(int k, string spin) => Zone[ChannelOf(spin)][Require.Between(k, 0, PointCount - 1)];
}
