using Gf.Typed.Continuation;
using LanguageExt;

namespace Gf.Typed.Electronic;

/// <summary>A spin channel on the real axis, by any method of continuation.</summary>
public static class ChannelSpectra
{
    extension<TPoints>(SpinChannel<TPoints> channel)
        where TPoints : IMomentumMesh
    {
        /// <summary>A(k, w). The diagonal of G is continued in the molecular orbitals of each k, where an element has one main peak.</summary>
        /// <param name="mesh">The frequencies, from the chemical potential.</param>
        /// <param name="eta">The broadening; by default two mean steps of the mesh.</param>
        /// <param name="method">By default <see cref="Auto"/>.</param>
        /// <param name="orbitals">The molecular orbitals to sum, by rising energy; by default all.</param>
        public Fin<BandSpectrum<TPoints>> Spectrum(
            RealFrequency mesh,
            double? eta = null,
            ContinuationMethod? method = null,
            Range? orbitals = null
        )
        {
            double broadening = Require.NonNegative(eta ?? 2 * (mesh.Max - mesh.Min) / (mesh.Size - 1), nameof(eta));

            ImmutableArray<OrthonormalBasis> x = channel.Orbitals(OrbitalKind.Molecular);
            (Range range, int all) = (orbitals ?? .., x[0].Values.Length);
            (int first, int end) = (range.Start.GetOffset(all), range.End.GetOffset(all));
            if (first < 0 || end <= first || end > all)
                throw new ArgumentException($"The orbitals must be at least one of those from 0 to {all - 1}.", nameof(orbitals));

            Fin<(Gf<RealFrequency> A, ImmutableArray<Evidence> Evidence)> AtK(int k)
            {
                Gf<SparseTime<Fermion>> g = channel.Green.AtFirst(k).InBasis(x[k].Dual);
                double[] levels = [.. x[k].Values.Select(e => Math.Abs(e - channel.Mu))];
                double highest = levels.Max();
                return Failure
                    .FirstOf(
                        Enumerable
                            .Range(first, end - first)
                            .Select(a =>
                                OnMatsubara(g, a, highest, lowest: levels[a] / 16)
                                    .Continue(method)
                                    .In($"k = {channel.Mesh.K(k)}, orbital {a}")
                            )
                    )
                    .Map(each =>
                        (
                            each.Select(one => one.On(mesh, broadening)).Aggregate((a, b) => a + b).ToSpectrum().Values,
                            each.Select(one => one.Evidence[0]).ToImmutableArray()
                        )
                    );
            }
            return Failure
                .FirstOf(Ranks.Map([.. Enumerable.Range(0, channel.Mesh.Size)], AtK))
                .Map(byK => new BandSpectrum<TPoints>(channel.Mesh.Stack(k => byK[k].A), broadening, [.. byK.Select(one => one.Evidence)]));
        }

        /// <summary>Z = 1 / (1 - d Re Sigma_aa / dw) of every orbital at one k, from the continued self-energy.</summary>
        /// <param name="position">The position of k.</param>
        /// <param name="eta">The distance from the real axis, and the step to either side for the derivative.</param>
        /// <param name="kind">The orbitals.</param>
        /// <param name="frequencies">One for each orbital, from the chemical potential; by default F_aa - mu.</param>
        /// <param name="method">By default <see cref="Auto"/>.</param>
        public Fin<ImmutableArray<double>> RealAxisWeights(
            int position,
            double eta,
            OrbitalKind kind = OrbitalKind.Molecular,
            IReadOnlyList<double>? frequencies = null,
            ContinuationMethod? method = null
        )
        {
            Require.Positive(eta);
            OrthonormalBasis x = channel.Orbitals(kind)[Require.Between(position, 0, channel.Mesh.Size - 1)];
            (Matrix fock, Gf<SparseTime<Fermion>> sigma) = (
                x.OfFock(channel.Fock[position]),
                channel.SelfEnergy.AtFirst(position).InBasis(x.Coefficients)
            );
            frequencies ??= [.. Enumerable.Range(0, fock.Rows).Select(a => fock[a, a].Real - channel.Mu)];
            Require.Between(frequencies.Count, fock.Rows, fock.Rows, "The number of frequencies");
            return Failure.FirstOf(
                frequencies.Select(
                    (w, a) =>
                        sigma.Element(a, a).MaxNorm() == 0
                            ? Fin<double>.Succ(1)
                            : OnMatsubara(sigma, a, (fock - channel.Mu).MaxNorm(), lowest: 0)
                                .Continue(method)
                                .In($"orbital {a}")
                                .Map(f => 1 / (1 - (f.At(new(w + eta, eta)) - f.At(new(w - eta, eta))).Scalar.Real / (2 * eta)))
                )
            );
        }
    }

    /// <summary>
    /// A diagonal element on frequencies from no more than <paramref name="lowest"/> to ten times past the levels. Those far below a
    /// level say little about it, and would use up the orders of Padé; so every m-th is taken, which for odd m is the mesh of beta / m.
    /// </summary>
    private static Gf<Matsubara<Fermion>> OnMatsubara(Gf<SparseTime<Fermion>> f, int orbital, double highestLevel, double lowest)
    {
        double beta = f.Mesh.Beta,
            m = Math.Max(1, 2 * Math.Floor((lowest * beta / Math.PI - 1) / 2) + 1);
        int count = (int)Math.Clamp(10 * highestLevel * beta / (2 * Math.PI * m), 512, f.Mesh.Basis.DenseFrequencies.Count);

        // It is real in time; the rest is rounding, or what an iteration left.
        Expanded element = Expanded.Of(f.Mesh.Tabulate(i => f[i, orbital, orbital].Real));
        return new Matsubara<Fermion>(beta / m, count, positiveOnly: true).WithValues(
            element.AtFrequencies([.. Enumerable.Range(0, count).Select(n => m * (2 * n + 1))]).Scaled(beta).Data
        );
    }
}
