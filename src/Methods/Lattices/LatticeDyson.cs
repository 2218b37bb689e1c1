namespace Gf.Typed.Lattices;

/// <summary>
/// G(k, z) = [(z + mu) S(k) - H(k) - Sigma(z)]^-1 from an H(k), and its mean over k. The overlap S is the identity unless given.
/// On the real axis z = w + i eta, where eta must be positive unless a self-energy does the broadening.
/// </summary>
public static class LatticeDyson
{
    extension<TPoints>(Gf<TPoints> h)
        where TPoints : IMomentumMesh
    {
        /// <summary>The free function at every k and frequency.</summary>
        public Gf<Product<TPoints, TFrequencies>> Green<TFrequencies>(
            TFrequencies mesh,
            double mu = 0,
            Gf<TPoints>? overlap = null,
            double eta = 0
        )
            where TFrequencies : IFrequencyMesh => Everywhere(h, mesh, Denominators(h, mesh, null, null, mu, overlap, eta));

        /// <summary>The function with a local self-energy at every k and frequency.</summary>
        public Gf<Product<TPoints, TFrequencies>> Green<TFrequencies>(
            SelfEnergy<TFrequencies> sigma,
            double mu = 0,
            Gf<TPoints>? overlap = null,
            double eta = 0
        )
            where TFrequencies : IFrequencyMesh =>
            Everywhere(h, sigma.Mesh, Denominators(h, sigma.Mesh, sigma.Total(), null, mu, overlap, eta));

        /// <summary>The function with a self-energy that depends on k. A static part that does so belongs in H(k).</summary>
        public Gf<Product<TPoints, TFrequencies>> Green<TFrequencies>(
            SelfEnergy<Product<TPoints, TFrequencies>> sigma,
            double mu = 0,
            Gf<TPoints>? overlap = null,
            double eta = 0
        )
            where TFrequencies : IFrequencyMesh => Everywhere(h, sigma.Mesh.Second, Denominators(h, sigma, mu, overlap, eta));
    }

    extension(Gf<BrillouinZone> h)
    {
        /// <summary>The mean over k of the free function. No G(k) is stored.</summary>
        public Gf<TFrequencies> LocalGreen<TFrequencies>(
            TFrequencies mesh,
            double mu = 0,
            Gf<BrillouinZone>? overlap = null,
            double eta = 0
        )
            where TFrequencies : IFrequencyMesh => Mean(mesh, Denominators(h, mesh, null, null, mu, overlap, eta));

        /// <summary>The mean over k with a local self-energy. No G(k) is stored.</summary>
        public Gf<TFrequencies> LocalGreen<TFrequencies>(
            SelfEnergy<TFrequencies> sigma,
            double mu = 0,
            Gf<BrillouinZone>? overlap = null,
            double eta = 0
        )
            where TFrequencies : IFrequencyMesh => Mean(sigma.Mesh, Denominators(h, sigma.Mesh, sigma.Total(), null, mu, overlap, eta));

        /// <summary>The mean over k with a self-energy that depends on k. No G(k) is stored.</summary>
        public Gf<TFrequencies> LocalGreen<TFrequencies>(
            SelfEnergy<Product<BrillouinZone, TFrequencies>> sigma,
            double mu = 0,
            Gf<BrillouinZone>? overlap = null,
            double eta = 0
        )
            where TFrequencies : IFrequencyMesh => Mean(sigma.Mesh.Second, Denominators(h, sigma, mu, overlap, eta));
    }

    private static Gf<Product<TPoints, TFrequencies>> Everywhere<TPoints, TFrequencies>(
        Gf<TPoints> h,
        TFrequencies mesh,
        Pencils denominators
    )
        where TPoints : IMomentumMesh
        where TFrequencies : IFrequencyMesh =>
        new Gf<Product<TPoints, TFrequencies>>(h.Mesh.By(mesh), h.Rows, h.Rows, denominators.All()).Inverse();

    private static Gf<TFrequencies> Mean<TFrequencies>(TFrequencies mesh, Pencils denominators)
        where TFrequencies : IFrequencyMesh
    {
        var g = new Gf<TFrequencies>(mesh, denominators.Size, denominators.Size, denominators.MeanInverse(), knownFinite: true);
        return Vectors.IndexOfNonFinite(g.Values) is var bad and >= 0
            ? throw new ArithmeticException($"The function is singular for some k at {g.Place(bad / g.Area)}.")
            : g;
    }

    private static Pencils Denominators<TPoints, TFrequencies>(
        Gf<TPoints> h,
        SelfEnergy<Product<TPoints, TFrequencies>> sigma,
        double mu,
        Gf<TPoints>? overlap,
        double eta
    )
        where TPoints : IMomentumMesh
        where TFrequencies : IFrequencyMesh
    {
        Agreement.OfMeshes(h.Mesh, sigma.Mesh.First);
        return Denominators(h, sigma.Mesh.Second, sigma.Mesh.Second.Tabulate(_ => sigma.Static), sigma.Dynamic.Data, mu, overlap, eta);
    }

    private static Pencils Denominators(IGf h, IFrequencyMesh mesh, IGf? local, Complex[]? nonLocal, double mu, IGf? overlap, double eta)
    {
        Agreement.OfShapes((h.Rows, h.Columns), (local?.Rows ?? h.Rows, local?.Columns ?? h.Rows));
        if (overlap is not null)
            Agreement.Of(h, overlap);
        if (mesh is RealFrequency && local is null)
            Require.Positive(eta);
        return new(
            h.Rows,
            mesh.Shifted(mu, eta),
            local?.Table.Copy().Scaled(-1).Data ?? new Complex[mesh.Size * h.Rows * h.Rows],
            h.Table.Data,
            overlap?.Table.Data,
            nonLocal
        );
    }
}
