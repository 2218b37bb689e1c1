using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>A way to the real axis, with its options: <see cref="Auto"/>, <see cref="MaxEnt"/> or <see cref="Pade"/>.</summary>
public abstract record ContinuationMethod
{
    private protected ContinuationMethod() { }

    internal abstract Fin<Approximation> Continue(Problem problem);
}
