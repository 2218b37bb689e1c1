namespace Gf.Typed;

/// <summary>The density matrix n_ab = &lt;c+_b c_a&gt; = -G_ab(beta-), for fermions and bosons alike.</summary>
public static class Densities
{
    extension<TStatistic>(Gf<Matsubara<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The density matrix, from the frequency sum with its tail. Its trace is the particle number.</summary>
        /// <param name="known">Leading moments, if known.</param>
        public Matrix Density(Tail? known = null) => g.ToImaginaryTime(2, known).Density();
    }

    extension<TStatistic>(Gf<ImaginaryTime<TStatistic>> g)
        where TStatistic : struct, IStatistic
    {
        /// <summary>The density matrix. Its trace is the particle number.</summary>
        public Matrix Density() => -g.At(g.Mesh.Beta);
    }
}
