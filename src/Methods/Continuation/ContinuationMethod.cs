using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// A way to the real axis, with its options: <see cref="Auto"/>, <see cref="MaxEnt"/>, <see cref="Pes"/>, <see cref="Nevanlinna"/>,
/// <see cref="Caratheodory"/>, <see cref="Pade"/>, <see cref="PolePade"/>, <see cref="Aaa"/> or <see cref="MinimalPole"/>.
/// </summary>
public abstract record ContinuationMethod
{
    private protected ContinuationMethod() { }

    /// <summary>The seed of the resampling behind the error band. The spectrum itself draws no random numbers.</summary>
    public int Seed { get; init; }

    /// <summary>Whether <see cref="Continue"/> takes only scalars.</summary>
    private protected virtual bool IsScalar => false;

    internal Fin<Approximation> Run(Problem problem) =>
        IsScalar && problem.Size > 1 ? Polarisation.Of(problem, Continue) : Continue(problem);

    private protected abstract Fin<Approximation> Continue(Problem problem);
}
