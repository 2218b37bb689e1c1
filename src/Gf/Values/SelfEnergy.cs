namespace Gf.Typed;

/// <summary>
/// Sigma(z) = Static + Dynamic(z), where the dynamic part vanishes at high frequency. Only that part has a Fourier
/// transform, which is why a self-energy is no <see cref="Gf{TMesh}"/>. Self-energies are equal when both parts are.
/// </summary>
/// <typeparam name="TMesh">The mesh of the dynamic part.</typeparam>
public sealed record SelfEnergy<TMesh>
    where TMesh : IMesh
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
    public static SelfEnergy<TMesh> operator *(double factor, SelfEnergy<TMesh> sigma) =>
        new(factor * sigma.Static, factor * sigma.Dynamic);

    /// <summary>U^H Sigma U.</summary>
    public SelfEnergy<TMesh> InBasis(Matrix u) => new(u.Adjoint() * Static * u, Dynamic.InBasis(u));

    /// <summary>The self-energy with its off-diagonal elements set to zero.</summary>
    public SelfEnergy<TMesh> Diagonal() =>
        new(Matrix.Create(Static.Rows, Static.Rows, (i, j) => i == j ? Static[i, i] : 0), Dynamic.Diagonal());

    /// <summary>Keeps the static part and changes the dynamic one, as in <c>sigma.MapDynamic(d => d.ToImaginaryTime())</c>.</summary>
    public SelfEnergy<TOther> MapDynamic<TOther>(Func<Gf<TMesh>, Gf<TOther>> change)
        where TOther : IMesh => new(Static, change(Dynamic));

    /// <inheritdoc/>
    public override string ToString() => $"self-energy {Static} + {Dynamic}";
}
