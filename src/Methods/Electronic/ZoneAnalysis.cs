using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.Electronic;

/// <summary>What needs a spin channel on the whole zone.</summary>
public static class ZoneAnalysis
{
    extension(SpinChannel<BrillouinZone> channel)
    {
        /// <summary>Mulliken's population of each orbital: the mean of (P S)_aa over the zone. Their sum is the number of electrons in a cell.</summary>
        public ImmutableArray<double> Mulliken()
        {
            Matrix mean = (channel.Density * channel.Overlap).Local();
            return [.. Enumerable.Range(0, mean.Rows).Select(a => mean[a, a].Real)];
        }

        /// <summary>
        /// The channel at other k: S, H and the self-energy through real space, and G from Dyson's equation. It fails if the
        /// overlap does not stay positive definite; in symmetric orbitals it always does.
        /// </summary>
        /// <param name="points">The new points.</param>
        /// <param name="cells">Which cells carry the functions.</param>
        /// <exception cref="InvalidOperationException">The orbitals are eigenvectors.</exception>
        public Fin<SpinChannel<TPoints>> Interpolated<TPoints>(TPoints points, RealSpaceCells cells = RealSpaceCells.WignerSeitz)
            where TPoints : IMomentumMesh
        {
            if (!channel.Localised)
                throw new InvalidOperationException(
                    "The phases of eigenvectors jump from k to k. Interpolate first, and then change the basis."
                );
            Gf<TPoints> Moved(Gf<BrillouinZone> f) => f.Interpolated(points, cells, hermitian: true);
            Gf<TPoints> overlap = Moved(channel.Overlap);
            for (int k = 0; k < points.Size; k++)
                if (overlap[k].LowestEigenvalue() <= 1e-14 * overlap[k].MaxNorm())
                    return new Failure(
                        Cause.UnsuitableData,
                        $"the interpolated overlap is not positive definite at k = {points.K(k)}. Interpolate in symmetric orbitals, or from a finer mesh."
                    );
            return new SpinChannel<TPoints>(
                channel.Mu,
                overlap,
                Moved(channel.Hamiltonian),
                Moved(channel.StaticSelfEnergy),
                channel.SelfEnergy.Interpolated(points, cells, hermitian: true)
            );
        }
    }
}
