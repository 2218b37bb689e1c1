using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>What follows from the sum over Matsubara frequencies.</summary>
public static class Charges
{
    /// <summary>The density matrix of a function that is known to fall as 1 / z, so that noise in its tail does no harm.</summary>
    internal static Matrix OfUnitWeight(Gf<Matsubara<Fermion>> g) => g.Density(Tail.Of(Matrix.Identity(g.Rows)));

    extension(CorrelatedBands<Matsubara<Fermion>> lattice)
    {
        /// <summary>The electrons of both spins in the bands.</summary>
        public double Electrons() => lattice.Densities(Projection.None).Total;

        /// <summary>The density matrix of each correlated shell, in its local frame.</summary>
        public ImmutableArray<Blocks<Matrix>> DensityMatrices() => lattice.Densities(Projection.Wannier).Shells;

        /// <summary>The density matrix of each shell of the partial projectors, with the bands below these included.</summary>
        public Fin<ImmutableArray<Blocks<Matrix>>> PartialCharges()
        {
            ProjectedBands bands = lattice.Bands;
            return bands.Lacks(Projection.Partial) is { } failure
                ? failure
                : lattice
                    .Densities(Projection.Partial)
                    .Shells.Select((shell, s) => Blocks.Of(shell.Select(n => (n.Name, n.Value + bands.Below[bands.ChannelOf(n.Name)][s]))))
                    .ToImmutableArray();
        }

        /// <summary>The same lattice at the chemical potential that gives so many electrons, by default those of its bands.</summary>
        public Fin<CorrelatedBands<Matsubara<Fermion>>> AtFilling(double? electrons = null) =>
            Filling
                .Mu(mu => (lattice with { Mu = mu }).Electrons(), electrons ?? lattice.Bands.Electrons, lattice.Mu, lattice.Mesh.Beta)
                .Map(mu => lattice with { Mu = mu });

        /// <summary>The weights are passed on as known, so that noise in the tail of a self-energy does no harm.</summary>
        private (double Total, ImmutableArray<Blocks<Matrix>> Shells) Densities(Projection projection)
        {
            (var trace, var shells) = lattice.Local(projection);
            (Blocks<Matrix> bands, ImmutableArray<Blocks<Matrix>> weights) = lattice.Bands.Weights(projection);
            Blocks<Matrix> Of(Blocks<Gf<Matsubara<Fermion>>> green, Blocks<Matrix> weight) =>
                green.Zip(weight, (g, w) => g.Density(Tail.Of(w)));
            return (Of(trace, bands).Values.Sum(n => n.Scalar.Real), [.. shells.Select((g, s) => Of(g, weights[s]))]);
        }
    }

    extension(ProjectedBands bands)
    {
        internal Failure? Lacks(Projection projection, bool onPath = false) =>
            onPath && bands.PathPoints is null
                ? new(
                    Cause.UnsuitableData,
                    "The bands have no path. An archive needs the group dft_bands_input, and a model a path of k-points."
                )
            : projection == Projection.Partial
            && (bands.PartialShells.IsEmpty || (onPath ? bands.PathPoints! : bands.Zone)[0][0].Partial is null)
                ? new(
                    Cause.UnsuitableData,
                    "The bands have no partial projectors, which an archive holds in dft_parproj_input. Project on the Wannier functions instead."
                )
            : null;
    }
}
