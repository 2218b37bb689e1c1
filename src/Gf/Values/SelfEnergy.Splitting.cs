namespace Gf.Typed;

/// <summary>Between self-energies and the plain functions that files hold.</summary>
public static class SelfEnergy
{
    /// <summary>The self-energy with these two parts.</summary>
    public static SelfEnergy<TMesh> Of<TMesh>(Matrix staticPart, Gf<TMesh> dynamicPart)
        where TMesh : IMesh => new(staticPart, dynamicPart);

    /// <summary>The self-energy whose static part is a multiple of the identity.</summary>
    public static SelfEnergy<TMesh> Of<TMesh>(double staticPart, Gf<TMesh> dynamicPart)
        where TMesh : IMesh => new(staticPart * Matrix.Identity(dynamicPart.Rows), dynamicPart);

    extension<TMesh>(SelfEnergy<TMesh> sigma)
        where TMesh : IFrequencyMesh
    {
        /// <summary>Static + Dynamic at every frequency.</summary>
        public Gf<TMesh> Total() => sigma.Dynamic + sigma.Static;
    }

    extension<TStatistic>(Gf<Matsubara<TStatistic>> total)
        where TStatistic : struct, IStatistic
    {
        /// <summary>Splits off the constant of the fitted tail as the static part.</summary>
        public SelfEnergy<Matsubara<TStatistic>> AsSelfEnergy()
        {
            SelfEnergy<Matsubara<TStatistic>> sigma = Split(total, total.FitTail().Constant);

            // Next to a tiny dynamic part, the rounding of the static one would pass for a constant and block the transform.
            for (int pass = 0; pass < 3 && sigma.Dynamic.ClearConstant() is { } rest && rest.MaxNorm() < 1e-10 * total.MaxNorm(); pass++)
                sigma = sigma.MapDynamic(dynamic => dynamic - rest);
            return sigma;
        }
    }

    extension<TStatistic>(Gf<SparseMatsubara<TStatistic>> total)
        where TStatistic : struct, IStatistic
    {
        /// <summary>Splits off as the static part the constant without which the rest fits the basis best.</summary>
        public SelfEnergy<SparseMatsubara<TStatistic>> AsSelfEnergy() => Split(total, total.FittedConstant());
    }

    extension<TStatistic>(Gf<ThinnedMatsubara<TStatistic>> total)
        where TStatistic : struct, IStatistic
    {
        /// <summary>Splits off as the static part the constant that the highest frequencies tend to.</summary>
        public SelfEnergy<ThinnedMatsubara<TStatistic>> AsSelfEnergy()
        {
            total.SquareSize("A self-energy");
            return Split(total, total.FittedConstant());
        }
    }

    extension(Gf<RealFrequency> total)
    {
        /// <summary>
        /// Splits off the constant of c + m / (w - centre) through the two ends of the mesh as the static part. That is
        /// the true limit only if the mesh reaches well past the spectrum; the total is exact in any case.
        /// </summary>
        public SelfEnergy<RealFrequency> AsSelfEnergy() => Split(total, 0.5 * (total[0] + total[total.Mesh.Size - 1]));
    }

    private static SelfEnergy<TMesh> Split<TMesh>(Gf<TMesh> total, Matrix constant)
        where TMesh : IMesh
    {
        total.SquareSize("A self-energy");
        Matrix staticPart = constant.HermitianPart();
        return new(staticPart, total - staticPart);
    }
}
