using Gf.Typed.Disorder;
using Gf.Typed.Impurity;
using Gf.Typed.Lattices;
using LanguageExt;
using Green = Gf.Typed.Blocks<Gf.Typed.Gf<Gf.Typed.Matsubara<Gf.Typed.Fermion>>>;
using Sigma = Gf.Typed.Blocks<Gf.Typed.SelfEnergy<Gf.Typed.Matsubara<Gf.Typed.Fermion>>>;

namespace Gf.Typed.Embedding;

/// <summary>What DMFT needs of a lattice: the local Green's function of each impurity for given self-energies, and the electrons.</summary>
public sealed class DmftLattice
{
    private readonly Func<ImmutableArray<Sigma>, double, Fin<ImmutableArray<Green>>> green;
    private readonly Func<ImmutableArray<Sigma>, double, Fin<double>> electrons;

    private DmftLattice(
        ImmutableArray<ImmutableArray<SpinOrbitals>> atoms,
        double filling,
        Func<ImmutableArray<Sigma>, double, Fin<ImmutableArray<Green>>> green,
        Func<ImmutableArray<Sigma>, double, Fin<double>> electrons
    ) => (Atoms, Electrons, this.green, this.electrons) = (atoms, filling, green, electrons);

    /// <summary>For each impurity, the atoms on which the interaction acts: one, or the sites of a cluster.</summary>
    public ImmutableArray<ImmutableArray<SpinOrbitals>> Atoms { get; }

    /// <summary>The electrons of both spins in a cell if nothing else is asked for: those of the bands, and else half filling.</summary>
    public double Electrons { get; }

    /// <summary>The bands, unless this is a model lattice or an alloy.</summary>
    public ProjectedBands? Bands { get; private init; }

    /// <summary>The magnetic field on those bands.</summary>
    public double Field { get; private init; }

    /// <summary>Each orbital has the band of a model lattice.</summary>
    /// <param name="lattice">The band.</param>
    /// <param name="levels">The local Hamiltonian of <c>up</c> and <c>down</c>; by default one orbital at 0.</param>
    public static DmftLattice Of(ModelLattice lattice, Blocks<Matrix>? levels = null)
    {
        levels ??= Blocks.Of(("up", Matrix.Diagonal(0)), ("down", Matrix.Diagonal(0)));
        if (
            !levels.Map(h => h.Shape).Equals(Blocks.Of(("up", levels.Values[0].Shape), ("down", levels.Values[0].Shape)))
            || levels.Values.Any(h => h.ImaginaryPart().MaxNorm() > 1e-10 * h.MaxNorm())
        )
            throw new ArgumentException(
                $"The levels must be Hermitian matrices of one size for up and down, and are {levels}.",
                nameof(levels)
            );
        int orbitals = levels["up"].Rows;
        return Local([SpinOrbitals.BySpin(orbitals)], [1], (sigma, mu) =>
            ImmutableArray.Create(sigma[0].Zip(levels, (one, h) => lattice.LocalGreen(one + h, mu)))
        );
    }

    /// <summary>Each species of an alloy is an impurity, in the medium of the coherent potential approximation.</summary>
    public static DmftLattice Of(Alloy alloy) =>
        Local(
            [.. alloy.Species.Select(_ => SpinOrbitals.BySpin(alloy.Orbitals))],
            [.. alloy.Species.Select(species => species.Concentration)],
            (sigma, mu) =>
                Blocks
                    .Of(sigma[0].Names.Select(spin => (spin, sigma.Select(one => one[spin]).ToArray())))
                    .Traverse(all => Cpa.Solve(all, alloy, mu))
                    .Map(media => alloy.Species.Select((_, a) => media.Map(medium => medium.Components[a])).ToImmutableArray())
        );

    /// <summary>The bands of an archive or of a tight-binding model, in a magnetic field.</summary>
    public static DmftLattice Of(ProjectedBands bands, double field = 0) =>
        Of(bands, [.. bands.Impurities.Select((_, i) => ImmutableArray.Create(bands.Orbitals(i)))], field);

    /// <summary>Cellular DMFT: the sites of a supercell are one impurity, with the interaction on each.</summary>
    /// <param name="model">The model on the base lattice.</param>
    /// <param name="cluster">The supercell.</param>
    /// <param name="counts">The k-points along each axis of the zone of the superlattice.</param>
    /// <param name="field">The magnetic field.</param>
    public static DmftLattice Of(TightBinding model, Supercell cluster, int[] counts, double field = 0)
    {
        int orbitals = model.Hoppings.Rows;
        IEnumerable<Flavour> On(string spin, int site) =>
            Enumerable.Range(0, orbitals).Select(a => new Flavour(spin, cluster.Pack(site, a)));
        return Of(
            ProjectedBands.Of(cluster.Fold(model), new(cluster.Lattice, counts), orbitals * cluster.Count).OrThrow(),
            [
                [.. Enumerable.Range(0, cluster.Count).Select(site => new SpinOrbitals(On("up", site), On("down", site)))],
            ],
            field
        );
    }

    internal Fin<ImmutableArray<Green>> LocalGreen(ImmutableArray<Sigma> sigma, double mu) => green(sigma, mu);

    internal Fin<double> ElectronsAt(ImmutableArray<Sigma> sigma, double mu) => electrons(sigma, mu);

    private static DmftLattice Local(
        SpinOrbitals[] atoms,
        double[] shares,
        Func<ImmutableArray<Sigma>, double, Fin<ImmutableArray<Green>>> green
    ) =>
        new([.. atoms.Select(ImmutableArray.Create)], atoms[0].Count, green, (sigma, mu) =>
            green(sigma, mu)
                .Map(all => all.Select((g, i) => shares[i] * g.Values.Sum(one => one.Trace().Density(Tail.Of(one.Rows)).Scalar.Real)).Sum())
        );

    private static DmftLattice Of(ProjectedBands bands, ImmutableArray<ImmutableArray<SpinOrbitals>> atoms, double field)
    {
        CorrelatedBands<Matsubara<Fermion>> At(ImmutableArray<Sigma> sigma, double mu) =>
            new(bands, sigma[0].Values[0].Mesh, sigma) { Mu = mu, Field = field };

        // Projectors are orthonormal only to the digits that were stored, which would leave a term in iw in Delta.
        ImmutableArray<Blocks<Matrix>> scales =
        [
            .. bands
                .OfImpurities(bands.Weights(Projection.Wannier).Shells)
                .Select(weights => weights.Map(w => w.Apply(x => 1 / Math.Sqrt(x.Real)))),
        ];
        return new(
            atoms,
            bands.Electrons,
            (sigma, mu) =>
                At(sigma, mu).LocalGreen().Select((g, i) => g.Zip(scales[i], (one, scale) => one.InBasis(scale))).ToImmutableArray(),
            (sigma, mu) => At(sigma, mu).Electrons()
        )
        {
            Bands = bands,
            Field = field,
        };
    }
}
