namespace Gf.Typed.Continuation;

/// <summary>
/// The approximations behind a <see cref="Continued"/>. They are functions, which cannot travel, so the rank that made them answers for all. Where
/// the ranks are not together, as on another thread or after the job, one that lacks them fits again.
/// </summary>
/// <param name="blocks">Each with its orbitals.</param>
/// <param name="ranks">Those that shared the fits, if any did.</param>
/// <param name="owner">The one of them that made this fit.</param>
internal sealed class OwnedFit(Lazy<ImmutableArray<(int[] Orbitals, Approximation Result)>> blocks, IRanks? ranks = null, int owner = 0)
{
    public ImmutableArray<(int[] Orbitals, Approximation Result)> Blocks => blocks.Value;

    public T Ask<T>(Func<ImmutableArray<(int[] Orbitals, Approximation Result)>, T> question) =>
        Ranks.Current == ranks ? Ranks.On(owner, () => question(Blocks)) : question(Blocks);
}
