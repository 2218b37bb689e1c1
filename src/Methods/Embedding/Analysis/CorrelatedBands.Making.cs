using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>Puts bands on a mesh of frequencies.</summary>
public static class CorrelatedBands
{
    extension(ProjectedBands bands)
    {
        /// <summary>The bands without a self-energy.</summary>
        public CorrelatedBands<TMesh> On<TMesh>(TMesh mesh)
            where TMesh : IFrequencyMesh => new(bands, mesh, []);

        /// <summary>
        /// The bands with a self-energy for each impurity, in its local frame. Its blocks are whole spins, those of <see cref="ProjectedBands.Structure"/>,
        /// or one for each orbital. Other blocks, or meshes that differ, are a failure that names both sides.
        /// </summary>
        public Fin<CorrelatedBands<TMesh>> With<TMesh>(params IReadOnlyList<Blocks<SelfEnergy<TMesh>>> selfEnergies)
            where TMesh : IFrequencyMesh
        {
            if (selfEnergies.Count != bands.Impurities.Length)
                return new Failure(
                    Cause.UnsuitableData,
                    $"There are self-energies for {selfEnergies.Count} impurities, and the bands have {bands.Impurities.Length}."
                );
            TMesh mesh = selfEnergies[0].Values[0].Mesh;
            return selfEnergies.SelectMany(blocks => blocks.Values).FirstOrDefault(sigma => !sigma.Mesh.Equals(mesh)) is { } other
                ? new Failure(Cause.UnsuitableData, $"One block of the self-energy is on {mesh}, and another on {other.Mesh}.")
                : Failure
                    .FirstOf(
                        selfEnergies.Select(
                            (blocks, i) => bands.StructureOf(i, blocks.Map(sigma => sigma.Static.Rows)).Map(found => found.Join(blocks))
                        )
                    )
                    .Map(whole => new CorrelatedBands<TMesh>(bands, mesh, whole));
        }

        /// <summary>The structure of an impurity whose blocks have these sizes.</summary>
        internal Fin<BlockStructure> StructureOf(int impurity, Blocks<int> sizes)
        {
            int n = bands.Impurities[impurity].Size;
            Blocks<int> spins = Blocks.Of(bands.Spins.Select(spin => (spin, n)));
            if (sizes.Equals(spins))
                return BlockStructure.Whole(spins);
            BlockStructure Joining(double x) => BlockStructure.Of(spins.Map(_ => new[] { Matrix.Create(n, n, (_, _) => x) }), 0.5);
            bool Suits(BlockStructure structure) => sizes.Equals(structure.Blocks.Map(block => block.Orbitals.Length));
            if (Array.Find([Joining(0), Joining(1)], Suits) is { } plain)
                return plain;
            BlockStructure found = bands.Structure()[impurity];
            return Suits(found)
                ? found
                : new Failure(
                    Cause.UnsuitableData,
                    $"The self-energy has the blocks {BlockStructure.Sizes(sizes)}, and impurity {impurity} of the bands has {found}, or as whole spins {BlockStructure.Sizes(spins)}."
                );
        }
    }
}
