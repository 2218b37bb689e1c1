namespace Gf.Typed.Disorder;

/// <summary>The local Green's functions of an alloy, averaged over its configurations.</summary>
/// <typeparam name="TMesh">The frequencies, which count from <see cref="Mu"/>.</typeparam>
public abstract class AlloySolution<TMesh>
    where TMesh : IFrequencyMesh
{
    private protected AlloySolution(Sweep<TMesh> sweep) =>
        (Average, Components, Hybridization, Mu, Residual, Evaluations) = (
            sweep.Average,
            sweep.Components,
            sweep.Delta,
            sweep.Mu,
            sweep.Residual,
            sweep.Evaluations
        );

    /// <summary>The average over all sites: the sum of the components, each times its concentration.</summary>
    public Gf<TMesh> Average { get; }

    /// <summary>For each species, the average over the sites that it takes. Each has the weight 1.</summary>
    public ImmutableArray<Gf<TMesh>> Components { get; }

    /// <summary>The bath Delta in G_a = (z + mu - e_a - Delta)^-1. In BEB it is a matrix over the species, and a sees the element (a, a).</summary>
    public Gf<TMesh> Hybridization { get; }

    /// <summary>The chemical potential.</summary>
    public double Mu { get; }

    /// <summary>The largest change of Delta under one more iteration, relative to bandwidth and disorder.</summary>
    public double Residual { get; }

    /// <summary>How often the lattice was evaluated, for all frequencies together.</summary>
    public long Evaluations { get; }
}

/// <summary>The result of <see cref="Cpa"/>.</summary>
/// <typeparam name="TMesh">The frequencies.</typeparam>
public sealed class CpaSolution<TMesh> : AlloySolution<TMesh>
    where TMesh : IFrequencyMesh
{
    internal CpaSolution(Sweep<TMesh> sweep)
        : base(sweep) => SelfEnergy = Typed.SelfEnergy.Of(sweep.MeanEnergy, sweep.Sigma - sweep.MeanEnergy);

    /// <summary>The coherent potential, with which the clean lattice gives the average. Its static part is the mean on-site energy.</summary>
    public SelfEnergy<TMesh> SelfEnergy { get; }
}

/// <summary>The result of <see cref="Beb"/>.</summary>
/// <typeparam name="TMesh">The frequencies.</typeparam>
public sealed class BebSolution<TMesh> : AlloySolution<TMesh>
    where TMesh : IFrequencyMesh
{
    private readonly Complex[] points;
    private readonly double[] concentrations;

    internal BebSolution(Sweep<TMesh> sweep)
        : base(sweep) => (points, concentrations) = (sweep.Points, sweep.Alloy.Concentrations);

    /// <summary>
    /// The matrix S over the species for which the integral of rho(e) (z + mu - S - e T)^-1 is diag(c_a G_a). S_aa grows as
    /// z (1 - 1 / c_a), so it is no <see cref="SelfEnergy{TMesh}"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">A concentration is zero, which makes S infinite.</exception>
    public Gf<TMesh> EffectiveMedium() =>
        concentrations.Contains(0)
            ? throw new InvalidOperationException("The effective medium is infinite for a species of concentration 0.")
            : Average.Mesh.Tabulate(i =>
                Matrix.Diagonal([.. Components.Select((g, a) => points[i] - 1 / (concentrations[a] * g.Data[i]))]) - Hybridization[i]
            );
}
