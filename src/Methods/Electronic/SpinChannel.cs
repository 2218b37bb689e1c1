namespace Gf.Typed.Electronic;

/// <summary>
/// The electrons of one spin in a crystal or a molecule, in orbitals that may overlap:
/// G(k, iw)^-1 = (iw + mu) S(k) - H(k) - StaticSelfEnergy(k) - SelfEnergy(k, iw).
/// </summary>
/// <typeparam name="TPoints">A zone mesh or a path.</typeparam>
public sealed class SpinChannel<TPoints>
    where TPoints : IMomentumMesh
{
    /// <summary>Creates the channel.</summary>
    /// <param name="mu">The chemical potential.</param>
    /// <param name="overlap">S.</param>
    /// <param name="hamiltonian">The one-body part H.</param>
    /// <param name="staticSelfEnergy">The limit of the self-energy at high frequency.</param>
    /// <param name="selfEnergy">The rest of it.</param>
    /// <param name="green">G; by default from Dyson's equation.</param>
    /// <param name="density">P; by default -G(beta).</param>
    public SpinChannel(
        double mu,
        Gf<TPoints> overlap,
        Gf<TPoints> hamiltonian,
        Gf<TPoints> staticSelfEnergy,
        Gf<Product<TPoints, SparseTime<Fermion>>> selfEnergy,
        Gf<Product<TPoints, SparseTime<Fermion>>>? green = null,
        Gf<TPoints>? density = null
    )
    {
        overlap.SquareSize("A spin channel");
        foreach (Gf<TPoints> other in (Gf<TPoints>[])[hamiltonian, staticSelfEnergy, selfEnergy.AtSecond(0), density ?? overlap])
            Agreement.Of(overlap, other);
        Agreement.Of(selfEnergy, green ?? selfEnergy);
        (Mu, Overlap, Hamiltonian, StaticSelfEnergy, SelfEnergy) = (Require.Finite(mu), overlap, hamiltonian, staticSelfEnergy, selfEnergy);
        Fock = hamiltonian + staticSelfEnergy;
        Green = green ?? Dyson().ToImaginaryTime(Any);
        Density = density ?? Mesh.Tabulate(k => -Green.AtFirst(k).On(new ImaginaryTime<Fermion>(Basis.Beta, 2), Any)[1]);
    }

    /// <summary>The k-points.</summary>
    public TPoints Mesh => Overlap.Mesh;

    /// <summary>The basis of the imaginary axis.</summary>
    public Basis<Fermion> Basis => SelfEnergy.Mesh.Second.Basis;

    /// <summary>The chemical potential.</summary>
    public double Mu { get; }

    /// <summary>S(k).</summary>
    public Gf<TPoints> Overlap { get; }

    /// <summary>H(k).</summary>
    public Gf<TPoints> Hamiltonian { get; }

    /// <summary>The limit of the self-energy at high frequency.</summary>
    public Gf<TPoints> StaticSelfEnergy { get; }

    /// <summary>F(k), the sum of those two.</summary>
    public Gf<TPoints> Fock { get; }

    /// <summary>The dynamic part of the self-energy.</summary>
    public Gf<Product<TPoints, SparseTime<Fermion>>> SelfEnergy { get; }

    /// <summary>G(k, tau).</summary>
    public Gf<Product<TPoints, SparseTime<Fermion>>> Green { get; }

    /// <summary>P(k) = -G(k, beta).</summary>
    public Gf<TPoints> Density { get; }

    /// <summary>The tolerance of transforms: a run is taken with its own basis, and <see cref="CheckCutoff"/> judges that.</summary>
    internal static double Any => double.PositiveInfinity;

    /// <summary>False once the orbitals are eigenvectors, whose phases jump from k to k.</summary>
    internal bool Localised { get; private init; } = true;

    /// <summary>G(k, iw) from the self-energy. It differs from <see cref="Green"/> as far as an iteration was from converged.</summary>
    public Gf<Product<TPoints, SparseMatsubara<Fermion>>> Dyson()
    {
        Gf<Product<TPoints, SparseMatsubara<Fermion>>> sigma = SelfEnergy.ToMatsubara(Any);
        Gf<SparseMatsubara<Fermion>> Free(Matrix s, Matrix f) => sigma.Mesh.Second.Sample(z => (z + Mu) * s - f);
        return (Mesh.Stack(k => Free(Overlap[k], Fock[k])) - sigma).Inverse();
    }

    /// <summary>The largest difference between <see cref="Dyson"/> and <see cref="Green"/> on the Matsubara axis.</summary>
    public double DysonResidual() => (Dyson() - Green.ToMatsubara(Any)).MaxNorm();

    /// <summary>Whether the basis holds G at every k.</summary>
    /// <param name="tolerance">Of the relative truncation error; by default 1e-6.</param>
    public Check CheckCutoff(double tolerance = 1e-6) => Green.Swapped().Stacked().CheckCutoff(tolerance);

    /// <summary>Orthonormal orbitals at every k.</summary>
    /// <param name="kind">Which.</param>
    /// <param name="threshold">All but the symmetric ones drop as many orbitals at every k as have a smaller eigenvalue of S at any.</param>
    /// <exception cref="ArgumentException">The overlap is not positive definite.</exception>
    public ImmutableArray<OrthonormalBasis> Orbitals(OrbitalKind kind, double threshold = OrthonormalBasis.DefaultThreshold)
    {
        if (kind == OrbitalKind.Symmetric)
            return AtEveryK(k => OrthonormalBasis.Symmetric(Overlap[k]));
        ImmutableArray<OrthonormalBasis> canonical = AtEveryK(k => OrthonormalBasis.Canonical(Overlap[k], threshold));
        int count = canonical.Min(basis => basis.Values.Length);
        return AtEveryK(k =>
            kind switch
            {
                OrbitalKind.Canonical => canonical[k].Last(count),
                OrbitalKind.Molecular => canonical[k].Last(count).ByEnergy(Fock[k]),
                OrbitalKind.Natural => canonical[k].Last(count).ByOccupation(Density[k]),
                _ => throw new ArgumentOutOfRangeException(nameof(kind), $"{kind} is no kind of orbitals."),
            }
        );
    }

    /// <summary>Everything in those orbitals, each quantity by its own rule. The overlap is then 1.</summary>
    /// <inheritdoc cref="Orbitals"/>
    public SpinChannel<TPoints> InBasis(OrbitalKind kind, double threshold = OrthonormalBasis.DefaultThreshold)
    {
        ImmutableArray<OrthonormalBasis> x = Orbitals(kind, threshold);
        var sigma = AtEveryK(k => SelfEnergy.AtFirst(k).InBasis(x[k].Coefficients));
        var green = AtEveryK(k => Green.AtFirst(k).InBasis(x[k].Dual));
        return new(
            Mu,
            Mesh.Tabulate(k => Matrix.Identity(x[k].Values.Length)),
            Mesh.Tabulate(k => x[k].OfFock(Hamiltonian[k])),
            Mesh.Tabulate(k => x[k].OfFock(StaticSelfEnergy[k])),
            Mesh.Stack(k => sigma[k]),
            Mesh.Stack(k => green[k]),
            Mesh.Tabulate(k => x[k].OfDensity(Density[k]))
        )
        {
            Localised = Localised && kind == OrbitalKind.Symmetric,
        };
    }

    /// <summary>Z = 1 / (1 - Im Sigma_aa(i w_0) / w_0) for every k and orbital, which is the weight at the Fermi level if beta is large.</summary>
    /// <param name="kind">The orbitals.</param>
    public ImmutableArray<ImmutableArray<double>> QuasiparticleWeights(OrbitalKind kind = OrbitalKind.Molecular)
    {
        ImmutableArray<OrthonormalBasis> x = Orbitals(kind);
        return AtEveryK<ImmutableArray<double>>(k =>
        {
            Matrix sigma = x[k].OfFock(SelfEnergy.AtFirst(k).On(new Matsubara<Fermion>(Basis.Beta, 1, positiveOnly: true), Any)[0]);
            return [.. Enumerable.Range(0, sigma.Rows).Select(a => 1 / (1 - sigma[a, a].Imaginary * Basis.Beta / Math.PI))];
        });
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Overlap.Rows} orbitals at mu = {Mu:G6} on {Mesh} and {Basis}");

    private ImmutableArray<T> AtEveryK<T>(Func<int, T> calculate) => Threads.Map([.. Enumerable.Range(0, Mesh.Size)], calculate);
}
