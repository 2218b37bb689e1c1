namespace Gf.Typed.Lattices;

/// <summary>
/// The Hilbert transform of a model lattice, the integral of rho(e) (xi - e)^-1, and with xi = z + mu - Sigma its local Green's
/// function. A matrix xi stands for that many copies of the band.
/// </summary>
public static class ModelDyson
{
    extension(ModelLattice lattice)
    {
        /// <summary>The transform of a square matrix.</summary>
        public Matrix HilbertTransform(Matrix xi) => xi.Apply(lattice.Green);

        /// <summary>The free function G(z + mu + i eta).</summary>
        public Gf<TMesh> LocalGreen<TMesh>(TMesh mesh, double mu = 0, double eta = 0)
            where TMesh : IFrequencyMesh => new(mesh, 1, 1, lattice.InPlace(mesh.Shifted(mu, eta)));

        /// <summary>The function with a local self-energy.</summary>
        /// <exception cref="ArgumentException">The self-energy is so acausal that it carries a frequency across the real axis.</exception>
        public Gf<TMesh> LocalGreen<TMesh>(SelfEnergy<TMesh> sigma, double mu = 0, double eta = 0)
            where TMesh : IFrequencyMesh
        {
            Gf<TMesh> total = sigma.Total();
            Complex[] z = total.Mesh.Shifted(mu, eta);

            // G jumps at the real axis, so rounding must not decide the side.
            Complex OnSideOf(int i, Complex xi) =>
                z[i].Imaginary < 0 == xi.Imaginary < 0 ? xi
                : Math.Abs(xi.Imaginary) <= 1e-10 * (xi.Magnitude + lattice.Reach) ? new(xi.Real, z[i].Imaginary < 0 ? -double.Epsilon : 0)
                : throw new ArgumentException(
                    Invariant($"The self-energy is not causal at {total.Place(i)}: z - Sigma has the imaginary part {xi.Imaginary:G3}."),
                    nameof(sigma)
                );
            return total.Rows == 1
                ? new(total.Mesh, 1, 1, lattice.InPlace([.. z.Select((point, i) => OnSideOf(i, point - total.Data[i]))]))
                : total.Mesh.Tabulate(i => (z[i] - total[i]).Apply(xi => lattice.Green(OnSideOf(i, xi))));
        }
    }
}
