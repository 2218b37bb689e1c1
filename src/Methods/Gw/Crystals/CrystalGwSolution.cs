using Gf.Typed.Electronic;
using Gf.Typed.Lattices;

namespace Gf.Typed.Gw;

/// <summary>The quasiparticles of a crystal, in hartree, and the static Hamiltonian that has them as its bands.</summary>
public sealed class CrystalGwSolution
{
    internal CrystalGwSolution(
        CrystalPropagator g0,
        ImmutableArray<Quasiparticle> states,
        ImmutableArray<double> residuals,
        double misfit
    ) => (G0, States, Residuals, Misfit) = (g0, states, residuals, misfit);

    /// <summary>That of the last iteration, from which another run can go on. After qsGW its field has the quasiparticle orbitals and their density matrices.</summary>
    public CrystalPropagator G0 { get; }

    /// <summary>By spin, k-point and band.</summary>
    public ImmutableArray<Quasiparticle> States { get; }

    /// <summary>That of each iteration; none for <see cref="G0W0"/>.</summary>
    public ImmutableArray<double> Residuals { get; }

    /// <summary>The largest <see cref="Screening.Misfit"/> of any momentum.</summary>
    public double Misfit { get; }

    /// <summary>The lowest empty state minus the highest occupied one; null for a metal, or unless there are both.</summary>
    public double? Gap => G0.Field.IsMetal ? null : GapOf(States);

    /// <summary>The least such gap at one k-point and within one spin.</summary>
    public double? DirectGap => G0.Field.IsMetal ? null : States.GroupBy(state => (state.Spin, state.K)).Min(GapOf);

    /// <summary>The middle of the gap; or else that of G0, moved as the state nearest to it has moved.</summary>
    public double FermiLevel =>
        States.Where(state => state.Occupied).Max(state => (double?)state.Energy) + Gap / 2
        ?? G0.FermiLevel + Shift(States.MinBy(state => Math.Abs(state.Energy - Shift(state) - G0.FermiLevel))!);

    /// <summary>
    /// The Hamiltonian in the Lowdin orbitals, which are localised. After G0W0, a band that was not computed moves like the nearest one that was.
    /// </summary>
    public Gf<BrillouinZone> Hamiltonian(int spin = 0)
    {
        ILookup<int?, Quasiparticle> states = States
            .Where(state => state.Spin == Require.Between(spin, 0, G0.Field.Spins.Length - 1))
            .ToLookup(state => state.K);
        return G0.Field.OnZone(k =>
        {
            BlochOrbitals own = G0.Field.Spins[spin][k];
            Matrix root = G0.Field.Overlap[k].HermitianPart().Apply(Complex.Sqrt);
            return (
                root
                * own.Weighted(own.Energies.Select((level, n) => level + Shift(states[k].MinBy(state => Math.Abs(state.Orbital - n))!)))
                * root
            ).HermitianPart();
        });
    }

    /// <summary>Its resolvent at each frequency plus the Fermi level and, on the real axis, i <paramref name="eta"/>: the Green's function of qsGW.</summary>
    public Gf<Product<BrillouinZone, TMesh>> Green<TMesh>(TMesh mesh, double eta = 0, int spin = 0)
        where TMesh : IFrequencyMesh => Hamiltonian(spin).Green(mesh, mu: FermiLevel, eta: eta);

    /// <summary>
    /// Its bands along a path, which pass through the states. With the centres of the functions the Hamiltonian is interpolated, and without them each band
    /// by itself, which rounds off crossings.
    /// </summary>
    public Bands<KPath> Bands(KPath path, int spin = 0)
    {
        Gf<BrillouinZone> h = Hamiltonian(spin);
        return (
            G0.Field.Centres is { } centres
                ? NearestImages.Interpolated(h, centres, path)
                : h
                    .Mesh.Tabulate(k => Matrix.Diagonal([.. h[k].Eigen().Values.Select(level => (Complex)level)]))
                    .Interpolated(path, hermitian: true)
        ).Bands();
    }

    /// <summary>A(k, w) of those bands for both spins together, with w counted from the Fermi level and the half width <paramref name="eta"/>.</summary>
    public BandSpectrum<KPath> Spectrum(KPath path, RealFrequency mesh, double eta)
    {
        Bands<KPath>[] spins = [.. G0.Field.Spins.Select((_, spin) => Bands(path, spin))];
        (double mu, double height) = (FermiLevel, Require.Positive(eta) / Math.PI * 2 / spins.Length);
        double At(int k, double w) =>
            spins.Sum(bands => Enumerable.Range(0, bands.Count).Sum(n => height / (Math.Pow(w + mu - bands[k, n], 2) + eta * eta)));
        return new(
            path.Stack(k => mesh.Tabulate(i => (Complex)At(k, mesh[i]))),
            eta,
            [.. Enumerable.Repeat(ImmutableArray<Continuation.Evidence>.Empty, path.Size)]
        );
    }

    /// <inheritdoc/>
    public override string ToString() => $"{States.Length} quasiparticles of the {G0.Field}";

    private static double? GapOf(IEnumerable<Quasiparticle> states) =>
        states.Where(state => !state.Occupied).Min(state => (double?)state.Energy)
        - states.Where(state => state.Occupied).Max(state => (double?)state.Energy);

    private double Shift(Quasiparticle state) => state.Energy - G0.Field.Spins[state.Spin][state.K!.Value].Energies[state.Orbital];
}
