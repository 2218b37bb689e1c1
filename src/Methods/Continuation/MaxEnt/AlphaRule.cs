namespace Gf.Typed.Continuation;

/// <summary>How MaxEnt weighs the entropy against the fit.</summary>
public enum AlphaRule
{
    /// <summary>At the kink of log chi^2 against log alpha, where fitting information ends and fitting noise begins. It forgives error bars of the wrong size.</summary>
    Chi2Kink,

    /// <summary>Bryan's average over alpha with its posterior probability. It takes the error bars at their word, and is sharper and noisier.</summary>
    Bryan,
}
