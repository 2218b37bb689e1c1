namespace Gf.Typed.Gw;

/// <summary>Eigenvalue self-consistent GW: the orbitals stay, and the levels of G0 and of W become the quasiparticle energies.</summary>
public sealed record EvGw : SelfConsistentGw
{
    /// <summary>Whether W stays that of the mean field, which is evGW0.</summary>
    public bool FixedScreening { get; init; }

    private protected override string Name => FixedScreening ? "evGW0" : "evGW";

    private protected override bool KeepsScreening => FixedScreening;

    private protected override double[] StateOf<T>(IGwSystem<T> start) => [.. start.Channels.SelectMany(levels => levels)];

    private protected override (IGwSystem<T> G0, Func<int, IChannel<T>, (double[] Next, double[] Error)> Update) Rebuilt<T>(
        IGwSystem<T> start,
        double[] state
    )
    {
        IGwSystem<T> g = start.With([.. state.Chunk(start.Channels[0].Length)], null);
        (double[], double[]) Update(int channel, IChannel<T> sigma)
        {
            double[] next = [.. sigma.Levels];
            Dense<T> fock = sigma.Fock;
            sigma
                .Diagonals(g.Correlated, (p, sum) => Followed(Scalar.Real(fock[p, p]), sigma.Levels[p], sum).Energy)
                .CopyTo(next.AsSpan(g.Correlated));
            return (next, [.. Importance(g, channel).Select((factor, p) => factor * (next[p] - sigma.Levels[p]))]);
        }
        return (g, Update);
    }
}
