namespace Gf.Typed;

/// <summary>Dyson's equation, G^-1 = G0^-1 - Sigma, solved for each of its three members.</summary>
public static class Dyson
{
    extension<TStatistic>(Matsubara<TStatistic> mesh)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The free function (i w + mu - h)^-1.</summary>
        public Gf<Matsubara<TStatistic>> Resolvent(Matrix h, double mu = 0) => Free(mesh, h, Require.Finite(mu));
    }

    extension<TStatistic>(SparseMatsubara<TStatistic> mesh)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The free function (i w + mu - h)^-1.</summary>
        public Gf<SparseMatsubara<TStatistic>> Resolvent(Matrix h, double mu = 0) => Free(mesh, h, Require.Finite(mu));
    }

    extension(RealFrequency mesh)
    {
        /// <summary>The free retarded function (w + i eta + mu - h)^-1.</summary>
        public Gf<RealFrequency> Resolvent(Matrix h, double mu, double eta) =>
            Free(mesh, h, new(Require.Finite(mu), Require.NonNegative(eta)));
    }

    extension<TMesh>(Gf<TMesh> g)
        where TMesh : IFrequencyMesh
    {
        /// <summary>G = (1 - G0 Sigma)^-1 G0 from this G0, which need not be invertible.</summary>
        public Gf<TMesh> Dressed(SelfEnergy<TMesh> sigma) => (1 - g * sigma.Total()).Inverse() * g;

        /// <summary>G0 = (G^-1 + Sigma)^-1 from this G: the Weiss field of DMFT.</summary>
        public Gf<TMesh> Undressed(SelfEnergy<TMesh> sigma) => g.Dressed(-1 * sigma);
    }

    extension<TStatistic>(Gf<Matsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>
        /// Sigma = G0^-1 - G^-1 from this G. Noise in G grows as w^2 in Sigma; the static part is fitted at the
        /// frequencies where it does least harm, and <c>WithTailAbove</c> removes the rest.
        /// </summary>
        public SelfEnergy<Matsubara<TStatistic>> SelfEnergyFrom(Gf<Matsubara<TStatistic>> bare) =>
            (bare.Inverse() - g.Inverse()).AsSelfEnergy();
    }

    extension<TStatistic>(Gf<SparseMatsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>Sigma = G0^-1 - G^-1 from this G. An error in G grows as w^2 in Sigma.</summary>
        public SelfEnergy<SparseMatsubara<TStatistic>> SelfEnergyFrom(Gf<SparseMatsubara<TStatistic>> bare) =>
            (bare.Inverse() - g.Inverse()).AsSelfEnergy();
    }

    extension(Gf<RealFrequency> g)
    {
        /// <summary>Sigma = G0^-1 - G^-1 from this G.</summary>
        public SelfEnergy<RealFrequency> SelfEnergyFrom(Gf<RealFrequency> bare) => (bare.Inverse() - g.Inverse()).AsSelfEnergy();
    }

    private static Gf<TMesh> Free<TMesh>(TMesh mesh, Matrix h, Complex shift)
        where TMesh : IFrequencyMesh
    {
        int size = h.SquareSize("A resolvent"),
            area = size * size;
        Complex[] values = new Complex[checked(mesh.Size * area)],
            local = (shift - h).Data;
        for (int i = 0; i < mesh.Size; i++)
        {
            local.CopyTo(values, i * area);
            Complex z = mesh.Z(i);
            for (int a = 0; a < area; a += size + 1)
                values[i * area + a] += z;
        }
        return new Gf<TMesh>(mesh, size, size, values, knownFinite: true).Inverse();
    }
}
