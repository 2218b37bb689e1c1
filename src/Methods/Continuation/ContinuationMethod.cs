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

    internal Fin<Approximation> Run(Problem problem) =>
        IsScalar && problem.Size > 1 ? Polarisation.Of(problem, Continue) : Continue(problem);

    private protected abstract Fin<Approximation> Continue(Problem problem);
}
