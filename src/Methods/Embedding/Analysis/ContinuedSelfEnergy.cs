using Gf.Typed.Continuation;
using LanguageExt;

namespace Gf.Typed.Embedding;

/// <summary>Takes the self-energy of a lattice from the Matsubara axis to the real one.</summary>
public static class ContinuedSelfEnergy
{
    /// <summary>Higher frequencies add time, and nothing that the moments do not say.</summary>
    private const int MostFrequencies = 400;

    /// <summary>A distance from the axis that no scattering rate notices, in eV.</summary>
    private const double Eta = 1e-6;

    extension(CorrelatedBands<Matsubara<Fermion>> lattice)
    {
        /// <summary>The lattice on real frequencies, and how each distinct block of its self-energy was continued.</summary>
        /// <param name="mesh">The real frequencies.</param>
        /// <param name="errors">The error bars of the self-energies, in any blocks that those may have; by default they are estimated.</param>
        /// <param name="method">By default <see cref="Auto"/>.</param>
        public Fin<(
            CorrelatedBands<RealFrequency> Lattice,
            ImmutableArray<(int Impurity, string Block, Evidence Evidence)> Evidence
        )> Continue(RealFrequency mesh, IReadOnlyList<Blocks<Gf<Matsubara<Fermion>>>>? errors = null, ContinuationMethod? method = null)
        {
            var low = new Matsubara<Fermion>(lattice.Mesh.Beta, Math.Min(lattice.Mesh.Count, MostFrequencies), positiveOnly: true);
            Dictionary<Gf<Matsubara<Fermion>>, Fin<SelfEnergy<RealFrequency>>> done = [];
            List<(int, string, Evidence)> evidence = [];
            Fin<Blocks<SelfEnergy<RealFrequency>>> Impurity(int i, Blocks<Gf<Matsubara<Fermion>>>? bars)
            {
                Blocks<Gf<Matsubara<Fermion>>> whole = lattice.SelfEnergies[i].Map(sigma => sigma.Total().On(low));
                BlockStructure structure = BlockStructure.Of(whole.Map(g => new[] { g[0], g[low.Size - 1] }), 1e-12);
                (var totals, var constants) = (structure.Split(whole), structure.Split(lattice.SelfEnergies[i].Map(sigma => sigma.Static)));
                Fin<SelfEnergy<RealFrequency>> Block(string name) =>
                    done.TryGetValue(totals[name], out var known)
                        ? known
                        : done[totals[name]] = SelfEnergy
                            .Of(constants[name], totals[name] - constants[name])
                            .Continue(method, bars is null ? null : Rising(structure.Split(bars)[name].On(low)))
                            .Map(continued =>
                            {
                                evidence.AddRange(continued.Evidence.Select(one => (i, name, one)));
                                return SelfEnergy.Of(continued.Constant, continued.On(mesh, Eta) - continued.Constant);
                            });
                return Blocks.Of(totals.Names.Select(name => (name, name))).Traverse(Block).Map(structure.Join);
            }
            Fin<Blocks<SelfEnergy<RealFrequency>>> WithErrors(int i) =>
                errors is null
                    ? Impurity(i, null)
                    : lattice.Bands.StructureOf(i, errors[i].Map(g => g.Rows)).Bind(structure => Impurity(i, structure.Join(errors[i])));
            return Failure
                .FirstOf(lattice.SelfEnergies.Select((_, i) => WithErrors(i).In($"impurity {i}")))
                .Map(real =>
                    (
                        new CorrelatedBands<RealFrequency>(lattice.Bands, mesh, real)
                        {
                            Mu = lattice.Mu,
                            Field = lattice.Field,
                            DoubleCounting = lattice.DoubleCounting,
                        },
                        evidence.ToImmutableArray()
                    )
                );
        }
    }

    /// <summary>The errors of a fitted tail are small but all one error, so no frequency counts as better known than a lower one.</summary>
    private static Noise? Rising(Gf<Matsubara<Fermion>> errors)
    {
        Complex[] bars = [.. errors.Data];
        double least = 1e-3 * Vectors.LargestModulus(errors.Point(0));
        for (int i = 0; i < bars.Length; i++)
            bars[i] = Math.Max(bars[i].Magnitude, i < errors.Area ? least : bars[i - errors.Area].Real);
        return least > 0 ? Noise.ErrorBars(new Gf<Matsubara<Fermion>>(errors.Mesh, errors.Rows, errors.Rows, bars)) : null;
    }
}
