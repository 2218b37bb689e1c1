namespace Gf.Typed.Gw;

/// <summary>Quasiparticles, with all that made them. Energies are in hartree.</summary>
public sealed class GwSolution
{
    internal GwSolution(
        Propagator g0,
        Screening screening,
        ImmutableArray<GwSelfEnergy> selfEnergies,
        ImmutableArray<Quasiparticle> states,
        ImmutableArray<double> residuals
    ) => (G0, Screening, SelfEnergies, States, Residuals) = (g0, screening, selfEnergies, states, residuals);

    /// <summary>That of the last iteration, from which another run can go on.</summary>
    public Propagator G0 { get; }

    /// <summary>W.</summary>
    public Screening Screening { get; }

    /// <summary>One for both spins, or one for each. They give G, Sigma and the density matrix.</summary>
    public ImmutableArray<GwSelfEnergy> SelfEnergies { get; }

    /// <summary>By spin and orbital.</summary>
    public ImmutableArray<Quasiparticle> States { get; }

    /// <summary>That of each iteration; none for <see cref="G0W0"/>.</summary>
    public ImmutableArray<double> Residuals { get; }

    /// <summary>Minus the highest occupied state; null unless the states include the highest occupied orbital of each spin.</summary>
    public double? IonisationEnergy => Reaches(-1) ? -States.Where(state => state.Occupied).Max(state => (double?)state.Energy) : null;

    /// <summary>Minus the lowest empty state; null unless the states include the lowest empty orbital of each spin.</summary>
    public double? ElectronAffinity => Reaches(0) ? -States.Where(state => !state.Occupied).Min(state => (double?)state.Energy) : null;

    /// <summary>The middle of the quasiparticle gap, or of that of G0 if the states do not span it.</summary>
    public double FermiLevel => -(IonisationEnergy + ElectronAffinity) / 2 ?? G0.FermiLevel;

    /// <summary>The Hartree-Fock energy of the orbitals plus Tr(G0 Sigma_c) / 2.</summary>
    public double GalitskiiMigdalEnergy() => G0.Field.HartreeFockEnergy + 2 * SelfEnergies.Average(sigma => sigma.CorrelationEnergy());

    /// <summary>The Hartree-Fock energy of the orbitals plus the correlation of the direct RPA.</summary>
    public double RpaEnergy() => G0.Field.HartreeFockEnergy + G0.Polarisation().RpaEnergy().OrThrow();

    /// <summary>The spectra of the states summed over both spins, each from its diagonal self-energy, at the distance <paramref name="eta"/> from the real axis.</summary>
    public Spectrum DensityOfStates(RealFrequency mesh, double eta) =>
        SelfEnergies
            .Select(sigma =>
                2.0 / SelfEnergies.Length * sigma.Green(mesh, OrbitalsOf(sigma.Spin), 0, Require.Positive(eta), diagonal: true).Trace()
            )
            .Aggregate((a, b) => a + b)
            .ToSpectrum();

    /// <summary>Those of the states of one spin.</summary>
    public Range OrbitalsOf(int spin) =>
        States.First(state => state.Spin == Require.Between(spin, 0, SelfEnergies.Length - 1)).Orbital..(
            States.Last(state => state.Spin == spin).Orbital + 1
        );

    /// <inheritdoc/>
    public override string ToString() => $"{States.Length} quasiparticles of {G0.Field.Basis.Molecule}";

    private bool Reaches(int fromGap) =>
        G0
            .Field.Spins.Index()
            .All(spin =>
                spin.Item.Occupied + fromGap is var p
                && (p < G0.First || p >= G0.End || States.Any(state => (state.Spin, state.Orbital) == (spin.Index, p)))
            );
}
