namespace Gf.Typed;

/// <summary>The commonest operations on blocks of functions. <c>Map</c> and <c>Zip</c> reach all the others.</summary>
public static class BlockAlgebra
{
    extension<TMesh>(Blocks<Gf<TMesh>>)
        where TMesh : IMesh
    {
        /// <summary>The sums of the blocks of equal name.</summary>
        public static Blocks<Gf<TMesh>> operator +(Blocks<Gf<TMesh>> a, Blocks<Gf<TMesh>> b) => a.Zip(b, (x, y) => x + y);

        /// <summary>The differences of the blocks of equal name.</summary>
        public static Blocks<Gf<TMesh>> operator -(Blocks<Gf<TMesh>> a, Blocks<Gf<TMesh>> b) => a.Zip(b, (x, y) => x - y);

        /// <summary>A multiple of every block.</summary>
        public static Blocks<Gf<TMesh>> operator *(Complex z, Blocks<Gf<TMesh>> blocks) => blocks.Map(g => z * g);
    }

    extension<TMesh>(Blocks<Gf<TMesh>> blocks)
        where TMesh : IFrequencyMesh
    {
        /// <summary>The inverse of every block.</summary>
        public Blocks<Gf<TMesh>> Inverse() => blocks.Map(g => g.Inverse());

        /// <summary>Every block dressed by the self-energy of its name.</summary>
        public Blocks<Gf<TMesh>> Dressed(Blocks<SelfEnergy<TMesh>> sigma) => blocks.Zip(sigma, (g, s) => g.Dressed(s));
    }

    extension<TStatistic>(Blocks<Gf<Matsubara<TStatistic>>> blocks)
        where TStatistic : struct, IStatistic
    {
        /// <summary>Every block in imaginary time.</summary>
        public Blocks<Gf<ImaginaryTime<TStatistic>>> ToImaginaryTime(int? count = null) => blocks.Map(g => g.ToImaginaryTime(count));

        /// <summary>The density matrix of every block.</summary>
        public Blocks<Matrix> Density() => blocks.Map(g => g.Density());
    }

    extension<TStatistic>(Blocks<Gf<ImaginaryTime<TStatistic>>> blocks)
        where TStatistic : struct, IStatistic
    {
        /// <summary>Every block on Matsubara frequencies.</summary>
        public Blocks<Gf<Matsubara<TStatistic>>> ToMatsubara(int? count = null) => blocks.Map(g => g.ToMatsubara(count));

        /// <summary>The density matrix of every block.</summary>
        public Blocks<Matrix> Density() => blocks.Map(g => g.Density());
    }
}
