namespace Gf.Typed.Gw;

/// <summary>Eigenvalue self-consistent GW: the orbitals stay, and the levels of G0 and of W become the quasiparticle energies.</summary>
public sealed record EvGw : SelfConsistentGw
{
    /// <summary>Whether W stays that of the mean field, which is evGW0.</summary>
    public bool FixedScreening { get; init; }

    private protected override string Name => FixedScreening ? "evGW0" : "evGW";

    private protected override bool KeepsScreening => FixedScreening;

    private protected override double[] StateOf(Propagator start) => [.. start.Levels.SelectMany(levels => levels)];

    private protected override Propagator Rebuilt(Propagator start, double[] state) =>
        start with { Levels = [.. state.Chunk(start.Count).Select(levels => levels.ToImmutableArray())] };

    private protected override (double[] Next, double[] Error) Updated(Propagator start, Propagator g, ImmutableArray<GwSelfEnergy> sigma)
    {
        double[] next = StateOf(g);
        foreach (GwSelfEnergy one in sigma)
            one.Terms.Diagonals(g.Active, (p, sum) => Followed(one, p, sum).Energy).CopyTo(next, one.Spin * g.Count + g.First);
        return (next, [.. Diis.Difference(next, StateOf(g)).Zip(sigma.SelectMany(one => Importance(g, one.Spin)), (change, factor) => change * factor)]);
    }
}
