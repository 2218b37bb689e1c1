using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// A way to the real axis, with its options: <see cref="Auto"/>, <see cref="MaxEnt"/>, <see cref="Pes"/>, <see cref="Nevanlinna"/>,
/// <see cref="Caratheodory"/>, <see cref="Pade"/>, <see cref="PolePade"/>, <see cref="Aaa"/>, <see cref="MinimalPole"/> or <see cref="Som"/>.
/// </summary>
public abstract record ContinuationMethod
{
    private protected ContinuationMethod() { }

    /// <summary>The seed of the resampling behind the error band. Only <see cref="Som"/> draws random numbers for the spectrum itself.</summary>
    public int Seed { get; init; }

    /// <summary>Whether the kernel is that of zero temperature.</summary>
    internal virtual bool IsCold => false;

    /// <summary>Whether <see cref="Continue"/> takes only scalars.</summary>
    private protected virtual bool IsScalar => false;

    /// <summary>Whether one function is work for all ranks.</summary>
    private protected virtual bool SharesItself => false;

    /// <summary>Continues many functions that may differ in mesh and noise, on all ranks and threads, and keeps the order.</summary>
    /// <param name="items">The functions, or what they are made from.</param>
    /// <param name="continuation">A pure function that continues one of them by this method.</param>
    public ImmutableArray<Fin<Continued>> Each<T>(IReadOnlyList<T> items, Func<T, Fin<Continued>> continuation)
    {
        if (Ranks.Count == 1 || items.Count == 1 || SharesItself)
            return Map(items, continuation);
        IRanks ranks = Ranks.Current;
        Lazy<Fin<Continued>>[] own = [.. items.Select(item => new Lazy<Fin<Continued>>(() => Ranks.Alone(() => continuation(item))))];
        return
        [
            .. Ranks
                .Map(own, one => one.Value.Map(result => result.Facts))
                .Select(
                    (known, i) =>
                        known.Map(facts => new Continued(facts, new(new(() => own[i].Value.OrThrow().Fit.Blocks), ranks, i % ranks.Count)))
                ),
        ];
    }

    /// <summary>Parts of a continuation on threads; but one after another where the ranks share each of them.</summary>
    internal ImmutableArray<TResult> Map<T, TResult>(IReadOnlyList<T> parts, Func<T, TResult> function) =>
        SharesItself && Ranks.Count > 1 ? [.. parts.Select(function)] : Threads.Map(parts, function);

    internal Fin<Approximation> Run(Problem problem) =>
        IsScalar && problem.Size > 1 ? Polarisation.Of(problem, this, Continue) : Continue(problem);

    private protected abstract Fin<Approximation> Continue(Problem problem);
}
