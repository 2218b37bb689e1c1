using LanguageExt;

namespace Gf.Typed.Continuation;

/// <summary>
/// Padé for nearly exact Matsubara data, provided that its result is causal and fits them; MaxEnt for all else.
/// </summary>
public sealed record Auto : ContinuationMethod
{
    /// <summary>The noise, relative to the largest value, up to which Padé is tried. The default is 1e-7.</summary>
    public double PadeUpToNoise
    {
        get;
        init => field = Require.NonNegative(value, nameof(PadeUpToNoise));
    } = 1e-7;

    /// <summary>The options of Padé, if it is chosen.</summary>
    public Pade Pade { get; init; } = new();

    /// <summary>The options of MaxEnt, if it is chosen.</summary>
    public MaxEnt MaxEnt { get; init; } = new();

    internal override Fin<Approximation> Continue(Problem problem) =>
        problem.OnFrequencies
        && problem.RelativeNoise <= PadeUpToNoise
        && Pade.Continue(problem) is { IsSucc: true } pade
        && ((Approximation)pade).Evidence is { Warnings.IsEmpty: true }
            ? pade
            : MaxEnt.Continue(problem);
}
