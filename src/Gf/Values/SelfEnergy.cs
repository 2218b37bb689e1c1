namespace Gf.Typed;

/// <summary>
/// Sigma(z) = Static + Dynamic(z), where the dynamic part vanishes at high frequency. Only that part has a Fourier
/// transform, which is why a self-energy is no <see cref="Gf{TMesh}"/>. Self-energies are equal when both parts are.
/// </summary>
/// <typeparam name="TMesh">The mesh of the dynamic part.</typeparam>
public sealed record SelfEnergy<TMesh> where TMesh : IMesh
{
    internal SelfEnergy(Matrix staticPart, Gf<TMesh> dynamicPart)
    {
        dynamicPart.SquareSize("A self-energy");
        Agreement.OfShapes((staticPart.Rows, staticPart.Columns), (dynamicPart.Rows, dynamicPart.Columns));
        (Static, Dynamic) = (staticPart, dynamicPart);
    }

    /// <summary>The limit at high frequency: the Hartree-Fock part.</summary>
    public Matrix Static { get; }

    /// <summary>The rest.</summary>
    public Gf<TMesh> Dynamic { get; }

    /// <summary>The mesh of the dynamic part.</summary>
    public TMesh Mesh => Dynamic.Mesh;

    /// <summary>The sum.</summary>
    public static SelfEnergy<TMesh> operator +(SelfEnergy<TMesh> a, SelfEnergy<TMesh> b) => new(a.Static + b.Static, a.Dynamic + b.Dynamic);

    /// <summary>The difference.</summary>
    public static SelfEnergy<TMesh> operator -(SelfEnergy<TMesh> a, SelfEnergy<TMesh> b) => new(a.Static - b.Static, a.Dynamic - b.Dynamic);

    /// <summary>Adds to the static part.</summary>
    public static SelfEnergy<TMesh> operator +(SelfEnergy<TMesh> sigma, Matrix m) => new(sigma.Static + m, sigma.Dynamic);

    /// <summary>Subtracts from the static part, as for a double counting.</summary>
    public static SelfEnergy<TMesh> operator -(SelfEnergy<TMesh> sigma, Matrix m) => sigma + -m;

    /// <summary>A multiple, as for mixing.</summary>
    public static SelfEnergy<TMesh> operator *(double factor, SelfEnergy<TMesh> sigma) => new(factor * sigma.Static, factor * sigma.Dynamic);

    /// <summary>U^H Sigma U.</summary>
    public SelfEnergy<TMesh> InBasis(Matrix u) => new(u.Adjoint() * Static * u, Dynamic.InBasis(u));

    /// <summary>The self-energy with its off-diagonal elements set to zero.</summary>
    public SelfEnergy<TMesh> Diagonal() => new(Matrix.Create(Static.Rows, Static.Rows, (i, j) => i == j ? Static[i, i] : 0), Dynamic.Diagonal());

    /// <summary>Keeps the static part and changes the dynamic one, as in <c>sigma.MapDynamic(d => d.ToImaginaryTime())</c>.</summary>
    public SelfEnergy<TOther> MapDynamic<TOther>(Func<Gf<TMesh>, Gf<TOther>> change) where TOther : IMesh => new(Static, change(Dynamic));

    /// <inheritdoc/>
    public override string ToString() => $"self-energy {Static} + {Dynamic}";
}

/// <summary>Between self-energies and the plain functions that files hold.</summary>
public static class SelfEnergy
{
    /// <summary>The self-energy with these two parts.</summary>
    public static SelfEnergy<TMesh> Of<TMesh>(Matrix staticPart, Gf<TMesh> dynamicPart) where TMesh : IMesh => new(staticPart, dynamicPart);

    /// <summary>The self-energy whose static part is a multiple of the identity.</summary>
    public static SelfEnergy<TMesh> Of<TMesh>(double staticPart, Gf<TMesh> dynamicPart) where TMesh : IMesh =>
        new(staticPart * Matrix.Identity(dynamicPart.Rows), dynamicPart);

    extension<TMesh>(SelfEnergy<TMesh> sigma) where TMesh : IFrequencyMesh
    {
        /// <summary>Static + Dynamic at every frequency.</summary>
        public Gf<TMesh> Total() => sigma.Dynamic + sigma.Static;
    }

    extension<TStatistic>(Gf<Matsubara<TStatistic>> total) where TStatistic : struct, IStatistic
    {
        /// <summary>Splits off the constant of the fitted tail as the static part.</summary>
        public SelfEnergy<Matsubara<TStatistic>> AsSelfEnergy() => Split(total, total.FitTail().Constant);
    }

    extension(Gf<RealFrequency> total)
    {
        /// <summary>
        /// Splits off the constant of c + m / (w - centre) through the two ends of the mesh as the static part. That is
        /// the true limit only if the mesh reaches well past the spectrum; the total is exact in any case.
        /// </summary>
        public SelfEnergy<RealFrequency> AsSelfEnergy() => Split(total, 0.5 * (total[0] + total[total.Mesh.Size - 1]));
    }

    private static SelfEnergy<TMesh> Split<TMesh>(Gf<TMesh> total, Matrix constant) where TMesh : IMesh
    {
        total.SquareSize("A self-energy");
        Matrix staticPart = constant.HermitianPart();
        return new(staticPart, total - staticPart);
    }
}
